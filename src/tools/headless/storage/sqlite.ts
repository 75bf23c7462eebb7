// Runs one statement on the SQLite driver, as a phone's SQLite would.
import fs from 'node:fs';
import type * as Sqlite from 'node-sqlite3-wasm';
import { type BoundStatement, INERT } from './sql-dialect';
import { sqliteDriver } from './sqlite-driver';

export interface Rows {
  readonly columns: string[];
  readonly rows: Sqlite.SQLiteValue[][];
}

/** The statement was valid, and failed as it ran: on a constraint, for example. */
export class StepError extends Error {}

type Statement = Sqlite.Statement & { _getColumnNames(): string[]; _step(): boolean };

const NO_SUCH_QUOTED_COLUMN = /^no such column: "(.*)" - should this be a string literal/s;

/** Puts in single quotes each text in double quotes that `isString` picks. */
function withStrings(sql: string, isString: (text: string) => boolean): string {
  return sql.replace(INERT, (token) => {
    if (!token.startsWith('"')) return token;
    const text = token.slice(1, -1).replaceAll('""', '"');
    return isString(text) ? `'${text.replaceAll("'", "''")}'` : token;
  });
}

/**
 * On a phone, text in double quotes is a string if no column has that name. The driver was built
 * without that rule, so each text that it complains about is rewritten.
 */
function prepare(database: Sqlite.Database, sql: string): Statement {
  try {
    return database.prepare(sql) as Statement;
  } catch (error) {
    const unknown = NO_SUCH_QUOTED_COLUMN.exec((error as Error).message)?.[1];
    if (unknown === undefined) throw error;
    // A plain INSERT can read no column, so one pass serves however many rows it has.
    const readsNoColumn = /^\s*(INSERT|REPLACE)\b/i.test(sql) && !/\bSELECT\b/i.test(sql);
    const rewritten = withStrings(sql, (text) => readsNoColumn || text === unknown);
    if (rewritten === sql) throw error;
    return prepare(database, rewritten);
  }
}

/** Where a database's header has its two format versions: 2 with a write-ahead log, else 1. */
const FORMAT_VERSIONS_AT = 18;

/** An app may ship a database that was saved in WAL mode, which the driver cannot open. */
export function leaveWalMode(location: string): void {
  if (!fs.existsSync(location)) return;
  const descriptor = fs.openSync(location, 'r+');
  const versions = Buffer.alloc(2);
  fs.readSync(descriptor, versions, 0, 2, FORMAT_VERSIONS_AT);
  if (versions[0] === 2) fs.writeSync(descriptor, versions.fill(1), 0, 2, FORMAT_VERSIONS_AT);
  fs.closeSync(descriptor);
}

export function openDatabase(location: string, options?: { readOnly: boolean }): Sqlite.Database {
  const { Database } = sqliteDriver();
  return new Database(location, options);
}

export function query(database: Sqlite.Database, { sql, values }: BoundStatement): Rows {
  const statement = prepare(database, sql);
  const columns = statement._getColumnNames();
  // The driver gives rows as objects, which would lose the order of columns and their repeats.
  statement._getColumnNames = () => Object.keys(columns);
  const step = statement._step.bind(statement);
  statement._step = () => {
    try {
      return step();
    } catch (error) {
      throw new StepError((error as Error).message);
    }
  };
  try {
    const rows = statement.all(values).map((row) => Object.values(row) as Sqlite.SQLiteValue[]);
    return { columns, rows };
  } finally {
    try {
      statement.finalize();
    } catch {
      // After a failed step, it only throws the same error again.
    }
  }
}
