import { Command, InvalidArgumentError } from 'commander';
import { addGenerators } from './generate/add-generators.js';
import { OWN_FOLDER, readManifest } from './own-package.js';

// Each command is imported when it runs, so that none pays for another's dependencies.
const database = () => import('./commands/db.js');

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function positiveCount(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number above 0.');
}

/** Every command, argument and flag of `railkeep`. */
export function createProgram(): Command {
  const program = new Command('railkeep')
    .description('Create, run and maintain a Railkeep application.')
    .version(readManifest(OWN_FOLDER).version)
    .enablePositionalOptions()
    .showHelpAfterError('Add --help to see how it is used.');

  program
    .command('new')
    .description('write a new application')
    .argument('<dir>', 'a new or empty folder')
    .option('--from <spec>', 'where Railkeep comes from, as npm names it (default: this copy)')
    .option('--no-install', 'do not run npm install')
    .action(async (folder, options) => (await import('./commands/new.js')).createApp(folder, options));
  program
    .command('dev')
    .description('serve the application, and reload it as you edit')
    .option('--allow-host <name>', 'also answer to this host name, as for a tunnel (repeatable)', collect)
    .action(async (options) => (await import('./commands/dev.js')).dev(options));
  program
    .command('check')
    .description('find mistakes in the code, the templates, the services and the migrations')
    .action(async () => (await import('./commands/check.js')).check());
  program
    .command('build')
    .description('check types and compile to build/')
    .action(async () => (await import('./commands/build.js')).build());
  program
    .command('start')
    .description('serve the built application, in production mode')
    .action(async () => (await import('./commands/start.js')).start());
  program
    .command('routes')
    .description('list every route with its action')
    .action(async () => (await import('./commands/routes.js')).routes());
  program
    .command('console')
    .description("open a prompt with the application's classes")
    .action(async () => (await import('./commands/console.js')).openConsole());
  program
    .command('run')
    .description('run a script with the application booted')
    .argument('<file>', 'a TypeScript or JavaScript file')
    .argument('[args...]', 'passed to the script')
    .passThroughOptions()
    .action(async (file, args) => (await import('./commands/run.js')).run(file, args));

  addGenerators(program.command('generate').alias('g').description('write code, with its tests'));
  addDatabaseCommands(program.command('db').description('migrate, seed and inspect the databases'));
  return program;
}

function addDatabaseCommands(db: Command): void {
  const command = (name: string, description: string, otherwise: 'all' | 'default'): Command =>
    db
      .command(name)
      .description(description)
      .option(
        '--database <name>',
        `the connection to work on (default: ${otherwise === 'all' ? 'all' : '"default"'})`,
      );

  command('generate', 'write the migration from the existing ones to the models', 'all')
    .argument('<name...>', 'what it does, such as add-notes-to-links')
    .option('--rename <old=new>', 'rename a table, or with table.old=new a column (repeatable)', collect)
    .option('--allow-drop', 'drop the tables and columns that the models no longer have')
    .option('--empty', 'write a blank migration to fill in by hand')
    .action(async (words, options) => (await import('./commands/db-generate.js')).generate(words, options));
  command('migrate', 'apply the pending migrations', 'all').action(async (options) =>
    (await database()).migrate(options),
  );
  command('rollback', 'undo the last migration', 'default')
    .option('--steps <count>', 'how many to undo', positiveCount, 1)
    .action(async (options) => (await database()).rollback(options));
  command('status', 'list applied and pending migrations', 'all').action(async (options) =>
    (await database()).status(options),
  );
  command('seed', 'run seed.ts in one unit of work', 'default').action(async (options) =>
    (await import('./commands/db-seed.js')).seed(options),
  );
  command('verify', 'check that the database has what the models need', 'all').action(async (options) =>
    (await database()).verify(options),
  );
  command('script', "print the SQL that creates the models' tables", 'default')
    .option('--drop', 'print the SQL that drops them')
    .action(async (options) => (await database()).script(options));
  command('transfer', 'copy the embedded database to the server at its URL', 'default').action(
    async (options) => (await import('./commands/db-transfer.js')).transfer(options),
  );
  command('introspect', 'write models for the tables of an existing database', 'default').action(
    async (options) => (await import('./commands/db-introspect.js')).introspect(options),
  );
}
