import {
  type CompiledQuery,
  createQueryId,
  type DatabaseConnection,
  type Driver,
  Kysely,
  PostgresAdapter,
  PostgresIntrospector,
  PostgresQueryCompiler,
  type QueryResult,
  type RawBuilder,
  sql as tag,
} from 'kysely';
import { InvalidArgumentError } from '../support/errors.js';
import type { Executor, StatementResult } from './types.js';

/** The rows of a result as objects, keyed by column. */
export function objectRows<Row>({ rows, columns }: StatementResult): Row[] {
  return rows.map((row) => Object.fromEntries(columns.map((name, index) => [name, row[index]])) as Row);
}

/** Numbers its parameters after those of the statement that its SQL is to be part of. */
class PartCompiler extends PostgresQueryCompiler {
  constructor(private readonly earlier: number) {
    super();
  }

  protected override getCurrentParameterPlaceholder(): string {
    return `$${this.earlier + this.numParameters}`;
  }
}

/** The text of a program's expression, whose parameters are added to `parameters`. */
export function compileExpression(expression: RawBuilder<unknown>, parameters: unknown[]): string {
  // Kysely puts a subquery in parentheses only when it is inside something.
  const node = tag`${expression}`.toOperationNode();
  const compiled = new PartCompiler(parameters.length).compileQuery(node, createQueryId());
  for (const parameter of compiled.parameters) parameters.push(parameter);
  return compiled.sql;
}

/** A program's whole statement, as text and parameters. */
export function compileStatement(statement: RawBuilder<unknown>): Pick<CompiledQuery, 'sql' | 'parameters'> {
  return new PostgresQueryCompiler().compileQuery(statement.toOperationNode(), createQueryId());
}

/** A Kysely instance whose statements run on `executor`. */
export function createKysely<DB>(executor: Pick<Executor, 'execute'>): Kysely<DB> {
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
