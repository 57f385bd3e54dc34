import { suggest } from '../../support/suggest.js';
import { MigrationError } from '../errors.js';
import type { TableDefinition } from '../schema/definitions.js';
import { findColumn, labelOf, type ShapedTable } from '../schema/shapes.js';
import { call, reference, type Step } from './calls.js';

interface Hint {
  readonly text: string;
  readonly from: string;
  readonly to: string;
}

/** The steps for hints of the forms `old=new` and `table.old=new`. Tables come first. */
export function renameSteps(
  texts: readonly string[],
  built: readonly TableDefinition[],
  wanted: readonly ShapedTable[],
): Step[] {
  const hints = texts.map(parse);
  const builtByLabel = new Map(built.map((table) => [labelOf(table), table]));
  const successors = new Map(
    built.map((table) => [table, wanted.find(({ label }) => label === labelOf(table))]),
  );
  const steps: Step[] = [];
  for (const hint of hints) {
    const before = builtByLabel.get(hint.from);
    if (before === undefined) continue;
    const labels = [labelOf({ schema: before.schema, name: hint.to }), hint.to];
    const after = wanted.find(({ label }) => labels.includes(label) && label !== hint.from);
    if (after === undefined) {
      throw refusal(
        hint,
        `no model has a table "${hint.to}".${suggest(
          hint.to,
          wanted.map(({ label }) => label),
        )}`,
      );
    }
    if (builtByLabel.has(after.label)) throw refusal(hint, taken(after.label));
    successors.set(before, after);
    const [from, to] = [reference(before), reference(after)];
    steps.push({ up: call('renameTable', from, to), down: call('renameTable', to, from) });
  }
  const columnHints = hints.filter((hint) => !builtByLabel.has(hint.from));
  return [...steps, ...columnHints.map((hint) => columnStep(hint, successors))];
}

function parse(text: string): Hint {
  const [from = '', to = '', ...rest] = text.split('=').map((part) => part.trim());
  const hint = { text, from, to };
  if (from !== '' && to !== '' && rest.length === 0) return hint;
  throw refusal(hint, 'write it as table.old=new for a column, or old=new for a table.');
}

// A table that is being renamed too may go by either of its names.
function columnStep(hint: Hint, successors: Map<TableDefinition, ShapedTable | undefined>): Step {
  const known: string[] = [];
  for (const [before, after] of successors) {
    known.push(labelOf(before));
    if (after === undefined) continue;
    for (const { name: from } of before.columns) {
      known.push(`${after.label}.${from}`);
      if (![labelOf(before), after.label].some((label) => hint.from === `${label}.${from}`)) continue;
      const names = after.columns.map(({ name }) => name);
      const to = names.find((name) => hint.to === name || hint.to === `${after.label}.${name}`);
      if (to === undefined) {
        throw refusal(
          hint,
          `the model of "${after.label}" has no column "${hint.to}".${suggest(hint.to, names)}`,
        );
      }
      if (findColumn(before, to)) throw refusal(hint, taken(`${after.label}.${to}`));
      const on = reference(after);
      return { up: call('renameColumn', on, from, to), down: call('renameColumn', on, to, from) };
    }
  }
  throw refusal(hint, `the migrations build no table or column "${hint.from}".${suggest(hint.from, known)}`);
}

function taken(label: string): string {
  return `"${label}" exists already. Rename or drop that in a migration of its own first.`;
}

function refusal({ text }: Hint, reason: string): MigrationError {
  return new MigrationError(`Cannot use --rename ${text}: ${reason}`);
}
