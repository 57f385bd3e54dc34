import { ARDataBind, Auth, Controller, Get, Post, RateLimit, RequireLogin, SkipFilter } from 'railkeep';
import { User } from '../models/user.js';

@SkipFilter(RequireLogin)
export class SignUpsController extends Controller {
  constructor(private readonly auth: Auth<User>) {
    super();
  }

  @Get('/signup')
  new() {
    return { user: User.build() };
  }

  @Post('/signup')
  @RateLimit({ limit: 30, perSeconds: 3600 })
  async create(@ARDataBind('user', { allow: ['name', 'email', 'password'] }) user: User) {
    if (!(await user.trySave())) return this.render('new', { user }, { status: 422 });
    this.auth.login(user);
    this.flash.set('message', `Welcome, ${user.name}`);
    return this.redirect(this.auth.returnPath('/'));
  }
}
