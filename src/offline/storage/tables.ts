// The three tables that offline endpoints keep beside the app's own, and all SQL on them.
// Apps have data in this format (docs/offline.md), so it can be added to but never changed.
//
// No statement here can break a constraint, which would end the app on iOS. Every value is bound
// as text, as Android would do anyway.
import { type Id, isPlainObject, type PlainData } from '../../core';
import type { OpenDatabase } from '../../io/sqlite/access';
import type { Draft, Write } from './write';

const FORMAT = 1;
const ACTIONS = ['create', 'update', 'patch', 'destroy'];

const DEFINITIONS = [
  'CREATE TABLE IF NOT EXISTS anneal_queue (position INTEGER PRIMARY KEY AUTOINCREMENT, ' +
    'format INTEGER, table_name TEXT, record_id TEXT, action TEXT, idempotency_key TEXT, ' +
    'body TEXT, details TEXT)',
  'CREATE INDEX IF NOT EXISTS anneal_queue_record ON anneal_queue (record_id)',
  'CREATE TABLE IF NOT EXISTS anneal_ids ' +
    '(temporary_id TEXT PRIMARY KEY, table_name TEXT, server_id TEXT)',
  'CREATE TABLE IF NOT EXISTS anneal_values ' +
    '(position INTEGER PRIMARY KEY, table_name TEXT, record_id TEXT, row_values TEXT)',
];

/** A change to a row that waits until the record class is known. `null` deletes the row. */
export interface PostponedChange {
  readonly position: number;
  readonly id: Id;
  readonly values: PlainData | null;
}

function cellsOf(write: Draft & { position?: number }): string[] {
  const { id, action, idempotencyKey = '', body, ...details } = write;
  delete details.position;
  return [
    JSON.stringify(id),
    action,
    idempotencyKey,
    JSON.stringify(body),
    JSON.stringify(details),
  ];
}

function writeOf([position, format, id, action, key, body, details]: unknown[]): Write {
  const subject = `the write at position ${position} of anneal_queue`;
  if (Number(format) > FORMAT)
    throw new Error(`${subject} was stored by a newer version of ti-anneal. It was left as it is.`);
  try {
    const write: Write = {
      ...JSON.parse(details as string),
      position: Number(position),
      id: JSON.parse(id as string),
      action,
      idempotencyKey: key || undefined,
      body: JSON.parse(body as string),
    };
    const hasLists = Array.isArray(write.edited) && Array.isArray(write.references);
    const hasData = action === 'destroy' || [write.body, write.values].every(isPlainObject);
    if (!ACTIONS.includes(write.action) || !hasLists || !hasData) throw new Error('wrong shape');
    return write;
  } catch (error) {
    throw new Error(`${subject} is damaged (${(error as Error).message}). It was left as it is.`);
  }
}

export class Tables {
  /** `name` is the app's table, in lower case. */
  constructor(
    private readonly database: OpenDatabase,
    private readonly name: string,
  ) {}

  create(): void {
    for (const definition of DEFINITIONS) this.database.run(definition);
  }

  readWrites(): Write[] {
    const rows = this.database.run(
      'SELECT position, format, record_id, action, idempotency_key, body, details ' +
        'FROM anneal_queue WHERE table_name = ? ORDER BY position',
      this.name,
    );
    return rows.map(writeOf);
  }

  /** Gives the new write's position. */
  insertWrite(draft: Draft): number {
    this.database.run(
      'INSERT INTO anneal_queue ' +
        '(format, table_name, record_id, action, idempotency_key, body, details) ' +
        `VALUES (${FORMAT}, ?, ?, ?, nullif(?, ''), ?, ?)`,
      this.name,
      ...cellsOf(draft),
    );
    return Number(this.database.run('SELECT last_insert_rowid()')[0][0]);
  }

  updateWrite(position: number, write: Draft): void {
    this.database.run(
      "UPDATE anneal_queue SET record_id = ?, action = ?, idempotency_key = nullif(?, ''), " +
        'body = ?, details = ? WHERE position = ?',
      ...cellsOf(write),
      `${position}`,
    );
  }

  deleteWrite(position: number): void {
    this.database.run('DELETE FROM anneal_queue WHERE position = ?', `${position}`);
  }

  /** Whether any table of this database has a write for the record with this temporary id. */
  hasWriteFor(temporaryId: Id): boolean {
    const rows = this.database.run(
      'SELECT 1 FROM anneal_queue WHERE record_id IN (?, ?) LIMIT 1',
      `${temporaryId}`,
      `"${temporaryId}"`,
    );
    return rows.length > 0;
  }

  noteServerId(temporaryId: Id, id: Id): void {
    this.database.run(
      'INSERT OR REPLACE INTO anneal_ids (temporary_id, table_name, server_id) VALUES (?, ?, ?)',
      `${temporaryId}`,
      this.name,
      JSON.stringify(id),
    );
  }

  /** What became of a temporary id, in any table of this database. */
  serverIdOf(temporaryId: Id): Id | undefined {
    const [row] = this.database.run(
      'SELECT server_id FROM anneal_ids WHERE temporary_id = ?',
      `${temporaryId}`,
    );
    return row && JSON.parse(row[0] as string);
  }

  postpone(id: Id, values: PlainData | null): void {
    this.database.run(
      'INSERT INTO anneal_values (table_name, record_id, row_values) VALUES (?, ?, ?)',
      this.name,
      JSON.stringify(id),
      JSON.stringify(values),
    );
  }

  readPostponed(): PostponedChange[] {
    const rows = this.database.run(
      'SELECT position, record_id, row_values FROM anneal_values ' +
        'WHERE table_name = ? ORDER BY position',
      this.name,
    );
    return rows.map(([position, id, values]) => ({
      position: Number(position),
      id: JSON.parse(id as string),
      values: JSON.parse(values as string),
    }));
  }

  deletePostponed({ position }: PostponedChange): void {
    this.database.run('DELETE FROM anneal_values WHERE position = ?', `${position}`);
  }

  /** Empties the app's table, and forgets all that the three tables say about it. */
  clear(): void {
    for (const table of ['anneal_queue', 'anneal_ids', 'anneal_values'])
      this.database.run(`DELETE FROM ${table} WHERE table_name = ?`, this.name);
    const [found] = this.database.run(
      "SELECT name FROM sqlite_master WHERE type = 'table' AND lower(name) = ?",
      this.name,
    );
    if (found) this.database.run(`DELETE FROM "${this.name.replace(/"/g, '""')}"`);
  }
}
