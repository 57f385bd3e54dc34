/** What narrows a value type for one column, field or parameter. */
export interface ValueOptions {
  /** `string`: the most characters; 255 unless given. */
  readonly length?: number;
  /** `decimal`: the most digits in all. */
  readonly precision?: number;
  /** `decimal`: the digits after the point. */
  readonly scale?: number;
  /** `enum`: a list of choices, or a TypeScript enum. */
  readonly values?: readonly (string | number)[] | Readonly<Record<string, string | number>>;
  /** `enum`: how the choices are stored. Numbers are stored as numbers unless this says `text`. */
  readonly storeAs?: 'text' | 'number';
}

/** The value that a text stands for, or why it stands for none, as in "must be a whole number". */
export type Parsed<T> = { readonly value: T } | { readonly problem: string };

/** How one kind of value is read from text, shown as text, checked and stored. */
export interface ValueType<T = unknown> {
  /** The column's SQL type, such as `varchar(200)`. */
  readonly sqlType: string;
  /** Every value that there is, for a type that has few. */
  readonly choices?: readonly T[];
  /** Reads text that is not empty. Never throws, never guesses, and gives only values that pass `check`. */
  parse(text: string): Parsed<T>;
  /** The text that `parse` reads back as the same value. */
  format(value: T): string;
  /** Why the column cannot hold `value` exactly, as in "must be at most 200 characters"; else undefined. */
  check(value: unknown): string | undefined;
  /** Gives the statement parameter. Left out where the value itself will do. */
  toDatabase?(value: T): unknown;
  /** Takes what the driver read. Left out where that is the value. Must give a fresh object for a mutable one. */
  fromDatabase?(stored: unknown): T;
  /** Left out where `===` will do. */
  equals?(a: T, b: T): boolean;
  /** The form that `JSON.stringify` can write. Left out where the value itself will do. */
  toJSON?(value: T): unknown;
  /** The HTML attributes of a control for this type, such as `{ type: 'number', step: '1' }`. */
  readonly input?: Readonly<Record<string, string | number>>;
}
