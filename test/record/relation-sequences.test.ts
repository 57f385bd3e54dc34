import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import {
  ActiveRecord,
  BelongsTo,
  Collection,
  HasAndBelongsToMany,
  HasMany,
  Model,
  PrimaryKey,
  Property,
  Ref,
  unitOfWork,
  Version,
} from 'railkeep';
import { expect, it } from 'vitest';
import { emptyTables, rowsOf, useModels } from '../support/records.js';

class Named extends Model {
  @PrimaryKey() id!: number;
  @Property('string') name!: string;
  @Version() version!: number;
}

@ActiveRecord()
class Team extends Named {
  @HasMany(() => Player, 'team') players!: Collection<Player>;
  @HasMany(() => Badge, 'team', { cascade: 'allDeleteOrphan' }) badges!: Collection<Badge>;
  @HasAndBelongsToMany(() => Sponsor) sponsors!: Collection<Sponsor>;
}

@ActiveRecord()
class Player extends Named {
  @BelongsTo(() => Team, { nullable: true }) team!: Ref<Team | null>;
}

@ActiveRecord()
class Badge extends Named {
  @BelongsTo(() => Team) team!: Ref<Team>;
}

@ActiveRecord()
class Sponsor extends Named {
  @HasAndBelongsToMany(() => Team) teams!: Collection<Team>;
}

useModels([Team]);

// A record is named by its class's initial and a number. Those numbered 2 start out new.
const NUMBERS = [0, 1, 2];
const named = (initial: string) => NUMBERS.map((number) => initial + number);
const TEAMS = named('t');
const MEMBERS = [...named('p'), ...named('b'), ...named('s')];
const COLLECTIONS = { p: 'players', b: 'badges', s: 'sponsors' };
const FIRST_PAIRS = ['t0 p0', 't0 b0', 't1 b1', 't0 s0', 't1 s0'];
const PAIRS = TEAMS.flatMap((team) => MEMBERS.map((member) => `${team} ${member}`));

class Undone extends Error {}

/** The records, beside a plain account of which team and member belong together. */
class World {
  records: Record<string, any> = {};
  /** What the records must say. */
  wanted = new Set(FIRST_PAIRS);
  /** What the database must say. */
  stored = new Set(FIRST_PAIRS);
  deleted = new Set<string>();
  /** For each pair, the record that its last edit was made on, and whose save must write it. */
  editors = new Map<string, string>();

  async load() {
    for (const type of [Team, Player, Badge, Sponsor] as (typeof Team)[]) {
      for (const record of await type.findAll()) this.records[record.name] = record;
      const name = `${type.name[0]!.toLowerCase()}2`;
      this.records[name] = type.build({ name });
    }
  }

  async run(steps) {
    for (const [action, ...given] of steps) {
      if (!given.some((name) => this.deleted.has(name))) await this[action](...given);
    }
  }

  add(team: string, member: string) {
    this.#collection(team, member).add(this.records[member]);
    this.#note(team, member, true, team);
  }

  remove(team: string, member: string) {
    this.#collection(team, member).remove(this.records[member]);
    if (this.wanted.has(`${team} ${member}`)) this.#note(team, member, false, team);
  }

  async keepOnly(team: string, member: string) {
    // Whether it drops a member that a rollback brings back is left open.
    if (this.deleted.size > 0) return;
    await this.#collection(team, member);
    this.#collection(team, member).set([this.records[member]]);
    for (const other of named(member[0]!)) {
      const isDropped = this.wanted.has(`${team} ${other}`);
      if (other === member || isDropped) this.#note(team, other, other === member, team);
    }
  }

  join(team: string, member: string) {
    if (member[0] === 's') this.records[member].teams.add(this.records[team]);
    else this.records[member].team.set(this.records[team]);
    this.#note(team, member, true, member);
  }

  leave(team: string, member: string) {
    if (member[0] === 'b' || !this.wanted.has(`${team} ${member}`)) return;
    if (member[0] === 's') this.records[member].teams.remove(this.records[team]);
    else this.records[member].team.set(null);
    this.#note(team, member, false, member);
  }

  async save(name: string) {
    if (name[0] === 'b' && this.#teamsOf(name).length === 0) return;
    await this.records[name].save();
    const now = await storedPairs();
    for (const pair of PAIRS.filter((each) => !this.deleted.has(each.slice(3)))) {
      const isDue = this.editors.get(pair) === name;
      if (isDue || now.has(pair) !== this.stored.has(pair)) {
        deepStrictEqual([pair, now.has(pair)], [pair, this.wanted.has(pair)]);
      }
    }
    for (const badge of named('b')) {
      const has = (pairs: Set<string>) => TEAMS.some((team) => pairs.has(`${team} ${badge}`));
      if (has(this.stored) && !has(now)) this.deleted.add(badge);
    }
    this.stored = now;
  }

  async delete(member: string) {
    if (this.records[member].isNewRecord) return;
    await this.records[member].delete();
    this.deleted.add(member);
    for (const team of TEAMS) this.stored.delete(`${team} ${member}`);
    deepStrictEqual(await storedPairs(), this.stored);
  }

  async look(name: string) {
    const namesIn = async (relation) => [(await relation) ?? []].flat().map((record): string => record.name);
    const { players, badges, sponsors, team, teams } = this.records[name];
    const relations = name[0] === 't' ? [players, badges, sponsors] : [team ?? teams];
    const seen = (await Promise.all(relations.map(namesIn))).flat().sort();
    const members = MEMBERS.filter((each) => this.wanted.has(`${name} ${each}`) && !this.deleted.has(each));
    deepStrictEqual([name, seen], [name, name[0] === 't' ? members.sort() : this.#teamsOf(name)]);
  }

  /** A rollback takes back what was written, and leaves what was edited to be saved again. */
  async nest(steps, fails: boolean) {
    const before = { stored: new Set(this.stored), deleted: new Set(this.deleted) };
    const unit = unitOfWork(async () => {
      await this.run(steps);
      if (fails) throw new Undone();
    });
    await unit.catch((error) => {
      if (!(error instanceof Undone)) throw error;
      Object.assign(this, before);
    });
    deepStrictEqual(await storedPairs(), this.stored);
  }

  #collection(team: string, member: string) {
    return this.records[team][COLLECTIONS[member[0]!]];
  }

  #teamsOf(member: string) {
    return TEAMS.filter((team) => this.wanted.has(`${team} ${member}`));
  }

  #note(team: string, member: string, together: boolean, editor: string) {
    for (const affected of member[0] === 's' ? [team] : TEAMS) {
      this.wanted.delete(`${affected} ${member}`);
      this.editors.set(`${affected} ${member}`, editor);
    }
    if (together) this.wanted.add(`${team} ${member}`);
  }
}

