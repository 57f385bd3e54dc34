// The types that generated code uses. Nothing here exists at run time.
// oxlint-disable typescript/no-explicit-any -- `any` is how the check stays silent on what it cannot know
import type { FormHelper } from '../../forms/helper/form-helper.js';
import type { ActionResult } from '../../http/results/action-result.js';
import type { Flash } from '../../http/session/flash.js';
import type { Locale } from '../../i18n/locale.js';
import type { SafeHtml } from '../../support/safe-html.js';
import type { Awaitable } from '../../support/types.js';
import type * as formats from '../../views/helpers/formats.js';
import type * as markup from '../../views/helpers/markup.js';
import type * as text from '../../views/helpers/text.js';

export type { ErrorSummary } from '../../http/rescues/error-summary.js';

/** Data of which nothing is known. */
export type Open = Record<string, any>;

type KeysOf<T> = T extends object ? keyof T : never;
type ValueAt<T, Key> = T extends object ? (Key extends keyof T ? T[Key] : never) : never;
/** True for `any`, `unknown`, `object` and a dictionary. */
type IsVague<T> = T extends unknown
  ? object extends T
    ? true
    : string extends keyof T
      ? true
      : never
  : never;

/** What a template sees of a value that it is given. Several shapes become one that has all of their names. */
export type Data<T> = [IsVague<T>] extends [never] ? { [Key in KeysOf<T>]: ValueAt<T, Key> } : Open;

export type Merged<Under, Over> = string extends keyof Over
  ? Over
  : { [Key in keyof Under as Exclude<Key, keyof Over>]: Under[Key] } & Over;

/** `Given`, and anything at all under the names that it lacks. */
export type WithNames<Given, Names extends string> = Given & Record<Exclude<Names, keyof Given>, any>;

/** What a caller owes a template that declares its parameters. */
export type Owed<Declared, Given> = string extends keyof Given ? Partial<Declared> : Declared;

/** What an action gives its own view. */
export type Returned<C, Action> = Action extends keyof C
  ? C[Action] extends (...values: any[]) => infer Value
    ? Exclude<Awaited<Value>, ActionResult>
    : any
  : any;

export type KindOf<Value> = [Value] extends [never]
  ? 'result'
  : unknown extends Value
    ? 'unknown'
    : ActionResult extends Value
      ? 'unknown'
      : 'data';

export type Fields<C, Names extends string> = { [Name in Names]: Name extends keyof C ? C[Name] : any };

/** What a component's declared parameters take. Text is converted to a value type, but not to a class. */
export type Passable<Declared> = {
  [Name in keyof Declared]?:
    | Declared[Name]
    | null
    | (NonNullable<Declared[Name]> extends Date | number | bigint | boolean | string ? string : never);
};

/** What a component that declares no fields takes. */
export type Argument<C> = C extends { data(parameters: infer Given): unknown } ? Given : unknown;

type Regional<Format> = Format extends (region: never, ...rest: infer Rest) => string
  ? (...rest: Rest) => string
  : never;
type Markup = Awaitable<SafeHtml>;

interface Helpers {
  absoluteUrl(target: string, values?: object): string;
  asset(path: string): string;
  attributes: typeof markup.attributes;
  block(name: string, filler: unknown): void;
  component(name: string, parameters?: object, sections?: any): Markup;
  content(block?: string): Markup | undefined;
  cspNonce(): string;
  csrfToken(): string;
  flash: Flash;
  form: FormHelper;
  formatBytes: Regional<typeof formats.formatBytes>;
  formatDate: Regional<typeof formats.formatDate>;
  formatDateTime: Regional<typeof formats.formatDateTime>;
  formatMoney: Regional<typeof formats.formatMoney>;
  formatNumber: Regional<typeof formats.formatNumber>;
  formatTime: Regional<typeof formats.formatTime>;
  hasRole(...roles: string[]): boolean;
  hasSection(name?: string): boolean;
  humanize(name: string): string;
  includeFile(name: string): SafeHtml;
  linkTo(text: unknown, url: unknown, attributes?: markup.Attributes): SafeHtml;
  locale: Locale;
  markdown(text: unknown): SafeHtml;
  paragraphs: typeof text.paragraphs;
  partial(name: string, parameters?: object): Markup;
  partialEach(name: string, items: unknown, parameters?: object): Markup;
  pluralize(count: number | bigint, word: string, many?: string): string;
  safeUrl: typeof markup.safeUrl;
  scriptJson: typeof markup.scriptJson;
  section(name?: string, variables?: object): Markup | undefined;
  t: Locale['t'];
  timeAgo: Regional<typeof formats.timeAgo>;
  truncate: typeof text.truncate;
  urlFor(target: string, values?: object): string;
  urlWith(changes?: object): string;
}

export type Helper<Name> = Name extends keyof Helpers ? Helpers[Name] : any;

type ItemOf<List> = 0 extends 1 & List ? any : Awaited<List> extends Iterable<infer Item> ? Item : any;
type Body<Seen> = (data: Seen) => void;

/** Stand-ins for the calls that render a template. Each gives its first argument what the template would see. */
export interface Calls {
  render<Given = undefined>(
    body: Body<Data<Given>>,
    view: string,
    data?: Given,
    ...rest: any[]
  ): ActionResult;
  mail<Options>(
    body: Body<'data' extends keyof Options ? Data<Options['data' & keyof Options]> : Data<undefined>>,
    template: string,
    options: Options,
  ): any;
  partial<Parent, Given = undefined>(
    body: Body<Merged<Parent, Data<Given>>>,
    parent: Parent,
    name: string,
    parameters?: Given,
  ): Markup;
  partialEach<Parent, As extends string, List, Given = undefined>(
    body: Body<Merged<Merged<Parent, Data<Given>>, { index: number } & Record<As, ItemOf<List>>>>,
    parent: Parent,
    as: As,
    name: string,
    items: List,
    parameters?: Given,
  ): Markup;
  component<Given = undefined>(
    body: Body<Data<Given>>,
    name: string,
    parameters?: Given,
    sections?: any,
  ): Markup;
  grid<Items>(
    name: string,
    parameters: { items: Items } & Open,
    sections?: { item?: (row: { item: ItemOf<Items>; index: number }) => unknown } & Open,
  ): Markup;
  accept<Expected>(given: Expected): void;
  untyped(value: unknown): any;
  /** One step along a form's path. A form takes any name of an object literal. */
  into<Value>(value: Value): Holder<NonNullable<Awaited<Value>>>;
}

type Holder<Value> = [Value] extends [Record<string, unknown> | readonly unknown[] | Map<any, any>]
  ? any
  : Value;
