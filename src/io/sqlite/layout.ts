// A table as the database defines it, whatever class reads it.
import type { Connection } from './connection';
import { bound, folded, quoted, raw, type Sql, sql } from './sql';
import { type Token, tokensOf } from './tokens';

export interface StoredColumn {
  readonly name: string;
  readonly type: string;
  /**
   * What SQLite turns values into: numbers into text, or text that looks like one into a number.
   */
  readonly affinity: 'text' | 'numeric' | 'real' | 'none';
  readonly isPrimary: boolean;
  /** Whether it is the INTEGER PRIMARY KEY, which takes nothing but integers. */
  readonly isRowId: boolean;
  readonly isNotNull: boolean;
  readonly hasDefault: boolean;
}

function affinityOf(type: string): StoredColumn['affinity'] {
  if (/INT/i.test(type)) return 'numeric';
  if (/CHAR|CLOB|TEXT/i.test(type)) return 'text';
  if (/^$|BLOB|^ANY$/i.test(type)) return 'none';
  return /REAL|FLOA|DOUB/i.test(type) ? 'real' : 'numeric';
}

export class Layout {
  readonly name: Sql;
  /** By folded name. There are none if the table does not exist. */
  readonly columns = new Map<string, StoredColumn>();
  /** Its CREATE statement. */
  readonly definition: Token[];
  /** Whether a write can set off a trigger or the check of a foreign key. */
  readonly hasSideEffects: boolean;

  constructor(
    db: Connection,
    readonly tableName: string,
  ) {
    this.name = quoted(tableName);
    const own = sql`FROM sqlite_master WHERE tbl_name = ${bound(tableName)} COLLATE NOCASE`;
    const [[definition, triggerCount, referenceCount]] = db.run(sql`SELECT
      (SELECT sql ${own} AND type IN ('table', 'view')),
      (SELECT count(*) ${own} AND type = 'trigger'),
      (SELECT count(*) FROM sqlite_master WHERE sql LIKE '%REFERENCES%')`);
    this.definition = tokensOf(String(definition ?? ''));
    this.hasSideEffects = !!triggerCount || (!!referenceCount && enforcesForeignKeys(db));

    const rows = db.run(sql`PRAGMA table_info(${this.name})`);
    const hasOneKey = rows.filter(([, , , , , primary]) => Number(primary) > 0).length === 1;
    for (const [, name, givenType, notNull, initial, primary] of rows) {
      const type = String(givenType ?? '');
      const isPrimary = Number(primary) > 0;
      this.columns.set(folded(String(name)), {
        name: String(name),
        type,
        affinity: affinityOf(type),
        isPrimary,
        isRowId: isPrimary && hasOneKey && /^integer$/i.test(type),
        isNotNull: Number(notNull) > 0,
        hasDefault: initial !== null,
      });
    }
  }

  get exists(): boolean {
    return this.columns.size > 0;
  }

  get isView(): boolean {
    return this.definition[1]?.word === 'VIEW';
  }

  /** Whether the definition has this keyword: outside its brackets or, by default, anywhere. */
  says(keyword: string, isOutside = false): boolean {
    return this.definition.some(({ word, depth }) => word === keyword && !(isOutside && depth > 0));
  }

  column(name: string): StoredColumn | undefined {
    return this.columns.get(folded(name));
  }
}

/** SQLite does so only if it was built to, or the connection has asked for it. */
export const enforcesForeignKeys = (db: Connection): boolean =>
  Number(db.value(sql`PRAGMA foreign_keys`)) === 1;

/** Runs a write of the kit's own, which is no edit, so that no trigger of the table hears of it. */
export function withoutTriggers(db: Connection, tableName: string, write: () => void): void {
  const triggers = db.run(sql`SELECT name, sql FROM sqlite_master
    WHERE type = 'trigger' AND tbl_name = ${bound(tableName)} COLLATE NOCASE`) as string[][];
  for (const [name] of triggers) db.run(sql`DROP TRIGGER ${quoted(name)}`);
  write();
  for (const [, definition] of triggers) db.run(raw(definition));
}
