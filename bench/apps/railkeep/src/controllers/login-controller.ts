import { Auth, Controller, Get, NotFoundError, Param, PerRequest, Post } from 'railkeep';
import { User } from '../models.js';

@PerRequest()
export class LoginController extends Controller {
  constructor(private readonly auth: Auth<User>) {
    super();
  }

  @Get()
  index() {}

  @Post('')
  async create(@Param('username') username: string) {
    const user = await User.findOne({ username });
    if (!user) throw new NotFoundError();
    this.auth.login(user);
    return this.redirect('/links');
  }
}
