import { mkdir, readdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { readSchema } from '../../database/schema/read-schema.js';
import { labelOf } from '../../database/schema/shapes.js';
import { chooseConnections, type DatabaseOption, loadTables, withDatabases } from '../database-tools.js';
import { enterProjectAsGuest } from '../enter-project.js';
import { readEnumTypes } from '../introspect/column-types.js';
import { fileNameOf } from '../introspect/model-draft.js';
import { planModels } from '../introspect/plan-models.js';
import { printModel } from '../introspect/print-model.js';
import { say, warn } from '../output.js';

export async function introspect({ database: connection = 'default' }: DatabaseOption): Promise<void> {
  const project = await enterProjectAsGuest({ built: false });
  chooseConnections(project, connection);
  const mapped = new Set((await loadTables(project)).get(connection)?.map(labelOf));
  const { tables, enums } = await withDatabases(project, async (databases) => {
    const database = databases.primary(connection);
    return { tables: await readSchema(database), enums: await readEnumTypes(database) };
  });
  const unmapped = tables.filter(
    (table) => !mapped.has(labelOf(table)) && !table.name.startsWith('railkeep_'),
  );
  if (tables.length === 0)
    return say('The database has no tables. Set DATABASE_URL to the one that you mean.');

  const folder = `${project.source}/models`;
  await mkdir(join(project.root, folder), { recursive: true });
  const { models, notes } = planModels(unmapped, enums, await readdir(join(project.root, folder)));
  const options = { connection, pluralizeTables: project.config.database?.pluralizeTables ?? true };
  for (const model of models) {
    const file = `${folder}/${fileNameOf(model.name)}`;
    await writeFile(join(project.root, file), printModel(model, options), { flag: 'wx' });
    say(`Wrote ${file}`);
  }
  notes.forEach(warn);
  if (models.length === 0) say('No table needs a new model. Nothing was written.');
}
