import { NotConnectedError } from '../../record/errors.js';
import { unitOfWork, withDatabase } from '../../record/unit-of-work.js';
import { chooseConnections, type DatabaseOption } from '../database-tools.js';
import { enterProjectAsGuest } from '../enter-project.js';
import { CommandError } from '../errors.js';
import { say } from '../output.js';
import { withApplication } from '../with-application.js';

const SHAPE = '"export default async function seed() { ... }"';

export async function seed({ database = 'default' }: DatabaseOption): Promise<void> {
  const project = await enterProjectAsGuest();
  chooseConnections(project, database);
  const file = project.files.seed;
  if (file === undefined)
    throw new CommandError(`There is no ${project.source}/seed.ts. Write it, with ${SHAPE}.`);
  // Before any database is open, so that code outside the function cannot write outside the unit of work.
  const { default: fill } = await project.load(file).catch((cause: unknown) => {
    throw cause instanceof NotConnectedError ? wrongShape(file) : cause;
  });
  if (typeof fill !== 'function') throw wrongShape(file);
  await withApplication(project, [], (context) =>
    withDatabase(database, () => unitOfWork(() => fill(context), { replicas: false })),
  );
  say(`Ran ${file}.`);
}

const wrongShape = (file: string): CommandError =>
  new CommandError(`${file} must do all its work inside ${SHAPE}.`);
