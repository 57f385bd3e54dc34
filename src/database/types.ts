/** What one statement gave back. Rows are arrays, in the order of `columns`. */
export interface StatementResult {
  readonly rows: unknown[][];
  readonly columns: readonly string[];
  /** How many rows were returned or changed. */
  readonly rowCount: number;
}

/** Something that runs SQL: a database, or one transaction on it. */
export interface Executor {
  /** Runs one statement whose parameters are written `$1`, `$2` and so on. */
  execute(sql: string, parameters?: readonly unknown[]): Promise<StatementResult>;
  /** Runs any number of statements that take no parameters. */
  executeScript(sql: string): Promise<void>;
}

/** How far a transaction is shielded from the ones that run beside it. */
export type IsolationLevel = 'read committed' | 'repeatable read' | 'serializable';

export interface TransactionOptions {
  readonly isolation?: IsolationLevel | undefined;
  readonly readOnly?: boolean | undefined;
}

export interface Savepoint {
  /** Keeps what was done since the savepoint. Costs no round trip of its own. */
  release(): void;
  /** Undoes what was done since the savepoint, and makes a failed transaction usable again. */
  rollback(): Promise<void>;
}

/** Holds one connection until it ends. Statements run in the order given; once it has ended it refuses them. */
export interface Transaction extends Executor {
  /** The error that aborted the transaction, until a savepoint is rolled back. */
  readonly failure: Error | undefined;
  savepoint(): Promise<Savepoint>;
  /** Rejects unless the work is really committed, as after a swallowed error. */
  commit(): Promise<void>;
  /** Never rejects: a connection that cannot roll back is discarded. */
  rollback(): Promise<void>;
}

/** One PostgreSQL database, on a server or embedded. */
export interface Database extends Executor {
  /** An embedded database has one connection, so an open transaction makes all other work wait. */
  readonly embedded: boolean;
  begin(options?: TransactionOptions): Promise<Transaction>;
  /**
   * Lends one connection, with no statement time-out, for maintenance. Its settings, locks and temporary
   * tables end when `work` does.
   */
  withConnection<T>(work: (connection: DedicatedConnection) => Promise<T>): Promise<T>;
  /** Lets running work finish, for as long as `connectionTimeoutMs`, then disconnects. */
  close(): Promise<void>;
}

/** One connection, kept for a series of statements and transactions that depend on its state. */
export interface DedicatedConnection extends Executor {
  begin(options?: TransactionOptions): Promise<Transaction>;
}

/** Where a database reports on itself. A pino logger fits. */
export interface DatabaseLog {
  info(details: object, message: string): void;
  warn(details: object, message: string): void;
  error(details: object, message: string): void;
}
