import { Controller, CurrentUser, Get } from 'railkeep';
import { User } from '../models/user.js';
import { LinksController } from './links-controller.js';

export class HomeController extends Controller {
  @Get('/')
  index(@CurrentUser({ required: false }) user: User | null) {
    return user ? this.redirect(LinksController, 'index') : this.render('index');
  }
}
