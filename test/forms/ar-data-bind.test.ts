import {
  ActiveRecord,
  type ARDataBindOptions,
  BelongsTo,
  BelongsToAny,
  type Collection,
  Field,
  HasMany,
  Model,
  PrimaryKey,
  Property,
  type Query,
  type Ref,
  ValidateSameAs,
  ValueCollection,
} from 'railkeep';
import { beforeEach, describe, expect, test } from 'vitest';
import { rowsOf, useModels } from '../support/records.js';
import { startBinding, startShop } from './helpers.js';
import { Customer, EDITABLE, Line, Order, Product, SHOP, stockShop, type Tag } from './shop.js';

@ActiveRecord()
class Team extends Model {
  @PrimaryKey('string') code!: string;
  @Property('string', { nullable: true }) name: string | null = null;
  @ValueCollection('integer', { kind: 'map' }) scores = new Map<string, number>();
  @ValueCollection('date', { kind: 'set' }) holidays = new Set<string>();
  @HasMany(() => Player, 'team') players!: Collection<Player>;
  @BelongsTo(() => Customer, { nullable: true, cascade: 'save' }) sponsor!: Ref<Customer | null>;
  @BelongsToAny(() => ({ customer: Customer, product: Product }), { nullable: true }) mascot!: Ref<
    Customer | Product | null
  >;
}

@ActiveRecord()
class Player extends Model {
  @PrimaryKey() id!: number;
  @Property('string', { insertOnly: true }) login = 'anonymous';
  @Property('string', { hidden: true }) passwordHash = '';
  @BelongsTo(() => Team, { nullable: true }) team!: Ref<Team | null>;
  @Field('password') password?: string;
  @Field('password') @ValidateSameAs('password') passwordConfirmation?: string;
}

useModels([...SHOP, Team, Player]);
beforeEach(stockShop);

const saving = { saves: true };
const startOrders = (options: Partial<ARDataBindOptions> = {}) =>
  startBinding(Order, { ...EDITABLE, ...options }, saving);
const startTeams = (allow: string[]) =>
  startBinding(Team, { allow, autoLoad: 'newInstanceIfInvalidKey' }, saving);

describe('autoLoad', () => {
  test.each([
    ['never', 'new', 'new', 'new'],
    ['always', 'loaded', 404, 404],
    ['onlyNested', 'new', 'new', 'new'],
    ['newInstanceIfInvalidKey', 'loaded', 'new', 404],
    ['newRootInstanceIfInvalidKey', 'loaded', 'new', 404],
    ['nullIfInvalidKey', 'loaded', null, 404],
  ] as const)(
    '%s gives, at the root, %s for a key, %s for none and %s for an unknown one',
    async (autoLoad, ...expected) => {
      const { post } = await startBinding(Order, { autoLoad });
      const outcomeOf = async (id: string) => {
        const { status, value } = await post({ 'x.id': id });
        if (status !== 204) return status;
        return value && (value.id === undefined ? 'new' : 'loaded');
      };
      expect([await outcomeOf('1'), await outcomeOf(''), await outcomeOf('9')]).toEqual(expected);
      expect([await outcomeOf('0'), await outcomeOf('abc')]).toEqual(expected.slice(1));
    },
  );

  test.each([
    ['never', 'new', 'new'],
    ['always', 'loaded', 'refused'],
    ['onlyNested', 'loaded', null],
    ['newInstanceIfInvalidKey', 'loaded', 'new'],
    ['newRootInstanceIfInvalidKey', 'loaded', null],
    ['nullIfInvalidKey', 'loaded', null],
  ] as const)('%s gives, nested, %s for a key and %s for none', async (autoLoad, ...expected) => {
    await Team.create({ code: 'A' });
    const { post } = await startBinding(Team, { allow: ['sponsor', 'sponsor.name'], autoLoad });
    const outcomeOf = async (id: string) => {
      const { value } = await post({ 'x.code': 'A', 'x.sponsor.id': id, 'x.sponsor.name': 'Edited' });
      if (value.errors.on('sponsor').length > 0) return 'refused';
      const sponsor = value.sponsor.value;
      return sponsor && sponsor.name === 'Edited' && (sponsor.id === 1 ? 'loaded' : 'new');
    };
    expect([await outcomeOf('1'), await outcomeOf('')]).toEqual(expected);
  });

  test.each([
    ['always', ['Lines cannot have rows added'], 2],
    ['newInstanceIfInvalidKey', [], 3],
    ['newRootInstanceIfInvalidKey', [], 2],
    ['nullIfInvalidKey', [], 2],
  ] as const)('%s decides what becomes of a row with no key', async (autoLoad, messages, count) => {
    const { errors } = await (await startOrders({ autoLoad })).post('x.id=1&x.lines[0].product=1');
    expect([errors, await Line.count({ order: 1 })]).toEqual([messages, count]);
  });
});

