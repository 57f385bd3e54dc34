import type { AbstractClass, Awaitable } from '../support/types.js';

/** The `auth` section of an application's configuration. */
// oxlint-disable-next-line typescript/no-explicit-any -- the functions' own annotations name the user's class
export interface AuthConfig<User extends object = any> {
  /** The record class of those who log in. */
  readonly user: AbstractClass<User>;
  /** Where `RequireLogin` sends visitors. `/login` unless given. */
  readonly loginPath?: string;
  /** A user's roles. Unless given, what the record's `roles` or `role` property holds. */
  readonly roles?: (user: User) => Awaitable<Iterable<string>>;
}
