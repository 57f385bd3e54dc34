import { Controller, Get } from 'railkeep';

export class HomeController extends Controller {
  // Renders views/home/index.eta, where what it returns is `it`.
  @Get('/')
  index() {
    return { name: '__TITLE__' };
  }
}