describe('keys', () => {
  test("the route's id wins, and a posted one changes no key", async () => {
    const { post } = await startBinding(Order, { autoLoad: 'always' }, { ...saving, path: '/bind/:id' });
    await post('x.id=2&x.title=Edited&x.createdAt=2001-01-01T00:00', {}, '/bind/1');
    expect(await rowsOf(`select id, title, created_at > '2002-01-01' from orders order by id`)).toEqual([
      [1, 'Edited', true],
      [2, 'Second', true],
    ]);
  });

  test('a new record does not take a posted id', async () => {
    const { post } = await startOrders({ autoLoad: 'never' });
    expect(
      (await post('x.id=1&x.title=New&x.customer=1&x.lines[0].id=1&x.lines[0].product=1')).value.id,
    ).toBe(3);
    expect(await rowsOf('select id, order_id from lines order by id')).toEqual([
      [1, 1],
      [2, 1],
      [3, 2],
      [4, 3],
    ]);
  });

  test('key names another field, and scope hides records', async () => {
    const scope = (orders: Query<Order>) => orders.where({ customer: 1 });
    const { post } = await startOrders({ key: 'number', scope });
    expect([(await post('number=1&x.id=2')).value.id, (await post('number=2')).status]).toEqual([1, 404]);
  });

  test('an assigned key, like an insert-only column, is set on a new record and never after', async () => {
    const { post } = await startTeams(['code', 'name']);
    await post('x.code=A&x.name=Ants');
    await post('x._key=A&x.code=B&x.name=Bees');
    expect(await rowsOf('select code, name from teams')).toEqual([['A', 'Bees']]);
  });
});

describe('choosing by id', () => {
  test.each([
    'x.customer=2&x.tags=3',
    'x.customer.id=2&x.tags[]=3&x.tags[]=',
    'x[customer][id]=02&x.tags[0].id=3',
  ])('takes %s', async (fields) => {
    await (await startOrders()).post(`x.id=1&${fields}`);
    expect(await rowsOf('select customer_id, tag_id from orders join orders_tags on order_id = id')).toEqual([
      [2, 3],
    ]);
  });

  test('refuses an id outside a scope in the same words as an unknown one, and loads neither', async () => {
    const scopes = { ...EDITABLE.scopes, tags: (tags: Query<Tag>) => tags.whereNot({ name: 'blue' }) };
    const { post, writes } = await startOrders({ scopes });
    for (const id of ['3', '99', 'x']) {
      const { errors, value } = await post(`x.id=1&x.customer=${id}&x.tags=1&x.tags=${id}`);
      expect(errors.sort()).toEqual([
        'Customer must be one of the choices offered',
        'Tags must be one of the choices offered',
      ]);
      expect([value.customer.id, value.tags.value.length, writes()]).toEqual([1, 2, []]);
    }
  });

  test('does not edit the record that is chosen', async () => {
    await (
      await startOrders()
    ).post('x.id=1&x.customer.id=2&x.customer.name=Hacked&x.tags[0].id=1&x.tags[0].name=Hacked');
    expect(
      await rowsOf(
        `select name from customers where name = 'Hacked' union select name from tags where name = 'Hacked'`,
      ),
    ).toEqual([]);
  });

  test('does not put the fields of one record on another that was chosen in its place', async () => {
    await Team.create({ code: 'A', sponsor: 1 });
    await (
      await startTeams(['sponsor', 'sponsor.name'])
    ).post('x.code=A&x.sponsor=2&x.sponsor.id=1&x.sponsor.name=Acme');
    expect([(await Team.find('A')).sponsor.id, (await Customer.find(2)).name]).toEqual([2, 'Globex']);
  });

  test('adopts a child that has no parent, but takes none from another', async () => {
    await Team.create({ code: 'A' });
    await Team.create({ code: 'B', players: [Player.build()] });
    await Player.create();
    const { post } = await startTeams(['players']);
    expect((await post('x.code=A&x.players=1')).errors).toEqual([
      'Players must be one of the choices offered',
    ]);
    await post('x.code=A&x.players=2');
    expect(await rowsOf('select team_id from players order by id')).toEqual([['B'], ['A']]);
  });

  test('takes a polymorphic reference with its tag', async () => {
    const { value } = await (await startTeams(['code', 'mascot'])).post('x.code=A&x.mascot=product:2');
    expect(value.mascot.value).toMatchObject({ name: 'Rice' });
  });
});

