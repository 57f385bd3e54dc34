import { type ConnectionConfig, type ConnectionSettings, connectionSettings } from './config.js';
import { DriverDatabase } from './driver-database.js';
import type { Driver } from './drivers/driver.js';
import type { Database, DatabaseLog } from './types.js';

export interface OpenOptions {
  readonly log?: DatabaseLog | undefined;
}

type Joiner = (directory: string) => Promise<Driver | undefined>;

let join: Joiner | undefined;

/** Has this process ask `joiner` for an embedded database that another one has open, before opening it itself. */
export function joinEmbeddedThrough(joiner: Joiner): void {
  join = joiner;
}

/** Connects to the server at `config.url`, or else starts the embedded database. */
export async function openDatabase(config: ConnectionConfig, options: OpenOptions = {}): Promise<Database> {
  const settings = connectionSettings(config);
  const driver = await loadDriver(settings, options.log);
  try {
    // A wrong URL should fail the boot, not the first request.
    (await driver.acquire()).release(false);
  } catch (error) {
    await driver.close();
    throw error;
  }
  return new DriverDatabase(driver, settings.connectionTimeoutMs);
}

/** Imports only the driver that is needed: PGlite alone takes hundreds of megabytes. */
export async function loadDriver(
  settings: ConnectionSettings,
  log: DatabaseLog | undefined,
): Promise<Driver> {
  if (settings.url === undefined) {
    const joined = await join?.(settings.directory);
    if (joined) return joined;
    const { EmbeddedDriver } = await import('./drivers/embedded-driver.js');
    return EmbeddedDriver.open(settings, log);
  }
  const { ServerDriver } = await import('./drivers/server-driver.js');
  return new ServerDriver(settings.url, settings, log);
}
