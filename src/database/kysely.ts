import type { CompiledQuery, DatabaseConnection, Driver, Kysely, QueryResult, RawBuilder } from 'kysely';
import { InvalidArgumentError } from '../support/errors.js';
import { loadKysely } from './load-kysely.js';
import type { Executor, StatementResult } from './types.js';

/** The rows of a result as objects, keyed by column. */
export function objectRows<Row>({ rows, columns }: StatementResult): Row[] {
  return rows.map((row) => Object.fromEntries(columns.map((name, index) => [name, row[index]])) as Row);
}

/** The text of a program's expression, whose parameters are added to `parameters`. */
export function compileExpression(expression: RawBuilder<unknown>, parameters: unknown[]): string {
  const { createQueryId, PostgresQueryCompiler, sql } = loadKysely();
  const compiler = Object.assign(new PostgresQueryCompiler(), {
    // What a dialect overrides. Here it numbers the parameters after those that the statement has already.
    getCurrentParameterPlaceholder(this: { numParameters: number }): string {
      return `$${parameters.length + this.numParameters}`;
    },
  });
  // Kysely puts a subquery in parentheses only when it is inside something.
  const compiled = compiler.compileQuery(sql`${expression}`.toOperationNode(), createQueryId());
  for (const parameter of compiled.parameters) parameters.push(parameter);
  return compiled.sql;
}

/** A program's whole statement, as text and parameters. */
export function compileStatement(statement: RawBuilder<unknown>): Pick<CompiledQuery, 'sql' | 'parameters'> {
  const { createQueryId, PostgresQueryCompiler } = loadKysely();
  return new PostgresQueryCompiler().compileQuery(statement.toOperationNode(), createQueryId());
}

/** A Kysely instance whose statements run on `executor`. */
export function createKysely<DB>(executor: Pick<Executor, 'execute'>): Kysely<DB> {
  const { Kysely, PostgresAdapter, PostgresIntrospector, PostgresQueryCompiler } = loadKysely();
  return new Kysely<DB>({
    dialect: {
      createDriver: () => driverFor(executor),
      createAdapter: () => new PostgresAdapter(),
      createQueryCompiler: () => new PostgresQueryCompiler(),
      createIntrospector: (kysely) => new PostgresIntrospector(kysely),
    },
  });
}

function driverFor(executor: Pick<Executor, 'execute'>): Driver {
  const connection: DatabaseConnection = {
    async executeQuery<Row>({ sql, parameters, query }: CompiledQuery): Promise<QueryResult<Row>> {
      const result = await executor.execute(sql, parameters);
      const rows = objectRows<Row>(result);
      return query.kind === 'SelectQueryNode' ? { rows } : { rows, numAffectedRows: BigInt(result.rowCount) };
    },
    streamQuery() {
      throw new InvalidArgumentError("Kysely's stream() is not available. Stream a model's query instead.");
    },
  };
  const nothing = async (): Promise<void> => {};
  const refuse = async (): Promise<void> => {
    throw new InvalidArgumentError(
      'Kysely cannot start a transaction of its own. Wrap the work in unitOfWork(async () => { … }): ' +
        "Kysely's statements join its transaction.",
    );
  };
  return {
    init: nothing,
    acquireConnection: async () => connection,
    releaseConnection: nothing,
    beginTransaction: refuse,
    commitTransaction: refuse,
    rollbackTransaction: refuse,
    destroy: nothing,
  };
}
