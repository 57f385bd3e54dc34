import {
  Controller,
  Field,
  Get,
  Post,
  ValidateEmail,
  ValidateLength,
  ValidateSameAs,
  Wizard,
  WizardBind,
} from 'railkeep';

export class SignUp {
  @Field('string') @ValidateEmail() email!: string;
  @Field('password') @ValidateLength({ min: 4 }) password!: string;
  @Field('password') @ValidateSameAs('password') passwordConfirmation!: string;
  @Field('integer') age!: number;
  @Field('text', { nullable: true }) bio!: string | null;
  @Field('boolean') admin = false;
}

const steps = { account: ['email', 'password', 'passwordConfirmation'], profile: ['age', 'bio'], review: [] };

export class SignUpController extends Controller {
  @Get()
  @Post()
  index(@WizardBind('user', { type: SignUp, steps }) wizard: Wizard<SignUp>) {
    if (wizard.isComplete) return this.json(wizard.value);
    return this.render(wizard.step, { wizard, user: wizard.value }, { status: wizard.status });
  }
}

const page = (step: keyof typeof steps, more = '') =>
  `<h1>${step}</h1><%= form.open({ wizard: it.wizard }) %><%= form.errors('user') %>` +
  `${steps[step].map((name) => `<%= form.field('user.${name}') %>`).join('')}<%= form.submit() %> <%= form.back() %>${more}<%= form.close() %>`;

export const SIGN_UP_VIEWS = {
  'views/sign-up/account.eta': page('account'),
  'views/sign-up/profile.eta': page('profile'),
  'views/sign-up/review.eta': page('review', `<%= form.back('Change account', { step: 'account' }) %>`),
};
