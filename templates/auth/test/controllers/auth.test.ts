import { useTestApp } from 'railkeep/testing';
import { expect, test } from 'vitest';
import { User } from '../../src/models/user.js';
import { logIn, PASSWORD, userFactory } from '../factories/user.js';

const app = useTestApp();

async function askForReset(email: string) {
  const form = await app.client().get('/forgot-password');
  return form.submit({ Email: email });
}

test('signing up logs in, and stores only a hash of the password', async () => {
  const form = await app.client().get('/signup');
  const page = await form.submit({ Name: 'Ada', Email: 'ada@example.com', Password: PASSWORD });

  expect(page.text).toContain('Welcome, Ada');
  expect((await User.findByEmail('ada@example.com'))?.passwordHash).not.toContain(PASSWORD);
});

test('an address has one account, however it is capitalised', async () => {
  const { email } = await userFactory.create();
  const form = await app.client().get('/signup');
  const page = await form.submit({ Name: 'Ada', Email: email.toUpperCase(), Password: PASSWORD });

  expect(page.text).toContain('Email is already taken');
});

test('a user logs in and out', async () => {
  const { name, email } = await userFactory.create();
  const client = app.client();
  await logIn(client, email);
  const menu = await app.component('account-menu', {}, { client });
  const page = await menu.submit({}, { button: 'Log out' });

  expect(menu.text).toContain(name);
  expect(page.text).toContain('You have logged out');
});

test('a wrong password is refused, and after ten so is the right one', async () => {
  const { email } = await userFactory.create();
  for (let attempt = 1; attempt <= 10; attempt++) {
    expect((await logIn(app.client(), email, 'a guess')).text).toContain('The email or password is wrong');
  }

  expect((await logIn(app.client(), email)).status).toBe(429);
}, 60_000);

test('a mailed link sets a new password once, and ends other sessions', async () => {
  const { name, email } = await userFactory.create();
  const elsewhere = app.client();
  await logIn(elsewhere, email);
  await askForReset(email);
  const link = /\/\/[^/]+(\/\S*token=[\w.%-]+)/.exec(app.mail[0]!.text)![1]!;
  const form = await app.client().get(link);
  const page = await form.submit({ 'New password': 'a brand new password' });

  expect(page.text).toContain('Your password has been changed');
  expect(await User.authenticate(email, 'a brand new password')).not.toBeNull();
  expect((await app.client().get(link)).text).toContain('That link has expired');
  expect((await app.component('account-menu', {}, { client: elsewhere })).text).not.toContain(name);
});

test('an unknown address gets the same answer, and no mail', async () => {
  const page = await askForReset('nobody@example.com');

  expect(page.text).toContain('If that address has an account');
  expect(app.mail).toEqual([]);
});
