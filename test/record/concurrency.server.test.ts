import {
  DatabaseError,
  DeadlockError,
  retry,
  SerializationError,
  StaleRecordError,
  TransactionConflictError,
  unitOfWork,
  ValidationError,
} from 'railkeep';
import { expect, it } from 'vitest';
import { failureOf, signal, useModels } from '../support/records.js';
import { createLink, Link, MODELS, User } from './bookmarks.js';

useModels(MODELS, { poolSize: 5 });

const times = <T>(count: number, run: (n: number) => Promise<T>) =>
  Promise.allSettled(Array.from({ length: count }, (_, n) => run(n)));
const reasons = (results: PromiseSettledResult<unknown>[]) =>
  results.flatMap((result) => (result.status === 'rejected' ? [result.reason] : []));

/** Lets each of two units go on only once both have come this far. */
function meeting() {
  const both = signal();
  let arrived = 0;
  return () => (++arrived >= 2 && both.fire(), both.fired);
}

it('gives one of 50 edits of a versioned row the win', async () => {
  await createLink();
  const copies = await Promise.all(Array.from({ length: 50 }, () => Link.find(1)));
  const losses = reasons(await times(50, (n) => copies[n]!.update({ title: `Edit ${n}` })));
  expect([losses.length, new Set(losses.map((error) => error.constructor))]).toEqual([
    49,
    new Set([StaleRecordError]),
  ]);
});

it('gives the loser of a race for a unique value the same field error, in a unit that goes on', async () => {
  const winner = signal();
  const first = unitOfWork(async () => {
    await User.create({ username: 'ada' });
    winner.fire();
    await blocked.fired;
  });
  const blocked = signal();
  await winner.fired;
  const late = User.build({ username: 'ada' });
  Object.assign(late, { beforeCreate: blocked.fire });
  await unitOfWork(async () => {
    await User.create({ username: 'before' });
    const error = await failureOf(late.save());
    expect([error.constructor, error.cause.code]).toEqual([ValidationError, 'E_UNIQUE_VIOLATION']);
    expect(late.errors.messages).toEqual(['Username is already taken']);
    await late.update({ username: 'mended' });
  });
  await first;
  expect(await User.count()).toBe(3);
});

it('loses no update under a row lock, though the unit had read the record before', async () => {
  await createLink();
  const results = await times(20, () =>
    unitOfWork(async () => {
      await Link.find(1);
      const link = await Link.query().lock().find(1);
      await link.update({ votes: link.votes + 1 });
    }),
  );
  expect([reasons(results), (await Link.find(1)).votes]).toEqual([[], 20]);
});

it('skips or fails on a locked row when told to', async () => {
  await createLink();
  await createLink();
  await unitOfWork(async () => {
    await Link.query().lock().find(1);
    const beside = (ifLocked) =>
      unitOfWork(() => Link.query().lock({ ifLocked }).pluck('id'), { independent: true });
    expect(await beside('skip')).toEqual([2]);
    await expect(beside('fail')).rejects.toThrow(DatabaseError);
  });
});

it('does not deadlock a pool of 5 with 100 nested units', async () => {
  const results = await times(100, (n) =>
    unitOfWork(async () => {
      await User.create({ username: `outer ${n}` });
      await unitOfWork(async () =>
        User.create({ username: `inner ${n} of ${await User.count({ username: `outer ${n}` })}` }),
      );
    }),
  );
  expect([reasons(results), await User.query().where('username', 'endsWith', 'of 1').count()]).toEqual([
    [],
    100,
  ]);
});

async function retried(work: (n: number) => Promise<unknown>) {
  const failures: unknown[] = [];
  const attempts = retry().times(5).on(TransactionConflictError);
  const results = await times(2, (n) =>
    attempts.run(() => work(n).catch((error) => (failures.push(error), Promise.reject(error)))),
  );
  expect(reasons(results)).toEqual([]);
  return failures;
}

it('retries a serialization failure', async () => {
  const meet = meeting();
  const claimNext = async (n: number) => {
    const count = await User.count();
    await meet();
    await User.create({ username: `u${n}`, email: `${count}@example.com` });
  };
  expect(
    (await retried((n) => unitOfWork(() => claimNext(n), { isolation: 'serializable' })))[0],
  ).toBeInstanceOf(SerializationError);
  expect(await User.query().orderBy('email').pluck('email')).toEqual(['0@example.com', '1@example.com']);
});

it('retries a deadlock', async () => {
  await createLink();
  await createLink();
  const meet = meeting();
  const lockBoth = async (n: number) => {
    await Link.query()
      .lock()
      .find(1 + n);
    await meet();
    await Link.query()
      .lock()
      .find(2 - n);
  };
  expect((await retried((n) => unitOfWork(() => lockBoth(n))))[0]).toBeInstanceOf(DeadlockError);
});
