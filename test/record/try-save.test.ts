import { onRecord, ValidationError } from 'railkeep';
import { expect, it, onTestFinished } from 'vitest';
import { rowsOf, useModels } from '../support/records.js';
import { MODELS, Tag, User } from './bookmarks.js';

useModels(MODELS);

it('says whether the record was saved', async () => {
  const user = User.build({ username: '' });
  expect([await user.trySave(), user.errors.messages]).toEqual([false, ['Username is required']]);
  user.username = 'ada';
  expect([await user.trySave(), await User.count()]).toEqual([true, 1]);
});

it('gives false when the value is taken between the rule and the insert', async () => {
  onTestFinished(onRecord('beforeCreate', () => rowsOf("insert into tags (name) values ('ts')")));
  const tag = Tag.build({ name: 'ts' });
  expect([await tag.trySave(), tag.errors.messages]).toEqual([false, ['Name is already taken']]);
});

it("throws another record's error", async () => {
  onTestFinished(onRecord('afterCreate', () => User.create({ username: '' })));
  await expect(Tag.build({ name: 'ts' }).trySave()).rejects.toThrow(ValidationError);
});
