import {
  ActiveRecord,
  BelongsTo,
  Collection,
  HasMany,
  Model,
  onRecord,
  PrimaryKey,
  Property,
  Ref,
  unitOfWork,
  ValidateLength,
  ValidationError,
} from 'railkeep';
import { beforeEach, expect, it, onTestFinished } from 'vitest';
import { failureOf, useModels } from '../support/records.js';

let calls: string[] = [];
let on: Record<string, (note: Note, changes?) => unknown> = {};
const hook = (name: string, note: Note, changes?) => (calls.push(name), on[name]?.(note, changes));

@ActiveRecord()
class Note extends Model {
  @PrimaryKey() id!: number;
  @Property('string', { length: 10 }) text = 'text';
  @ValidateLength({ min: 3 }) draft?: string;
  @HasMany(() => Revision, 'note', { cascade: 'all' }) revisions!: Collection<Revision>;

  override beforeValidate() {
    return hook('beforeValidate', this);
  }
  override afterValidate() {
    return hook('afterValidate', this);
  }
  override beforeSave(changes) {
    return hook('beforeSave', this, changes);
  }
  override afterSave(changes) {
    return hook('afterSave', this, changes);
  }
  override beforeCreate() {
    return hook('beforeCreate', this);
  }
  override afterCreate() {
    return hook('afterCreate', this);
  }
  override beforeUpdate() {
    return hook('beforeUpdate', this);
  }
  override afterUpdate(changes) {
    return hook('afterUpdate', this, changes);
  }
  override beforeDelete() {
    return hook('beforeDelete', this);
  }
  override afterDelete() {
    return hook('afterDelete', this);
  }
  override afterLoad() {
    return hook('afterLoad', this);
  }
  override afterCommit() {
    return hook('afterCommit', this);
  }
}

@ActiveRecord()
class Revision extends Model {
  @PrimaryKey() id!: number;
  @BelongsTo(() => Note) note!: Ref<Note>;
}

useModels([Note]);
beforeEach(() => {
  calls = [];
  on = {};
});

async function hooksOf(run: () => unknown) {
  calls = [];
  await run();
  return calls.join(' ');
}

it('runs hooks in order, and the update ones only for a change', async () => {
  const note = Note.build();
  const validating = 'beforeValidate afterValidate beforeSave';
  expect(await hooksOf(() => note.save())).toBe(
    `${validating} beforeCreate afterCreate afterSave afterCommit`,
  );
  expect(await hooksOf(() => note.save())).toBe(`${validating} afterSave`);
  expect(await hooksOf(() => note.update({ text: 'new' }))).toBe(
    `${validating} beforeUpdate afterUpdate afterSave afterCommit`,
  );
  expect(await hooksOf(() => unitOfWork(async () => [await Note.findAll(), await Note.findAll()]))).toBe(
    'afterLoad',
  );
  expect(await hooksOf(() => note.delete())).toBe('beforeDelete afterDelete afterCommit');
});

it('stores what a hook derives from an unmapped field, and tells the later hooks', async () => {
  const note = await Note.create();
  let seen;
  on = {
    beforeSave: (each) => (each.text = each.draft!.toUpperCase()),
    afterUpdate: (_, changes) => (seen = changes),
  };
  await note.update({ draft: 'secret' });
  expect([seen, await Note.query().pluck('text')]).toEqual([
    { text: { from: 'text', to: 'SECRET' } },
    ['SECRET'],
  ]);
  await expect(note.update({ draft: 'too long for it' })).rejects.toThrow(ValidationError);
});

it.each(['beforeValidate', 'beforeCreate', 'afterCreate', 'afterSave'])(
  'is vetoed by a throw in %s',
  async (name) => {
    const veto = new Error('veto');
    on = { [name]: () => Promise.reject(veto) };
    const note = Note.build();
    await unitOfWork(async () => expect(await failureOf(note.save())).toBe(veto));
    expect([await Note.count(), note.isNewRecord, calls.includes('afterCommit')]).toEqual([0, true, false]);
  },
);

it('keeps the children when a delete is vetoed at its end', async () => {
  const note = await Note.create({ revisions: [Revision.build()] });
  on = { afterDelete: () => Promise.reject(new Error('veto')) };
  await expect(note.delete()).rejects.toThrow('veto');
  expect(await Revision.count()).toBe(1);
});

it('saves records that a hook attaches or creates', async () => {
  on = {
    beforeCreate: (note) => note.revisions.add(Revision.build()),
    afterCreate: (note) => Revision.create({ note }),
  };
  await Note.create();
  expect(await Revision.count({ note: 1 })).toBe(2);
});

it('explains a hook that saves a child before its parent exists', async () => {
  on = { beforeCreate: (note) => Revision.create({ note }) };
  await expect(Note.create()).rejects.toThrow('move it to afterCreate');
});

it('runs afterCommit once for each record, when the outermost unit commits, and lets it save', async () => {
  await unitOfWork(async () => {
    await (await Note.create()).update({ text: 'again' });
    expect(calls).not.toContain('afterCommit');
  });
  expect(calls.filter((name) => name === 'afterCommit')).toHaveLength(1);
  on = { afterCommit: (note) => note.update({ text: 'published' }) };
  await Note.create();
  expect(await Note.count({ text: 'published' })).toBe(1);
});

it('tells global listeners of every class, after its own hook', async () => {
  onTestFinished(onRecord('afterCreate', (record) => calls.push(`listener ${record.constructor.name}`)));
  expect(await hooksOf(() => Note.create({ revisions: [Revision.build()] }))).toContain(
    'afterCreate listener Note afterSave listener Revision',
  );
  expect(() => onRecord('afterCreat' as any, () => {})).toThrow('Did you mean "afterCreate"?');
});
