import { joinEmbeddedThrough } from '../../database/open-database.js';
import { GuestDriver } from './guest-driver.js';

/** Makes this process use the embedded databases that `railkeep dev` has open, whose folders are locked. */
export function joinSharedDatabases(): void {
  joinEmbeddedThrough((directory) => GuestDriver.join(directory));
}
