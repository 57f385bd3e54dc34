// Finds or starts the PostgreSQL server that the tests and the benchmark run on.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import {
  chownSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

const DEBIAN_VERSIONS = '/usr/lib/postgresql';

function outputOf(command, ...args) {
  try {
    return execFileSync(command, args, { encoding: 'utf8', stdio: 'pipe' }).trim();
  } catch {
    return undefined;
  }
}

function findBinaries() {
  const versions = existsSync(DEBIAN_VERSIONS) ? readdirSync(DEBIAN_VERSIONS).sort((a, b) => b - a) : [];
  const folders = [
    ...(process.env.PATH ?? '').split(delimiter),
    outputOf('pg_config', '--bindir'),
    ...versions.map((version) => join(DEBIAN_VERSIONS, version, 'bin')),
  ];
  const extension = process.platform === 'win32' ? '.exe' : '';
  const has = (folder, name) => existsSync(join(folder, name + extension));
  return folders.find((folder) => folder && has(folder, 'initdb') && has(folder, 'pg_ctl'));
}

// PostgreSQL refuses to run as root.
function clusterOwner() {
  if (process.getuid?.() !== 0) return undefined;
  const user = outputOf('id', '-u', 'postgres') === undefined ? 'nobody' : 'postgres';
  return { uid: Number(outputOf('id', '-u', user)), gid: Number(outputOf('id', '-g', user)) };
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

async function startCluster(folder, run) {
  const password = randomBytes(16).toString('hex');
  writeFileSync(join(folder, 'password'), password);
  run('initdb', '-U', 'postgres', '--pwfile=password', '--auth=scram-sha-256', '-E', 'UTF8', '--no-sync');
  for (let attempt = 1; ; attempt++) {
    const port = await freePort();
    const settings = [
      `port = ${port}`,
      "listen_addresses = '127.0.0.1'",
      "unix_socket_directories = ''",
      'max_connections = 200',
      'fsync = off',
      'full_page_writes = off',
      "lc_messages = 'C'",
    ];
    writeFileSync(join(folder, 'data', 'postgresql.auto.conf'), settings.join('\n'));
    try {
      run('pg_ctl', 'start', '--wait', '--log=server.log');
      return `postgres://postgres:${password}@127.0.0.1:${port}/postgres`;
    } catch (error) {
      // Something else may have taken the port in the meantime.
      if (attempt < 3) continue;
      console.error(readFileSync(join(folder, 'server.log'), 'utf8'));
      throw error;
    }
  }
}

/**
 * Calls `use` with DATABASE_URL, else with the URL of a throw-away cluster that is removed afterwards.
 * Gives the exit status that `use` gives, or 1 if there is no server to be had.
 */
export async function withPostgres(use) {
  const given = process.env.DATABASE_URL?.trim();
  return given ? use(given) : withCluster(use);
}

/** Like `withPostgres`, always on a throw-away cluster. `use` also gets a function that runs its programs. */
export async function withCluster(use) {
  const binaries = findBinaries();
  if (binaries === undefined) {
    console.error('Found no initdb and pg_ctl. Install the PostgreSQL server, or set DATABASE_URL.');
    return 1;
  }
  const owner = clusterOwner();
  const folder = mkdtempSync(join(tmpdir(), 'railkeep-postgres-'));
  // The plain C locale would change the case of ASCII letters only.
  const locale = process.platform === 'darwin' ? 'en_US.UTF-8' : 'C.UTF-8';
  const env = { ...process.env, PGDATA: join(folder, 'data'), LC_ALL: locale };
  const run = (name, ...args) =>
    execFileSync(join(binaries, name), args, { cwd: folder, env, stdio: 'pipe', ...owner });
  try {
    if (owner !== undefined) chownSync(folder, owner.uid, owner.gid);
    return await use(await startCluster(folder, run), run);
  } finally {
    if (existsSync(join(folder, 'data', 'postmaster.pid'))) run('pg_ctl', 'stop', '--mode=immediate');
    rmSync(folder, { recursive: true, force: true });
  }
}
