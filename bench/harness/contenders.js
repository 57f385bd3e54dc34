import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const BENCH = fileURLToPath(new URL('..', import.meta.url));
export const ROOT = join(BENCH, '..');
export const PEER_BUILD = join(BENCH, 'build/apps');
/** Railkeep's command, from the stage. */
export const RAILKEEP = 'node_modules/railkeep/bin/railkeep.js';

/** A Railkeep application in a folder of the stage. */
export const railkeepApp = (folder) => ({
  folder,
  server: [`../${RAILKEEP}`, 'start'],
  fieldPrefix: 'link.',
});

const peer = (label, folder, more) => ({ label, folder: join(PEER_BUILD, folder), isPeer: true, ...more });

/** `server` is Node's arguments in `folder`; `records` is the module there that loads and saves. */
export const CONTENDERS = {
  bare: { label: 'bare', folder: 'bare', server: ['server.js'], records: 'records.js' },
  railkeep: { label: 'Railkeep', ...railkeepApp('railkeep'), records: 'build/scripts/records.js' },
  nest: peer('NestJS', 'nest', { server: ['main.js'], package: '@nestjs/core' }),
  adonis: peer('AdonisJS', 'adonis', { server: ['server.js'], package: '@adonisjs/core', leastNode: 24 }),
  drizzle: peer('Drizzle', 'orms', { records: 'drizzle.js', package: 'drizzle-orm' }),
  typeorm: peer('TypeORM', 'orms', { records: 'typeorm.js', package: 'typeorm' }),
  lucid: peer('Lucid', 'orms', { records: 'lucid.js', package: '@adonisjs/lucid', leastNode: 24 }),
  'mikro-orm': peer('MikroORM', 'orms', {
    records: 'mikro-orm.js',
    package: '@mikro-orm/core',
    leastNode: 22,
  }),
};

/** The chosen contenders that have a `server`, or `records`, and that run on the chosen Node. */
export function contendersWith(part, { contenders, node }) {
  return contenders
    .map((name) => ({ name, ...CONTENDERS[name] }))
    .filter((each) => each[part] !== undefined && node.major >= (each.leastNode ?? 0));
}
