import { distance } from 'fastest-levenshtein';
import { DataLossError } from '../errors.js';
import { findColumn, type ShapedColumn, type ShapedTable } from '../schema/shapes.js';
import type { Differences } from './differences.js';

/** Fails if any table or column would be dropped, and names the hints that would rename it instead. */
export function refuseDrops({ created, dropped, kept }: Differences): void {
  const newTables = new Set(created);
  const lines = dropped.map((table) => {
    const heir = takeBest(newTables, (other) => tableLikeness(table, other));
    return line(`table "${table.label}"`, heir && `${table.label}=${heir.label}`);
  });
  for (const { after, addedColumns, droppedColumns } of kept) {
    const newColumns = new Set(addedColumns);
    for (const column of droppedColumns) {
      const label = `${after.label}.${column.name}`;
      const heir = takeBest(newColumns, (other) => columnLikeness(column, other));
      lines.push(line(`column "${label}"`, heir && `${label}=${heir.name}`));
    }
  }
  if (lines.length === 0) return;
  throw new DataLossError(
    `The models no longer have these, so the migration would drop them and their data:\n${lines.join('\n')}\n` +
      'Nothing was written. Use --rename for what was renamed, and --allow-drop to drop the rest.',
  );
}

function line(subject: string, hint: string | undefined): string {
  return hint === undefined ? `  ${subject}` : `  ${subject} (if it was renamed: --rename ${hint})`;
}

/** Removes and gives the candidate with the highest score, if any scores above 0. */
function takeBest<T>(candidates: Set<T>, score: (candidate: T) => number): T | undefined {
  const [best] = [...candidates].filter((each) => score(each) > 0).sort((a, b) => score(b) - score(a));
  if (best !== undefined) candidates.delete(best);
  return best;
}

function tableLikeness(old: ShapedTable, now: ShapedTable): number {
  const shared = old.columns.filter(({ name }) => findColumn(now, name)).length;
  return shared / Math.max(old.columns.length, now.columns.length) - 0.49;
}

function columnLikeness(old: ShapedColumn, now: ShapedColumn): number {
  const family = ({ canonical }: ShapedColumn): string =>
    canonical.type.replace(/\(.*/, '').replace('varchar', 'text');
  const spelling = 1 - distance(old.name, now.name) / Math.max(old.name.length, now.name.length);
  return (family(old) === family(now) ? 1 : 0) + spelling - 0.5;
}
