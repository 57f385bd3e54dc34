import type { Connection } from './driver.js';

/** The same connection, which calls `onRelease` once it has been given back. */
export function watchRelease(connection: Connection, onRelease: () => void): Connection {
  const release = connection.release.bind(connection);
  // Each loan is an object of its own, so this affects no other borrower.
  connection.release = (dirty) => {
    release(dirty);
    onRelease();
  };
  return connection;
}
