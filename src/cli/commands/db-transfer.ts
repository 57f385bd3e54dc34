import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { loadMigrations } from '../../application/discover.js';
import { connectionSettings } from '../../database/config.js';
import { copyRows, tablesWithRows } from '../../database/copy-rows.js';
import { Migrator } from '../../database/migrations/migrator.js';
import { openDatabase } from '../../database/open-database.js';
import { chooseConnections, type DatabaseOption } from '../database-tools.js';
import { enterProject } from '../enter-project.js';
import { CommandError } from '../errors.js';
import { say, table } from '../output.js';

/** Copies a connection's embedded database to the server that it is now configured with. */
export async function transfer({ database: connection = 'default' }: DatabaseOption): Promise<void> {
  // Not as a guest: a server that went on writing to the folder would leave rows behind.
  const project = await enterProject();
  const config = chooseConnections(project, connection).get(connection)!;
  const { url, directory } = connectionSettings(config);
  if (url === undefined) {
    const setting = connection === 'default' ? 'DATABASE_URL' : `database.connections.${connection}.url`;
    throw new CommandError(`There is no server to copy to. Set ${setting} to a new, empty database.`);
  }
  if (!existsSync(join(directory, 'data'))) {
    throw new CommandError(`There is no embedded database in ${directory}. Run this where its folder is.`);
  }
  const migrations = await loadMigrations(project);
  const target = await openDatabase(config);
  const source = await openDatabase({ directory }).catch(async (error: unknown) => {
    await target.close();
    throw error;
  });
  try {
    const status = await new Migrator(source, migrations, { connection }).status();
    const unsettled = status.find(({ state }) => state !== 'applied');
    if (unsettled !== undefined) {
      throw new CommandError(
        `In the embedded database the migration ${unsettled.name} is ${unsettled.state}, so the server would get ` +
          'other tables. Run "railkeep db status" and "railkeep db migrate" without the URL first.',
      );
    }
    const filled = await tablesWithRows(target);
    if (filled.length > 0) {
      throw new CommandError(
        `The server's database has rows in ${filled.join(', ')}, and nothing was changed. Use a new, empty database.`,
      );
    }
    await new Migrator(target, migrations, { connection }).migrate();
    const counts = await copyRows(source, target);
    say(table([...counts].map(([name, count]) => [name, `${count} ${count === 1 ? 'row' : 'rows'}`])));
    say(`Copied to the server. The embedded database in ${directory} is as it was.`);
  } finally {
    await Promise.all([source.close(), target.close()]);
  }
}
