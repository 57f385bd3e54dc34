/** A table as plain data: what models ask for, and what a live database has. */
export interface TableDefinition {
  readonly schema?: string | undefined;
  readonly name: string;
  readonly columns: readonly ColumnDefinition[];
  /** Empty for a table with no key. */
  readonly primaryKey: readonly string[];
  readonly foreignKeys: readonly ForeignKeyDefinition[];
  readonly indexes: readonly IndexDefinition[];
  readonly checks: readonly CheckDefinition[];
}

export interface ColumnDefinition {
  readonly name: string;
  /** An SQL type, such as `varchar(200)`. */
  readonly type: string;
  readonly nullable: boolean;
  /** Whether the database numbers new rows itself. */
  readonly identity?: boolean | undefined;
  /** An SQL expression. */
  readonly default?: string | undefined;
  /** Whether a live database computes the column from others. */
  readonly generated?: boolean | undefined;
}

/** What happens to a row when the row that it refers to is deleted. */
export type ReferentialAction = 'no action' | 'restrict' | 'cascade' | 'set null';

export interface ForeignKeyDefinition {
  readonly name: string;
  readonly columns: readonly string[];
  readonly references: {
    readonly schema?: string | undefined;
    readonly table: string;
    readonly columns: readonly string[];
  };
  readonly onDelete: ReferentialAction;
}

export interface IndexDefinition {
  readonly name: string;
  readonly columns: readonly string[];
  readonly unique: boolean;
  /** The columns, out of `columns`, that are indexed in lower case. */
  readonly lowerCase?: readonly string[] | undefined;
  /** An SQL condition that makes the index partial. */
  readonly where?: string | undefined;
}

export interface CheckDefinition {
  readonly name: string;
  /** An SQL condition. */
  readonly expression: string;
}
