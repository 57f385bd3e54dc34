import { defineFactory, type TestClient } from 'railkeep/testing';
import { User } from '../../src/models/user.js';

export const PASSWORD = 'correct horse battery';

export const userFactory = defineFactory(User, (n) => ({
  name: `User ${n}`,
  email: `user${n}@example.com`,
  password: PASSWORD,
}));

/** Logs a visitor in through the login page, and gives the page that follows. */
export async function logIn(client: TestClient, email: string, password = PASSWORD) {
  const form = await client.get('/login');
  return form.submit({ Email: email, Password: password });
}
