import {
  defineFormTheme,
  defineValidator,
  errorsOf,
  Field,
  FriendlyName,
  html,
  ValidateAccepted,
  ValidateLength,
  ValidateNonEmpty,
  ValidateRange,
  ValidateRegExp,
  ValidateSameAs,
  ValidateUrl,
} from 'railkeep';
import { beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { useModels } from '../support/records.js';
import { controlOf, controlsOf, elementsOf, postedBy, textsOf } from '../support/rendered-form.js';
import { renderForm, startShop } from './helpers.js';
import { Customer, Order, SHOP, stockShop } from './shop.js';

useModels(SHOP);

enum Size {
  Small,
  ExtraLarge,
}

const ValidatePostcode = defineValidator({
  test: (text: string) => (/^\d{5}$/.test(text) ? undefined : 'must be five digits'),
  browser: { pattern: String.raw`\d{5}`, 'data-check': 'postcode' },
});

class Profile {
  @Field('string', { length: 30 }) @ValidateLength({ min: 2, max: 20 }) @ValidateRegExp(/^\w+$/) name =
    '"><b>';
  @Field('string', { nullable: true }) @ValidateUrl() @FriendlyName('Web address') url: string | null = null;
  @Field('string', { nullable: true }) @ValidatePostcode() postcode: string | null = null;
  @Field('password') @ValidateLength({ min: 8 }) secret = 'hunter2';
  @Field('string') @ValidateSameAs('secret') passwordConfirmation = 'hunter2';
  @Field('integer') @ValidateRange({ min: 1, max: 9 }) seats = 2;
  @Field('decimal', { precision: 6, scale: 2 }) price = '12.5';
  @Field('date') born = '1990-05-11';
  @Field('time') opens = '09:30:00';
  @Field('datetime') seen = new Date('2024-07-01T10:00:05Z');
  @Field('text') bio = '\nfirst';
  @Field('boolean') @ValidateNonEmpty() listed = true;
  @Field('boolean') @ValidateAccepted() terms = false;
  @Field('boolean', { nullable: true }) smokes: boolean | null = null;
  @Field('enum', { values: Size }) size = Size.ExtraLarge;
  @Field('enum', { values: ['EUR', 'inKind'], list: true }) pays = ['EUR'];
  @Field('file', { accept: ['image/*'], list: true }) photos = [];
}

const show = (call: string, profile = new Profile(), options = {}) =>
  renderForm(`<%= form.${call} %>`, { profile }, options);
const optionsOf = (page: string) =>
  elementsOf(page)
    .filter(({ tag }) => tag === 'option')
    .map(({ attributes, text }) => `${attributes.value}=${text}${'selected' in attributes ? '*' : ''}`);

describe('form.field', () => {
  test('gives a label and a control', async () => {
    expect(await show(`field('profile.url')`)).toBe(
      '<div class="field"><label for="profile_url" class="field-label">Web address</label> ' +
        '<input id="profile_url" name="profile.url" type="url" maxlength="255" value="" class="field-control"></div>',
    );
  });

  test.each([
    [
      'name',
      {
        type: 'text',
        required: '',
        minlength: '2',
        maxlength: '20',
        pattern: String.raw`^\w+$`,
        value: '"><b>',
      },
    ],
    [
      'postcode',
      { type: 'text', maxlength: '255', pattern: String.raw`\d{5}`, 'data-check': 'postcode', value: '' },
    ],
    ['secret', { type: 'password', required: '', minlength: '8', autocomplete: 'new-password' }],
    ['seats', { type: 'number', required: '', step: '1', min: '1', max: '9', value: '2' }],
    ['price', { type: 'number', required: '', step: '0.01', value: '12.50' }],
    ['born', { type: 'date', required: '', value: '1990-05-11' }],
    ['opens', { type: 'time', required: '', step: 'any', value: '09:30' }],
    ['seen', { type: 'datetime-local', required: '', step: 'any', value: '2024-07-01T12:00:05' }],
    ['listed', { type: 'checkbox', value: '1', checked: '' }],
    ['terms', { type: 'checkbox', value: '1', required: '' }],
    ['photos', { type: 'file', accept: 'image/*', multiple: '' }],
  ])('picks the control and the browser rules of %s', async (name, expected) => {
    const page = await show(`field('profile.${name}')`, undefined, {
      settings: { timeZone: 'Europe/Berlin' },
    });
    const {
      id: _id,
      name: _name,
      class: _class,
      ...attributes
    } = controlOf(page, `profile.${name}`).attributes;
    expect(attributes).toEqual(expected);
  });

  test.each([
    `field('profile.secret')`,
    `field('profile.passwordConfirmation')`,
    `text('profile.secret')`,
    `hidden('profile.secret')`,
    `select('profile.secret', { choices: [] })`,
  ])('never echoes a password: %s', async (call) => expect(await show(call)).not.toContain('hunter2'));

  test('keeps the first line break of a text', async () => {
    expect(controlOf(await show(`field('profile.bio')`), 'profile.bio').text).toBe('\nfirst');
  });

  test('writes decimals with a comma, in a text control, where the locale does', async () => {
    const page = await show(`field('profile.price')`, undefined, { settings: { locale: 'de' } });
    expect(controlOf(page, 'profile.price').attributes).toMatchObject({
      type: 'text',
      inputmode: 'decimal',
      value: '12,50',
    });
  });

  test('ties the hint and the errors to the control', async () => {
    const profile = new Profile();
    errorsOf(profile).add('name', 'Name is <odd>');
    const page = await show(
      `field('profile.name', { hint: 'Public', label: 'Nick', class: 'wide', autofocus: true })`,
      profile,
    );
    const { attributes } = controlOf(page, 'profile.name');
    expect(attributes).toMatchObject({ 'aria-invalid': 'true', class: 'field-control wide', autofocus: '' });
    const described = attributes['aria-describedby']!.split(' ').map(
      (id) => elementsOf(page).find((each) => each.attributes.id === id)?.text,
    );
    expect([described, textsOf(page, 'field-label')]).toEqual([['Public', 'Name is <odd>'], ['Nick']]);
  });

  test('gives a disabled checkbox no marker', async () => {
    expect(postedBy(await show(`checkbox('profile.listed')`))).toBe(
      'profile.listed._present=1&profile.listed=1',
    );
    expect(postedBy(await show(`checkbox('profile.listed', { disabled: true })`))).toBe('');
  });

  test('gives a date in parts', async () => {
    expect(postedBy(await show(`field('profile.born', { as: 'dateParts' })`))).toBe(
      'profile.born.day=11&profile.born.month=05&profile.born.year=1990',
    );
  });

  test('works for a name that belongs to no class', async () => {
    const page = await renderForm(
      `<%= form.label('q', 'Search') %><%= form.text('q') %><%= form.field('filter.mine') %>`,
      { q: 'tea', filter: { mine: true } },
    );
    expect(postedBy(page)).toBe('q=tea&filter.mine._present=1&filter.mine=1');
  });

  test('gives each of two forms its own ids', async () => {
    const form = `<%= form.open() %><%= form.field('profile.name') %><%= form.close() %>`;
    const elements = elementsOf(await renderForm(form + form, { profile: new Profile() }));
    const ids = elements.flatMap(({ attributes }) => attributes.id ?? []);
    expect([new Set(ids).size, elements.flatMap(({ attributes }) => attributes.for ?? [])]).toEqual([2, ids]);
  });

  test.each([
    [`field('profile.nmae')`, 'Profile has no property "nmae". Did you mean "name"?'],
    [`field('user.name')`, 'The form needs an object as user, but it is undefined'],
    [`field('profile.name', { as: 'textaera' })`, 'Did you mean "textarea"?'],
    [`select('profile.name')`, 'has no choices of its own'],
    [`text('profile.name', { 'a b': 1 })`, 'cannot be the name of an attribute'],
    [`open() %><%= form.field('profile.photos')`, 'form.open({ multipart: true })'],
    [`open({ action: ' JavaScript:alert(1)' })`, 'must be a path, or an http or https URL'],
    [`rows('profile.name', [])`, 'has no rows'],
  ])('explains the mistake in %s', async (call, message) => {
    await expect(show(call)).rejects.toThrow(message);
  });
});

describe('choices', () => {
  test.each([
    [`field('profile.size')`, ['Small=Small', 'ExtraLarge=Extra large*']],
    [`field('profile.smokes')`, ['=', 'true=Yes', 'false=No']],
    [`select('profile.pays')`, ['EUR=EUR*', 'inKind=In kind']],
    [
      `select('profile.seats', { choices: [1, [2, 'A pair']], blank: 'Choose' })`,
      ['=Choose', '1=1', '2=A pair*'],
    ],
    [`select('profile.seats', { choices: new Map([[5, 'Five']]) })`, ['5=Five', '2=2*']],
    [`select('profile.seats', { choices: [{ value: 2, label: 'Two' }] })`, ['2=Two*']],
  ])('of %s', async (call, expected) => expect(optionsOf(await show(call))).toEqual(expected));

  test('make radio buttons and checkboxes in a group with a legend', async () => {
    const page = await show(`field('profile.size', { as: 'radios' }) %><%= form.field('profile.pays')`);
    expect(
      elementsOf(page)
        .filter(({ tag }) => tag === 'legend')
        .map(({ text }) => text),
    ).toEqual(['Size', 'Pays']);
    expect(postedBy(page)).toBe(
      'profile.size._present=1&profile.size=ExtraLarge&profile.pays._present=1&profile.pays=EUR',
    );
  });

  describe('from records', () => {
    beforeEach(stockShop);

    test('are all of them unless a query is given, and always the present one', async () => {
      const data = { order: await Order.find(2), closed: Customer.query().where({ active: false }) };
      expect(optionsOf(await renderForm(`<%= form.field('order.customer') %>`, data))).toEqual([
        '1=Acme',
        '2=Globex*',
        '3=Closed',
      ]);
      const narrowed = `<%= form.select('order.customer', { choices: it.closed, text: (each) => each.name.toUpperCase() }) %>`;
      expect(optionsOf(await renderForm(narrowed, data))).toEqual(['3=CLOSED', '2=GLOBEX*']);
    });

    test('in a multi-select that is emptied clear the collection', async () => {
      const view = `<%= form.open() %><%= form.select('order.tags') %><%= form.close() %>`;
      const { edit } = await startShop({ files: { 'views/orders/edit.eta': view } });
      await edit({ 'order.tags': [] });
      expect(await (await Order.find(1)).tags).toEqual([]);
    });

    test('come with the key and the version of their record, once', async () => {
      const template = `<%= form.field('order.title') %><%= form.field('order.lines[1].quantity') %>`;
      const page = await renderForm(template, { order: await Order.find(1) });
      expect(decodeURIComponent(postedBy(page))).toBe(
        'order.id=1&order.version=1&order.title=First&order.lines[1].id=2&order.lines[1].quantity=5',
      );
    });

    test('rows can be laid out by a function or a partial', async () => {
      const template = `<%= form.rows('order.lines', (row) => partial('line', { row }), { add: false, remove: false }) %>`;
      const files = { 'views/pages/line.eta': `<%= it.row.select('product') %>` };
      const page = await renderForm(template, { order: await Order.find(2) }, { files });
      expect(decodeURIComponent(postedBy(page))).toBe(
        'order.id=2&order.version=1&order.lines[0].id=3&order.lines[0].product=3',
      );
    });
  });
});

describe('a form', () => {
  const namesIn = (page: string) => [...new URLSearchParams(postedBy(page)).keys()];

  test.each([
    [`{ action: '/a' }`, ['_csrf']],
    [`{ method: 'PATCH' }`, ['_csrf', '_method']],
    [`{ method: 'get' }`, []],
    [`{ action: 'https://pay.example/' }`, []],
    [`{ action: '//pay.example/' }`, []],
  ])('opened with %s carries %j', async (options, names) =>
    expect(namesIn(await show(`open(${options})`))).toEqual(names),
  );

  test('of one button is whole', async () => {
    const page = await show(
      `button('Delete', { action: '/links/7', method: 'delete', confirm: 'Sure?', fields: { why: 'old' }, class: 'danger' })`,
    );
    expect(page.replace(/(?<=_csrf" value=")[^"]+/, 'TOKEN')).toBe(
      '<form method="post" action="/links/7" class="button-form" data-confirm="Sure?"><input type="hidden" name="_csrf" value="TOKEN">' +
        '<input type="hidden" name="_method" value="DELETE"><input type="hidden" name="why" value="old">' +
        '<button type="submit" class="button danger">Delete</button></form>',
    );
  });

  test('has no summary when there are no errors', async () => {
    expect(await show(`errors('profile')`)).toBe('');
  });

  test("takes the application's theme, and its own over that", async () => {
    onTestFinished(() => defineFormTheme({}));
    defineFormTheme({
      classes: { control: 'input', label: 'tag' },
      field: ({ label, control }) => html`<p>${control}${label}</p>`,
    });
    const page = await show(
      `open({ theme: { classes: { control: 'small' } } }) %><%= form.field('profile.url')`,
    );
    expect(page).toMatch(/<p><input [^>]*class="small"><label [^>]*class="tag">Web address<\/label><\/p>$/);
    expect(controlsOf(await show(`text('profile.url')`), 'profile.url')[0]!.attributes.class).toBe('input');
    expect(() => defineFormTheme({ classes: { lable: '' } as object })).toThrow('Did you mean "label"?');
  });
});
