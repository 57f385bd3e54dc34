import {
  Auth,
  Controller,
  DataBind,
  Get,
  Mailer,
  Param,
  Post,
  RateLimit,
  RequireLogin,
  SignedTokens,
  SkipFilter,
  validate,
} from 'railkeep';
import { NewPassword, ResetRequest } from '../forms/password-reset.js';
import { User } from '../models/user.js';
import { SessionsController } from './sessions-controller.js';

const PURPOSE = 'reset-password';
const MINUTES = 30;

/** A link stops working when this changes, so it sets a password only once. */
const fingerprint = (user: User) => `${user.email} ${user.passwordHash}`;

@SkipFilter(RequireLogin)
export class PasswordResetsController extends Controller {
  constructor(
    private readonly auth: Auth<User>,
    private readonly tokens: SignedTokens,
    private readonly mailer: Mailer,
  ) {
    super();
  }

  @Get('/forgot-password')
  new() {
    return { reset: new ResetRequest() };
  }

  @Post('/forgot-password')
  @RateLimit({ limit: 30, perSeconds: 3600 })
  @RateLimit({ limit: 3, perSeconds: 900, by: 'reset.email' })
  async create(@DataBind('reset', { allow: ['email'] }) reset: ResetRequest) {
    if (!(await validate(reset))) return this.render('new', { reset }, { status: 422 });
    const user = await User.findByEmail(reset.email);
    if (user) {
      const options = { expiresInSeconds: MINUTES * 60, boundTo: fingerprint(user) };
      const token = this.tokens.sign(PURPOSE, user.id, options);
      await this.mailer.send('password-reset', { to: user.email, data: { token, minutes: MINUTES } });
    }
    this.flash.set('message', 'If that address has an account, a link is on its way to it');
    return this.redirect(SessionsController, 'new');
  }

  @Get('/reset-password')
  async edit(@Param('token', 'text', { default: '' }) token: string) {
    if (!(await this.userFor(token))) return this.expired();
    return { token, reset: new NewPassword() };
  }

  @Post('/reset-password')
  async update(
    @Param('token', 'text', { default: '' }) token: string,
    @DataBind('reset', { allow: ['password'] }) reset: NewPassword,
  ) {
    const user = await this.userFor(token);
    if (!user) return this.expired();
    if (!(await validate(reset))) return this.render('edit', { token, reset }, { status: 422 });
    user.password = reset.password;
    await user.save();
    await this.auth.logoutEverywhere(user);
    this.auth.login(user);
    this.flash.set('message', 'Your password has been changed');
    return this.redirect('/');
  }

  private async userFor(token: string): Promise<User | null> {
    const boundTo = async (id: number) => {
      // Locked, so that of two uses at once the second sees the first's new password.
      const user = await User.query().lock().tryFind(id);
      return user ? fingerprint(user) : undefined;
    };
    const id = await this.tokens.verify<number>(PURPOSE, token, { boundTo });
    return id === undefined ? null : User.tryFind(id);
  }

  private expired() {
    this.flash.set('error', 'That link has expired or has been used. Ask for a new one.');
    return this.redirect(PasswordResetsController, 'new');
  }
}
