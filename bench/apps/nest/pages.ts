import { Controller, Get, Header, Injectable, Render } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { Fortune } from './entities.js';

@Injectable()
export class Messages {
  readonly greeting = 'Hello, World!';
  readonly extraFortune = 'Added at request time.';
}

@Controller()
export class PagesController {
  constructor(
    private readonly messages: Messages,
    @InjectRepository(Fortune) private readonly repository: Repository<Fortune>,
  ) {}

  @Get('json')
  @Header('cache-control', 'no-store')
  json() {
    return { message: this.messages.greeting };
  }

  @Get('fortunes')
  @Header('cache-control', 'no-store')
  @Render('fortunes')
  async fortunes() {
    const fortunes = await this.repository.find();
    fortunes.push({ id: 0, message: this.messages.extraFortune });
    fortunes.sort((a, b) => (a.message < b.message ? -1 : 1));
    return { fortunes };
  }
}
