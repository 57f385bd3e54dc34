import type { Socket } from 'node:net';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import type { WireValue } from '../../database/drivers/driver.js';
import * as errors from '../../database/errors.js';
import type { StatementResult } from '../../database/types.js';

/** How to reach the process that has a database open. Only the database's owner can read it. */
export interface Invitation {
  readonly socket: string;
  readonly token: string;
}

export const invitationFile = (directory: string): string => join(directory, 'shared.json');

/** A `loan` is the id of the call that acquired the connection. */
export type Call =
  | { readonly action: 'acquire' }
  | {
      readonly action: 'execute';
      readonly loan: number;
      readonly sql: string;
      readonly parameters: WireValue[];
    }
  | { readonly action: 'executeScript'; readonly loan: number; readonly sql: string }
  | { readonly action: 'release'; readonly loan: number; readonly dirty: boolean };

export interface Reply {
  readonly id: number;
  readonly result?: StatementResult | undefined;
  readonly inTransaction?: boolean;
  readonly error?: PackedError;
}

interface PackedError {
  readonly name: string;
  readonly message: string;
  readonly cause?: PackedError | undefined;
}

const LENGTH_BYTES = 4;

export function send(socket: Socket, message: unknown): void {
  const body = serialize(message);
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32BE(body.length);
  if (socket.writable) socket.write(Buffer.concat([length, body]));
}

export function receive<Message>(socket: Socket, listener: (message: Message) => void): void {
  let length: number | undefined;
  const drain = (): void => {
    for (let bytes: Buffer | null; (bytes = socket.read(length ?? LENGTH_BYTES)) !== null;) {
      // A stream that has ended gives what is left, however little.
      if (bytes.length < (length ?? LENGTH_BYTES)) return;
      if (length !== undefined) listener(deserialize(bytes));
      length = length === undefined ? bytes.readUInt32BE() : undefined;
    }
  };
  socket.on('readable', drain);
  drain();
}

/** An error with its own properties, which `serialize` would drop. */
export function packError(error: Error): PackedError {
  const cause = error.cause instanceof Error ? packError(error.cause) : undefined;
  return { ...Object.fromEntries(Object.entries(error)), name: error.name, message: error.message, cause };
}

export function unpackError({ cause, ...fields }: PackedError): Error {
  const Type = Object.values(errors).find(({ name }) => name === fields.name) ?? Error;
  return Object.assign(new Type(fields.message, cause && { cause: unpackError(cause) }), fields);
}
