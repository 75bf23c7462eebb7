// An open database. Every call and property read here crosses the bridge to native code.
import { type Sql, sql } from './sql';

export const isAndroid = (): boolean => Ti.Platform.osname === 'android';

export class Connection {
  /** How many times `define` has been called. */
  schemaChanges = 0;

  constructor(private readonly database: Titanium.Database.DB) {}

  /** Gives what `readRow` makes of each row of the result. It stops if that is `undefined`. */
  read<Row>(
    { text, values }: Sql,
    readRow: (result: Titanium.Database.ResultSet) => Row | undefined,
  ): Row[] {
    const { database } = this;
    const result =
      values.length > 0 ? database.execute(text, values as string[]) : database.execute(text);
    const rows: Row[] = [];
    if (!result) return rows;
    try {
      for (let hasRow = result.isValidRow(); hasRow; hasRow = result.next()) {
        const row = readRow(result);
        if (row === undefined) break;
        rows.push(row);
      }
      return rows;
    } finally {
      result.close();
    }
  }

  /** Gives the rows of the result, if there is one. */
  run(statement: Sql): unknown[][] {
    let fieldCount: number | undefined;
    return this.read(statement, (result) => {
      fieldCount ??= result.fieldCount;
      const row = [];
      for (let index = 0; index < fieldCount; index++) row.push(result.field(index) ?? null);
      return row;
    });
  }

  /** The first column of the first row, or `null`. */
  value(query: Sql): unknown {
    let value: unknown;
    this.read(query, (result) => {
      value = result.field(0);
      return undefined;
    });
    return value ?? null;
  }

  /** Runs a statement that creates or alters a table. */
  define(statement: Sql): void {
    this.schemaChanges++;
    this.run(statement);
  }

  /** Runs a write, and says how many rows it reached. */
  change(statement: Sql): number {
    this.run(statement);
    return this.database.rowsAffected;
  }

  transaction<Result>(work: () => Result): Result {
    this.run(sql`BEGIN`);
    try {
      const result = work();
      this.run(sql`COMMIT`);
      return result;
    } catch (error) {
      try {
        this.run(sql`ROLLBACK`);
      } catch {
        // After some errors, such as a full disk, SQLite has rolled back by itself.
      }
      throw error;
    }
  }

  close(): void {
    this.database.close();
  }
}