describe('rows', () => {
  test.each(['quantity=9', '_delete=1'])(
    "never loads or changes another parent's child (%s)",
    async (change) => {
      const { post, writes } = await startOrders();
      const { errors, value } = await post(`x.id=1&x.lines[0].id=3&x.lines[0].${change}`);
      expect(errors).toContain('Lines has a row that no longer exists');
      expect([value.lines.value.map(({ id }) => id).includes(3), writes()]).toEqual([false, []]);
    },
  );

  test('are not removed where exclude says so', async () => {
    const { errors } = await (
      await startOrders({ exclude: ['lines._delete'] })
    ).post('x.id=1&x.lines[0].id=1&x.lines[0]._delete=1');
    expect([errors, await Line.count()]).toEqual([['Lines cannot have rows removed'], 3]);
  });

  test('a has-one is made, edited and removed', async () => {
    const { post } = await startOrders();
    const gifts = async (fields: string) =>
      post(`x.id=1&${fields}`).then(() => rowsOf('select id, message from gifts'));
    expect([
      await gifts('x.gift.message='),
      await gifts('x.gift.message=a'),
      await gifts('x.gift.message=b'),
      await gifts('x.gift._delete=1'),
    ]).toEqual([[], [[1, 'a']], [[1, 'b']], []]);
  });

  test('a thousand of five fields bind, save and render with no more queries than ten', async () => {
    const { visitor, statements, resubmit } = await startShop();
    async function queriesFor(count: number) {
      const row = (at: number) =>
        Object.entries({ product: (at % 3) + 1, quantity: 2, price: 1.5, remark: 'r', wrapped: 1 }).map(
          ([name, value]) => `order.lines[${at}].${name}=${value}`,
        );
      const rows = Array.from({ length: count }, (_, at) => row(at))
        .flat()
        .join('&');
      const created = await visitor.post(
        '/orders/submit',
        `_csrf=${await visitor.token()}&order.title=Big&order.customer=1&${rows}`,
      );
      const counts = [statements.length];
      const page = await visitor.read(created.headers.location!);
      counts.push(statements.length);
      expect((await resubmit(page)).statusCode).toBe(303);
      return [...counts, statements.length];
    }
    expect(await queriesFor(1000)).toEqual(await queriesFor(10));
    expect(await Line.count({ order: 3 })).toBe(1000);
  });
});

describe('other members', () => {
  test("'*' is the plain columns: no key, timestamp, hidden column, relation or @Field", async () => {
    const { value } = await (
      await startBinding(Player)
    ).post('x.id=5&x.login=ann&x.passwordHash=h&x.team=A&x.password=p');
    expect([value.id, value.login, value.passwordHash, value.team.id, value.password]).toEqual([
      undefined,
      'ann',
      '',
      null,
      undefined,
    ]);
  });

  test('a password is required of a new record, and kept by a stored one when it is left empty', async () => {
    await Player.create();
    const { post } = await startBinding(Player, {
      allow: ['password', 'passwordConfirmation'],
      autoLoad: 'newInstanceIfInvalidKey',
    });
    expect((await post('x.password=')).errors).toContain('Password is required');
    expect(await post('x.id=1&x.password=&x.passwordConfirmation=')).toMatchObject({
      errors: [],
      value: { password: undefined },
    });
    expect((await post('x.id=1&x.password=a&x.passwordConfirmation=')).errors).toEqual([
      'Password confirmation must match password',
    ]);
  });

  test('a required column that the action sets need not be on the form', async () => {
    const { value } = await (await startBinding(Order, { allow: ['title'] })).post('x.title=Mine');
    value.customer.set(1);
    expect(await value.isValid()).toBe(true);
  });

  test('sets and maps are replaced whole', async () => {
    const { post, json } = await startTeams(['code', 'scores', 'holidays']);
    await post(
      'x.code=A&x.scores[a.b]=1&x.scores[0].key=B&x.scores[0].value=2&x.holidays=2024-1-1&x.holidays=2024-01-01',
    );
    expect(await Team.find('A')).toMatchObject({
      scores: new Map([
        ['a.b', 1],
        ['B', 2],
      ]),
      holidays: new Set(['2024-01-01']),
    });
    await json({ x: { _key: 'A', scores: { c: 3 }, holidays: [] } });
    expect(await Team.find('A')).toMatchObject({ scores: new Map([['c', 3]]), holidays: new Set() });
  });

  test('a field that is not allowed is named in the log', async () => {
    const { post, logs } = await startOrders();
    await post('x.id=1&x.paid=1');
    expect(logs).toContainEqual(expect.objectContaining({ fields: ['Order.paid'] }));
  });
});

describe('at boot', () => {
  test.each([
    [Order, { allow: undefined }, 'it needs the list of what may be set'],
    [
      Order,
      { allow: ['titel'] },
      '"titel" in allow: Order has no mapped property or @Field "titel". Did you mean "title"?',
    ],
    [Order, { allow: ['id'] }, 'Order.id is a generated key'],
    [Order, { allow: ['version'] }, 'Order.version is the version'],
    [Order, { allow: ['title.length'] }, 'Order.title is a value'],
    [
      Order,
      { allow: ['customer.name'] },
      "would not save what is edited. Declare it with { cascade: 'save' }",
    ],
    [Order, { allow: ['lines.order'] }, "sets each child's order itself"],
    [Team, { allow: ['players.login'] }, "Declare it with { cascade: 'allDeleteOrphan' }"],
    [Order, { exclude: ['lines.prize'] }, 'Did you mean "price"?'],
    [Order, { scopes: { customer: () => {} } }, '"customer" in scopes: allow has no relation'],
    [Order, { allow: ['lines.*'], positions: { lines: 'remark' } }, 'remark must be an integer'],
    [Order, { autoLoad: 'allways' }, 'Did you mean "always"?'],
    [Order, { from: 'body' }, '"from" cannot be "body"'],
    [Date, {}, 'Date has nothing to bind'],
  ])('%o with %j fails', async (type, options, message) => {
    await expect(startBinding<object>(type, options as object)).rejects.toThrow(message);
  });
});
