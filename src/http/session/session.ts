/**
 * What the session holds. Declare your keys to have them checked; any other key has any type.
 *
 * @example
 * declare module 'railkeep' {
 *   interface SessionData { userId: number }
 * }
 */
export interface SessionData {
  // oxlint-disable-next-line typescript/no-explicit-any -- an undeclared key must be usable without a cast
  [key: string]: any;
}

/** What is remembered about one visitor between requests. Changes are kept only if the request succeeds. */
export interface Session {
  get<Key extends keyof SessionData & string>(key: Key): SessionData[Key] | undefined;
  /** Takes anything that JSON can hold. */
  set<Key extends keyof SessionData & string>(key: Key, value: SessionData[Key]): void;
  has(key: string): boolean;
  delete(key: string): void;
  /** Keeps the values under a new identity and CSRF secret. Call it at login. */
  renew(): void;
  /** Forgets everything. Call it at logout. */
  destroy(): void;
}
