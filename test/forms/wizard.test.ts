import { Controller, Post, type Wizard, WizardBind } from 'railkeep';
import { beforeEach, describe, expect, test } from 'vitest';
import { useModels } from '../support/records.js';
import { controlOf, controlsOf, postedBy, textsOf } from '../support/rendered-form.js';
import { startForms } from './helpers.js';
import { Customer, EDITABLE, Order, SHOP, stockShop } from './shop.js';
import { SIGN_UP_VIEWS, SignUpController } from './sign-up-wizard.js';

useModels(SHOP);

const ACCOUNT = {
  'user.email': 'ann@example.com',
  'user.password': 'sesame',
  'user.passwordConfirmation': 'sesame',
};
const stepOf = ({ body }: { body: string }) => /<h1>(\w+)/.exec(body)?.[1];

async function start() {
  const app = await startForms({ classes: [SignUpController], files: SIGN_UP_VIEWS });
  const send = ({ body }: { body: string }, changes = {}) =>
    app.visitor.post('/sign-up', postedBy(body, changes));
  const account = await app.visitor.get('/sign-up');
  return { ...app, send, account, profile: await send(account, ACCOUNT) };
}

describe('a wizard', () => {
  test('gathers its steps into one object, however long the answers', async () => {
    const { send, profile } = await start();
    const bio = 'long '.repeat(10_000).trim();
    const review = await send(profile, {
      'user.age': '30',
      'user.bio': bio,
      'user.email': 'not this step',
      'user.admin': '1',
    });
    expect([stepOf(profile), stepOf(review)]).toEqual(['profile', 'review']);
    expect((await send(review)).json()).toMatchObject({
      email: 'ann@example.com',
      password: 'sesame',
      age: 30,
      bio,
      admin: false,
    });
  });

  test('stays on a step that is not valid, with its errors alone', async () => {
    const { send, account } = await start();
    const again = await send(account, { ...ACCOUNT, 'user.email': 'ann' });
    expect([again.statusCode, stepOf(again)]).toEqual([422, 'account']);
    expect(textsOf(again.body, 'form-errors')).toEqual([
      'There is a problemEmail must be a valid email address',
    ]);
  });

  test('goes back without validating, and keeps what was typed on both steps', async () => {
    const { send, profile } = await start();
    const back = await send(profile, { 'user.age': 'thirty', _back: 'account' });
    expect([
      back.statusCode,
      controlOf(back.body, 'user.email').attributes.value,
      controlsOf(back.body, '_back'),
    ]).toEqual([200, 'ann@example.com', []]);
    const forward = await send(back, ACCOUNT);
    expect([
      controlOf(forward.body, 'user.age').attributes.value,
      textsOf(forward.body, 'field-error'),
    ]).toEqual(['thirty', []]);
  });

  test('cannot be made to skip a step', async () => {
    const { send, account, profile } = await start();
    expect(stepOf(await send(account, { _back: 'review' }))).toBe('account');
    expect(stepOf(await send(profile, { 'user.age': '30', _wizard: 'v1.forged' }))).toBe('account');
  });

  test('hides earlier answers, and opens for no other visitor', async () => {
    const { profile, newVisitor } = await start();
    const token = controlOf(profile.body, '_wizard').attributes.value!;
    expect(profile.body + Buffer.from(token.slice(3), 'base64url').toString()).not.toContain('sesame');
    expect(stepOf(await newVisitor().submit('/sign-up', { _wizard: token, 'user.age': '30' }))).toBe(
      'account',
    );
  });

  test('takes all its steps at once from a JSON client', async () => {
    const { visitor } = await start();
    const user = { email: 'ann@example.com', password: 'sesame', passwordConfirmation: 'sesame', age: 30 };
    expect((await visitor.postJson('/sign-up', { user })).json()).toMatchObject(user);
    const { errors } = (
      await visitor.postJson('/sign-up', { user: { ...user, email: 'ann', age: 'old' } })
    ).json();
    expect(errors.map(({ path }: any) => path)).toEqual(['user.email', 'user.age']);
  });
});

describe('a wizard for a record', () => {
  beforeEach(stockShop);

  function startOrder(steps: Record<string, string[]>) {
    class CheckoutController extends Controller {
      @Post()
      async index(
        @WizardBind('order', { type: Order, steps, scopes: EDITABLE.scopes }) wizard: Wizard<Order>,
      ) {
        if (wizard.isComplete) await wizard.value.save();
        return this.render('step', { wizard });
      }
    }
    const files = {
      'views/checkout/step.eta': '<h1><%= it.wizard.step %></h1><%= form.open({ wizard: it.wizard }) %>',
    };
    return startForms({ classes: [CheckoutController], files });
  }

  test('writes only at the end, and returns to an earlier step that has stopped being valid', async () => {
    const { visitor } = await startOrder({ who: ['title', 'customer'], what: ['lines.product'] });
    const what = await visitor.submit('/checkout', { 'order.title': 'Third', 'order.customer': '1' });
    const finish = () => visitor.post('/checkout', postedBy(what.body, { 'order.lines[0].product': '2' }));
    await Customer.query().where({ id: 1 }).updateAll({ active: false });
    expect([stepOf(what), stepOf(await finish()), await Order.count()]).toEqual(['what', 'who', 2]);
    await Customer.query().where({ id: 1 }).updateAll({ active: true });
    await finish();
    expect(await (await Order.find(3)).lines).toHaveLength(1);
  });

  test.each([
    [{ a: ['invoice'], b: ['customer'] }, 'invoice is a file, which lasts for one request'],
    [{ a: ['customer'], b: ['customer'] }, 'customer is in two steps'],
    [{}, 'it needs its steps'],
  ])('fails at boot with the steps %j', async (steps, message) => {
    await expect(startOrder(steps)).rejects.toThrow(message);
  });
});
