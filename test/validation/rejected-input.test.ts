import { expect, test } from 'vitest';
import { type ErrorList, ValidateNonEmpty, ValidateSelf } from '../../src/validation/index.js';
import {
  clearRejectedInput,
  hasRejectedInput,
  rejectedInputOf,
  rejectInput,
} from '../../src/validation/rejected-input.js';
import { messagesOf } from './helpers.js';

class Line {
  @ValidateNonEmpty() quantity?: number;
  due = new Date(0);

  @ValidateSelf()
  checkQuantity(errors: ErrorList) {
    if (this.quantity === undefined) errors.add('quantity', 'Quantity is unknown');
  }
}

function rejectedLine() {
  const line = new Line();
  rejectInput(line, 'quantity', '12,5', 'must be a whole number');
  return line;
}

test('rejected text is kept for showing again, and is the only error of its property', async () => {
  const line = rejectedLine();
  expect(await messagesOf(line)).toEqual(['Quantity must be a whole number']);
  expect(await messagesOf(line, { skip: () => true })).toEqual(['Quantity must be a whole number']);
  expect([rejectedInputOf(line, 'quantity'), hasRejectedInput(line)]).toEqual(['12,5', true]);
});

test('it lapses when code assigns another value', async () => {
  const line = rejectedLine();
  line.quantity = 3;
  expect(await messagesOf(line)).toEqual([]);
  expect([rejectedInputOf(line, 'quantity'), hasRejectedInput(line)]).toEqual([undefined, false]);
});

test('it stands when code assigns an equal value, also on a property with no rules', async () => {
  const line = Object.assign(new Line(), { quantity: 1 });
  rejectInput(line, 'due', 'soon', 'must be a date');
  line.due = new Date(0);
  expect(await messagesOf(line)).toEqual(['Due must be a date']);
});

test('a reader tells when a relation has changed', () => {
  const post = {};
  const tagIds = [1];
  rejectInput(post, 'tags', 'x', 'is not a choice', () => tagIds);
  expect(hasRejectedInput(post)).toBe(true);
  tagIds.push(2);
  expect(hasRejectedInput(post)).toBe(false);
});

test('it can be cleared for one property or for all', () => {
  const line = rejectedLine();
  rejectInput(line, 'due', 'soon', 'must be a date');
  clearRejectedInput(line, 'quantity');
  expect([rejectedInputOf(line, 'quantity'), rejectedInputOf(line, 'due')]).toEqual([undefined, 'soon']);
  clearRejectedInput(line);
  expect(hasRejectedInput(line)).toBe(false);
});
