/** A piece of SQL, with a value for each of its question marks. */
export interface Sql {
  readonly text: string;
  readonly values: readonly unknown[];
}

export const raw = (text: string, ...values: unknown[]): Sql => ({ text, values });

export const quoted = (name: string): Sql => raw(`"${name.replace(/"/g, '""')}"`);

export const joined = (parts: readonly Sql[], separator = ', '): Sql => ({
  text: parts.map(({ text }) => text).join(separator),
  values: parts.flatMap(({ values }) => values),
});

/** Only pieces of SQL can be put in, so no name or value reaches a statement as plain text. */
export const sql = (texts: TemplateStringsArray, ...parts: Sql[]): Sql => ({
  text: texts.reduce((text, next, index) => text + parts[index - 1].text + next),
  values: parts.flatMap(({ values }) => values),
});

/** Android binds every value as text and iOS every number as a double, so the SQL itself restores a number's type. */
export function bound(value: unknown): Sql {
  if (value == null) return raw('NULL');
  if (typeof value === 'string' && value.includes('\0'))
    throw new TypeError('SQLite would cut off text at its NUL character.');
  if (typeof value !== 'number') return raw('?', value);
  if (!Number.isFinite(value)) return raw('NULL');
  return Number.isSafeInteger(value) ? raw('(? + 0)', String(value)) : raw('(? + 0.0)', value);
}

export class Connection {
  constructor(private readonly database: Titanium.Database.DB) {}

  /** Gives the rows of the result, if there is one. */
  run({ text, values }: Sql): unknown[][] {
    const result =
      values.length > 0
        ? this.database.execute(text, values as string[])
        : this.database.execute(text);
    const rows: unknown[][] = [];
    if (!result) return rows;
    try {
      const { fieldCount } = result;
      for (let hasRow = result.isValidRow(); hasRow; hasRow = result.next()) {
        const row = [];
        for (let index = 0; index < fieldCount; index++) row.push(result.field(index) ?? null);
        rows.push(row);
      }
      return rows;
    } finally {
      result.close();
    }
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
}
