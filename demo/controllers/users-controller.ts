import { ARDataBind, Auth, Controller, Get, PerRequest, Post } from 'railkeep';
import { User } from '../models/user.js';

@PerRequest()
export class UsersController extends Controller {
  constructor(private readonly auth: Auth<User>) {
    super();
  }

  @Get('/signup')
  new() {
    return { user: User.build() };
  }

  @Post('/signup')
  async create(
    @ARDataBind('user', { allow: ['name', 'username', 'email', 'password', 'passwordConfirmation'] })
    user: User,
  ) {
    if (!(await user.trySave())) return this.render('new', { user }, { status: 422 });
    this.auth.login(user);
    this.flash.set('message', `Welcome, ${user.name}`);
    return this.redirect(this.auth.returnPath('/links'));
  }
}
