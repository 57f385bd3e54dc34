/** Messages for the next page that the visitor sees. Values are anything that JSON can hold. */
export interface Flash {
  get<T = string>(key: string): T | undefined;
  has(key: string): boolean;
  /** Sets a message for this request and the next page. */
  set(key: string, value: unknown): void;
  /** Sets a message for this request alone. */
  now(key: string, value: unknown): void;
  /** Carries a message, or all of them, on to the next page. */
  keep(key?: string): void;
  /** Stops a message, or all of them, from reaching the next page. */
  discard(key?: string): void;
}
