import {
  Auth,
  Controller,
  DataBind,
  errorsOf,
  Get,
  Post,
  RateLimit,
  RequireLogin,
  SkipFilter,
  validate,
} from 'railkeep';
import { Login } from '../forms/login.js';
import { User } from '../models/user.js';

@SkipFilter(RequireLogin)
export class SessionsController extends Controller {
  constructor(private readonly auth: Auth<User>) {
    super();
  }

  @Get('/login')
  new() {
    return { login: new Login() };
  }

  @Post('/login')
  @RateLimit({ limit: 100, perSeconds: 300 })
  @RateLimit({ limit: 10, perSeconds: 300, by: 'login.email', onlyFailures: true })
  async create(@DataBind('login', { allow: ['email', 'password'] }) login: Login) {
    if (await validate(login)) {
      const user = await User.authenticate(login.email, login.password);
      if (user) {
        this.auth.login(user);
        return this.redirect(this.auth.returnPath('/'));
      }
      errorsOf(login).add('password', 'The email or password is wrong');
    }
    return this.render('new', { login }, { status: 422 });
  }

  @Post('/logout')
  destroy() {
    this.auth.logout();
    this.flash.set('message', 'You have logged out');
    return this.redirect('/');
  }
}
