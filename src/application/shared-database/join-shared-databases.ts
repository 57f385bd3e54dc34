import { existsSync } from 'node:fs';
import type { ConnectionSettings } from '../../database/config.js';
import type { Driver } from '../../database/drivers/driver.js';
import type { DatabaseLog } from '../../database/types.js';
import { invitationFile } from './channel.js';
import { GuestDriver } from './guest-driver.js';

interface Opener {
  open: (settings: ConnectionSettings, log: DatabaseLog | undefined) => Promise<Driver>;
}

/** Makes this process use those of `databases` that `railkeep dev` has open, whose folders are locked. */
export async function joinSharedDatabases(databases: readonly ConnectionSettings[]): Promise<void> {
  if (!databases.some(({ directory }) => existsSync(invitationFile(directory)))) return;
  // `connect` takes no driver, so the choice is made where an embedded database is opened.
  const opener: Opener = (await import('../../database/drivers/embedded-driver.js')).EmbeddedDriver;
  const openHere = opener.open;
  opener.open = async (settings, log) =>
    (await GuestDriver.join(settings.directory)) ?? openHere(settings, log);
}
