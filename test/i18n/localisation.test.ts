import {
  type ActionFilter,
  ActiveRecord,
  ARDataBind,
  Controller,
  type ErrorList,
  Field,
  Filter,
  type FilterContext,
  Get,
  Model,
  Post,
  PrimaryKey,
  Property,
  TranslationFileError,
  ValidateIsUnique,
  ValidateLength,
  ValidateNonEmpty,
  ValidateSameAs,
  ValidateSelf,
  ValidateUrl,
} from 'railkeep';
import { describe, expect, test } from 'vitest';
import { GERMAN } from '../../src/i18n/built-in/german.js';
import { BUILT_IN } from '../../src/i18n/built-in/languages.js';
import { startForms } from '../forms/helpers.js';
import { useModels } from '../support/records.js';
import { textsOf } from '../support/rendered-form.js';
import { startPage } from '../support/web-views.js';

@ActiveRecord()
class Member extends Model {
  @PrimaryKey() id!: number;
  @Property('string') @ValidateIsUnique() login!: string;
  @Property('string') city!: string;
  @Property('string', { nullable: true }) @ValidateLength({ max: 1 }) initial: string | null = null;
  @Property('string', { nullable: true }) @ValidateUrl() site: string | null = null;
  @Property('enum', { values: ['new', 'old'] }) state: 'new' | 'old' = 'new';
  @Field('string') @ValidateNonEmpty({ message: 'Say something' }) motto?: string;
  @Field('string') @ValidateSameAs('login') again?: string;
  @Field('integer', { list: true }) numbers?: number[];

  @ValidateSelf()
  check(errors: ErrorList) {
    errors.add(null, 'members.closed');
  }
}

useModels([Member]);

const DE = {
  Member: { login: 'Benutzername', state: { old: 'Altgedient' } },
  City: 'Stadt',
  Motto: 'Leitspruch',
  'Say something': 'Sag etwas',
  members: { closed: 'Wir nehmen niemanden auf' },
  'Hello {name}': 'Hallo {name}',
  '{count} links': { zero: 'Keine Links', one: 'Ein Link', other: '{count} Links' },
};
const FILES = {
  'locales/de.json': JSON.stringify(DE),
  'locales/de-AT.json': '{ "Hello {name}": "Servus {name}" }',
  'locales/fr.json': '{}',
  'locales/en.json': '{ "members": { "closed": "We take no one" } }',
};

describe("a request's locale", () => {
  test.each([
    [{}, 'en Hello <Ann>'],
    [{ 'accept-language': 'de-DE,de;q=0.9,en;q=0.8' }, 'de-DE Hallo <Ann>'],
    [{ 'accept-language': 'DE-at' }, 'de-AT Servus <Ann>'],
    [{ 'accept-language': 'ja, en-GB;q=0.2, de;q=0.5' }, 'de Hallo <Ann>'],
    [{ 'accept-language': 'de;q=0, *' }, 'en Hello <Ann>'],
    [{ 'accept-language': 'en,en-GB;q=0.9' }, 'en-GB Hello <Ann>'],
    [{ 'accept-language': '../x,;;q=,__proto__,en-Latn-999-a' }, 'en-Latn-999 Hello <Ann>'],
    [{ 'accept-language': 'en', cookie: 'locale=de' }, 'de Hallo <Ann>'],
    [{ 'accept-language': 'de', cookie: 'locale=xx' }, 'de Hallo <Ann>'],
  ])('for %j gives %s', async (headers, expected) => {
    const { server } = await startPage(
      `<%= locale.tag %> <%= t('Hello {name}', { name: '<Ann>' }) %>`,
      {},
      { files: FILES },
    );
    const response = await server.fastify.inject({ url: '/pages', headers });
    expect(response.body).toBe(expected.replace('<Ann>', '&lt;Ann&gt;'));
    expect(response.headers.vary).toContain('Accept-Language');
  });

  test('can be chosen by a filter, with its time zone', async () => {
    class FromProfile implements ActionFilter {
      perform(context: FilterContext) {
        context.useLocale({ tag: 'de', timeZone: 'Asia/Tokyo' });
      }
    }
    @Filter(FromProfile)
    class WhereController extends Controller {
      @Get()
      index() {
        const { tag, timeZone } = this.context.locale;
        return this.json([tag, timeZone]);
      }
    }
    const { visitor } = await startForms({ classes: [WhereController], files: FILES });
    expect((await visitor.get('/where')).json()).toEqual(['de', 'Asia/Tokyo']);
  });

  test('chooses plural forms, and falls back on the default locale', async () => {
    const template = `<%= [0, 1, 2].map((count) => t('{count} links', { count })).join() %>|<%= t('members.closed') %>`;
    const { visitor } = await startPage(template, {}, { files: FILES });
    expect(await visitor.read('/pages', { 'accept-language': 'de' })).toBe(
      'Keine Links,Ein Link,2 Links|Wir nehmen niemanden auf',
    );
    expect(await visitor.read('/pages', { 'accept-language': 'fr' })).toBe(
      '0 links,1 links,2 links|We take no one',
    );
  });
});

