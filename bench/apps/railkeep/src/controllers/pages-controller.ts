import { type ActionFilter, Controller, Filter, type FilterContext, Get, Singleton } from 'railkeep';
import { Fortune } from '../models.js';

@Singleton()
export class Messages {
  readonly greeting = 'Hello, World!';
  readonly extraFortune = 'Added at request time.';
}

export class NoStore implements ActionFilter {
  perform({ response }: FilterContext) {
    response.header('cache-control', 'no-store');
  }
}

@Filter(NoStore)
export class PagesController extends Controller {
  constructor(private readonly messages: Messages) {
    super();
  }

  @Get('/json')
  greeting() {
    return this.json({ message: this.messages.greeting });
  }

  @Get('/fortunes')
  async fortunes() {
    const fortunes: { id: number; message: string }[] = await Fortune.findAll();
    fortunes.push({ id: 0, message: this.messages.extraFortune });
    fortunes.sort((a, b) => (a.message < b.message ? -1 : 1));
    return { fortunes };
  }
}
