import type { Command } from 'commander';

const FIELDS = `
A field is name:type, and a string if the type is left out. Types: string, text, uuid, integer, bigint, float,
decimal, boolean, date, time, datetime, json, binary, enum and references.

  body:text?                   may be empty; also body:text:optional
  code:string:20:unique        a length, and no two alike
  price:decimal:10,2           precision and scale
  status:enum:draft,published  the choices
  editor:references:User       belongs to a model of another name`;

/** The subcommands of `railkeep generate`. */
export function addGenerators(generate: Command): void {
  const command = (name: string, description: string): Command =>
    generate
      .command(name)
      .description(description)
      .option('--force', 'replace files that exist')
      .action(async (...given: unknown[]) => {
        const { args, options } = invocationOf(given.at(-1) as Command);
        await (await import('./run-generator.js')).runGenerator(name, args, options);
      });
  const withFields = (parent: Command): Command =>
    parent
      .argument('<name>', 'the model, such as Post')
      .argument('[fields...]', 'such as title:string body:text? author:references')
      .addHelpText('after', FIELDS);

  withFields(command('scaffold', 'a model, its migration, and pages to list, show, create, edit and delete'));
  withFields(command('model', 'a model, its migration and its factory'));
  command('controller', 'a controller and its views')
    .argument('<name>', 'such as Pages')
    .argument('[actions...]', 'such as about contact (default: index)');
  command('component', 'a component and its template').argument('<name>', 'such as MenuBar');
  command('filter', 'a filter').argument('<name>', 'such as RequireAdmin');
  command('auth', 'users, with sign-up, login, logout and password reset');
}

const invocationOf = (command: Command) => ({
  args: command.args,
  options: command.opts<{ force?: boolean }>(),
});