describe('messages and names', () => {
  class MembersController extends Controller {
    @Post()
    async index(@ARDataBind('member', { allow: ['*', 'motto', 'again', 'numbers'] }) member: Member) {
      await member.isValid();
      return this.render('index', { member }, { status: 422 });
    }
  }
  const view = `<%= form.field('member.city') %><%= form.field('member.state') %><%= form.submit() %>`;
  const fields = {
    'member.login': 'ann',
    'member.initial': 'AB',
    'member.site': 'x',
    'member.again': 'bo',
    'member.numbers': 'x',
  };
  const start = () =>
    startForms({ classes: [MembersController], files: { ...FILES, 'views/members/index.eta': view } });

  test('of rules, of binding and of the record layer are translated, for each request by itself', async () => {
    await Member.build({ login: 'ann', city: 'Wien' }).save({ validate: false });
    const { visitor } = await start();
    await visitor.token();
    const messagesIn = async (language: string) => {
      const response = await visitor.submit('/members', fields, {
        'accept-language': language,
        accept: 'application/json',
      });
      return response.json().errors.map(({ message }: any) => message);
    };
    const [german, french, english] = await Promise.all(['de', 'fr', 'en'].map(messagesIn));
    expect(new Set(german)).toEqual(
      new Set([
        'Benutzername ist bereits vergeben',
        'Stadt muss angegeben werden',
        'Initial darf höchstens 1 Zeichen lang sein',
        'Site muss eine gültige URL sein, die mit http:// oder https:// beginnt',
        'Sag etwas',
        'Again muss mit Benutzername übereinstimmen',
        'Numbers: Ein Wert muss eine ganze Zahl sein',
        'Wir nehmen niemanden auf',
      ]),
    );
    expect(french).toContain('Initial doit compter au plus 1 caractère');
    expect(english).toEqual(expect.arrayContaining(['Login is already taken', 'We take no one']));
  });

  test('of labels, choices and buttons are translated', async () => {
    const { body } = await (await start()).visitor.submit('/members', fields, { 'accept-language': 'de' });
    expect([
      textsOf(body, 'field-label')[0],
      textsOf(body, 'field-control')[1],
      textsOf(body, 'button'),
    ]).toEqual(['Stadt', 'NewAltgedient', ['Speichern']]);
  });

  test('that are built in use only the placeholders of their keys', () => {
    for (const catalog of BUILT_IN.values()) {
      for (const key of Object.keys(GERMAN)) {
        const used = JSON.stringify(catalog[key]).match(/\{\w+\}/g) ?? [];
        expect(new Set(used.filter((each) => each !== '{name}'))).toEqual(new Set(key.match(/\{\w+\}/g)));
      }
    }
  });
});

describe('a translation file', () => {
  const start = (name: string, content: string | Uint8Array, mode: 'test' | 'development' = 'test') =>
    startPage(
      `<%= t('Size') %>`,
      {},
      { mode, files: { [`locales/${name}`]: content }, settings: { locale: 'de' } },
    );
  const TEXT = '{\r\n  "Size": "Größe"\r\n}';

  test.each([`\uFEFF${TEXT}`, Buffer.from(`\uFEFF${TEXT}`, 'utf16le')])(
    'may have a byte-order mark: %#',
    async (content) => {
      expect(await (await start('DE.json', content)).render()).toBe('Größe');
    },
  );

  test('is read again in development when it changes', async () => {
    const { render, write } = await start('de.json', TEXT, 'development');
    write('locales/de.json', '{ "Size": "Maß" }');
    expect(await render()).toBe('Maß');
  });

  test.each([
    ['de.json', Buffer.from(TEXT, 'latin1'), 'locales/de.json is not UTF-8 text'],
    ['de.json', '{\n"a": "b",\n}', 'is not valid JSON on line 3'],
    ['de.json', '{ "a": { "b": [1] } }', 'has no text for "a.b"'],
    ['de.json', '[]', 'must hold an object'],
    ['german.json', '{}', 'is not named for a language'],
  ])('that cannot be used stops the boot: %s %#', async (name, content, message) => {
    const failure = await start(name, content).catch((error) => error);
    expect([failure instanceof TranslationFileError, failure.message]).toEqual([
      true,
      expect.stringContaining(message),
    ]);
  });

  test.each([{ locale: 'German' }, { timeZone: 'Berlin' }])(
    'the setting %j stops the boot',
    async (settings) => {
      await expect(startPage('', {}, { settings })).rejects.toThrow(
        `The setting ${Object.keys(settings)[0]} must be`,
      );
    },
  );
});
