import { expect, onTestFinished, test, vi } from 'vitest';
import { EndOfTurn } from '../../src/http/end-of-turn.js';

function waiters() {
  const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
  onTestFinished(() => clock.mockRestore());
  const turn = new EndOfTurn();
  const sent: string[] = [];
  return { clock, sent, wait: (name: string) => turn.wait().then(() => sent.push(name)) };
}

const microtasks = () => new Promise((resolve) => process.nextTick(resolve));

test('responses wait for the end of the turn, and keep their order', async () => {
  const { sent, wait } = waiters();
  const both = Promise.all([wait('first'), wait('second')]);
  await microtasks();
  expect(sent).toEqual([]);
  await both;
  await wait('third');
  expect(sent).toEqual(['first', 'second', 'third']);
});

test('a long turn does not hold them back', async () => {
  const { clock, sent, wait } = waiters();
  void wait('first');
  clock.mockReturnValue(2);
  void wait('second');
  const third = wait('third');
  await microtasks();
  expect(sent).toEqual(['first', 'second']);
  await third;
});