async function storedPairs() {
  const rows = await rowsOf(`
    select t.name || ' ' || m.name from teams t join (
      select team_id, name from players union all select team_id, name from badges
      union all select team_id, name from sponsors_teams join sponsors on id = sponsor_id
    ) m on m.team_id = t.id`);
  return new Set<string>(rows.flat());
}

async function seed() {
  await emptyTables();
  await rowsOf(`with
    t as (insert into teams (name, version) values ('t0', 1), ('t1', 1)),
    p as (insert into players (name, version, team_id) values ('p0', 1, 1), ('p1', 1, null)),
    b as (insert into badges (name, version, team_id) values ('b0', 1, 1), ('b1', 1, 2)),
    s as (insert into sponsors (name, version) values ('s0', 1), ('s1', 1))
    insert into sponsors_teams (team_id, sponsor_id) values (1, 1), (2, 1)`);
}

/** Each sequence keeps to one relation, so that its steps meet. */
function sequences(initial: string) {
  const [team, member] = [fc.constantFrom(...TEAMS), fc.constantFrom(...named(initial))];
  const edit = fc.tuple(fc.constantFrom('add', 'remove', 'keepOnly', 'join', 'leave'), team, member);
  const step = fc.oneof(
    { weight: 5, arbitrary: edit },
    { weight: 5, arbitrary: fc.tuple(fc.constantFrom('save', 'save', 'look'), fc.oneof(team, member)) },
    { weight: 1, arbitrary: fc.tuple(fc.constant('delete'), member) },
  );
  const withUnits = (inner: fc.Arbitrary<unknown>) =>
    fc.oneof(step, step, fc.tuple(fc.constant('nest'), fc.array(inner, { maxLength: 6 }), fc.boolean()));
  return fc.array(withUnits(withUnits(step)), { maxLength: 12, size: 'max' });
}

it.each(Object.entries(COLLECTIONS))(
  'keeps the database and both sides right through any edits, saves, deletes and rollbacks (%s: %s)',
  async (initial) => {
    const agrees = fc.asyncProperty(sequences(initial), async (steps) => {
      await seed();
      const world = new World();
      await unitOfWork(async () => {
        await world.load();
        await world.run(steps);
        const names = [...TEAMS, ...named(initial)];
        await world.run(['look', 'save', 'look'].flatMap((action) => names.map((name) => [action, name])));
      });
      const kept = [...world.wanted].filter((pair) => !world.deleted.has(pair.slice(3)));
      expect(await storedPairs()).toEqual(new Set(kept));
    });
    await fc.assert(agrees, { seed: 20, numRuns: 40 });
  },
);

it.each([
  ['p0', 'players', [[null]]],
  ['b0', 'badges', []],
])('writes the removal of a child (%s) that was only just moved in', async (name, table, rows) => {
  await seed();
  const world = new World();
  await world.load();
  await world.run([
    ['look', 't1'],
    ['add', 't1', name],
    ['remove', 't1', name],
  ]);
  await world.records['t1'].save();
  expect(await rowsOf(`select team_id from ${table} where name = '${name}'`)).toEqual(rows);
});

it('shows what it will store, when a member that set() did not see comes back', async () => {
  await seed();
  const world = new World();
  await unitOfWork(async () => {
    await world.load();
    await world.run([['look', 't0']]);
    const { t0, s0, s1 } = world.records;
    const undone = unitOfWork(async () => {
      await s0.delete();
      t0.sponsors.set([s1]);
      throw new Undone();
    });
    await expect(undone).rejects.toThrow(Undone);
    const shown = t0.sponsors.value.map(({ id }) => [id]);
    await t0.save();
    expect(await rowsOf('select sponsor_id from sponsors_teams where team_id = 1 order by 1')).toEqual(shown);
  });
});

it('writes the return of a child that was removed and saved by itself', async () => {
  await seed();
  const world = new World();
  await unitOfWork(async () => {
    await world.load();
    await world.run([
      ['look', 't0'],
      ['remove', 't0', 'p0'],
      ['save', 'p0'],
      ['add', 't0', 'p0'],
    ]);
    await world.records['t0'].save();
  });
  expect(await rowsOf("select team_id from players where name = 'p0'")).toEqual([[1]]);
});
