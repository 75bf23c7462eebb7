// The tables that offline endpoints keep beside the app's own, and the SQL on them.
// Apps have data in this format (docs/offline-reference.md), so it can be added to but never changed.
//
// No statement here can break a constraint, which would end the app on iOS. Every value is bound
// as text, as Android would do anyway.
import { type Id, isPlainObject, type PlainData } from '../../core';
import type { OpenDatabase } from '../../io/sqlite/access';
import { copiesNameOf } from '../../io/io-core';
import { cutLongCells, deletePieces, joinPieces, LONGEST_CELL } from './long-cells';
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
  'CREATE TABLE IF NOT EXISTS anneal_pieces ' +
    '(position INTEGER, column_name TEXT, start INTEGER, piece TEXT)',
  'CREATE INDEX IF NOT EXISTS anneal_pieces_position ON anneal_pieces (position)',
  'CREATE TABLE IF NOT EXISTS anneal_state ' +
    '(table_name TEXT, name TEXT, value TEXT, PRIMARY KEY (table_name, name))',
  'CREATE TABLE IF NOT EXISTS anneal_unchecked ' +
    '(table_name TEXT, pull TEXT, record_id TEXT, PRIMARY KEY (table_name, pull, record_id))',
];

/** SQLite 3.9 takes 999 values in a statement. */
const IDS_AT_ONCE = 300;

function batchesOf(ids: readonly Id[]): string[][] {
  const count = Math.ceil(ids.length / IDS_AT_ONCE);
  return Array.from({ length: count }, (_, index) =>
    ids.slice(index * IDS_AT_ONCE, (index + 1) * IDS_AT_ONCE).map((id) => JSON.stringify(id)),
  );
}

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

  /** The same tables, as another endpoint of this database sees them. */
  of(name: string): Tables {
    return new Tables(this.database, name);
  }

  /** The app's tables that have writes waiting. */
  namesInQueue(): string[] {
    return this.database.run('SELECT DISTINCT table_name FROM anneal_queue').flat() as string[];
  }

  readWrites(): Write[] {
    // An earlier release has stored cells of any length.
    cutLongCells(this.database, `table_name = ? AND format = ${FORMAT}`, this.name);
    const rows = this.database.run(
      'SELECT position, format, record_id, action, idempotency_key, body, details ' +
        'FROM anneal_queue WHERE table_name = ? ORDER BY position',
      this.name,
    );
    return rows.map(([position, format, id, action, key, body, details]) =>
      writeOf([
        position,
        format,
        id,
        action,
        key,
        body ?? joinPieces(this.database, Number(position), 'body'),
        details ?? joinPieces(this.database, Number(position), 'details'),
      ]),
    );
  }

  /** Gives the new write's position, which is higher than `after` and than any that was used. */
  insertWrite(draft: Draft, after: number): number {
    const used = "coalesce((SELECT seq FROM sqlite_sequence WHERE name = 'anneal_queue'), 0)";
    const cells = cellsOf(draft);
    this.database.run(
      'INSERT INTO anneal_queue ' +
        '(position, format, table_name, record_id, action, idempotency_key, body, details) ' +
        `VALUES (max(${used}, (SELECT coalesce(max(position), 0) FROM anneal_queue), ${after}) + 1, ` +
        `${FORMAT}, ?, ?, ?, nullif(?, ''), ?, ?)`,
      this.name,
      ...cells,
    );
    const position = Number(this.database.run('SELECT last_insert_rowid()')[0][0]);
    this.keepReadable(position, cells);
    return position;
  }

  updateWrite(position: number, write: Draft): void {
    const cells = cellsOf(write);
    deletePieces(this.database, position);
    this.database.run(
      "UPDATE anneal_queue SET record_id = ?, action = ?, idempotency_key = nullif(?, ''), " +
        'body = ?, details = ? WHERE position = ?',
      ...cells,
      `${position}`,
    );
    this.keepReadable(position, cells);
  }

  deleteWrite(position: number): void {
    deletePieces(this.database, position);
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

  /** `null` is for a record that was given up before the server had it. */
  noteServerId(temporaryId: Id, id: Id | null): void {
    this.database.run(
      'INSERT OR REPLACE INTO anneal_ids (temporary_id, table_name, server_id) VALUES (?, ?, ?)',
      `${temporaryId}`,
      this.name,
      JSON.stringify(id),
    );
  }

  /** What became of a temporary id, in any table of this database. */
  serverIdOf(temporaryId: Id): Id | null | undefined {
    const [row] = this.database.run(
      'SELECT server_id FROM anneal_ids WHERE temporary_id = ?',
      `${temporaryId}`,
    );
    return row && JSON.parse(row[0] as string);
  }

  temporaryIds(): string[] {
    const query = 'SELECT temporary_id FROM anneal_ids WHERE table_name = ?';
    return this.database.run(query, this.name).flat() as string[];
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

  updatePostponed({ position }: PostponedChange, values: PlainData): void {
    const statement = 'UPDATE anneal_values SET row_values = ? WHERE position = ?';
    this.database.run(statement, JSON.stringify(values), `${position}`);
  }

  deletePostponed({ position }: PostponedChange): void {
    this.database.run('DELETE FROM anneal_values WHERE position = ?', `${position}`);
  }

  readState(name: string): unknown {
    const query = 'SELECT value FROM anneal_state WHERE table_name = ? AND name = ?';
    const [row] = this.database.run(query, this.name, name);
    return (row && JSON.parse(row[0] as string)) ?? undefined;
  }

  writeState(name: string, value: unknown): void {
    const statement = 'INSERT OR REPLACE INTO anneal_state VALUES (?, ?, ?)';
    this.database.run(statement, this.name, name, JSON.stringify(value ?? null));
  }

  /** The records that a pull has to ask the server about. */
  readUnchecked(pull: string): Id[] {
    const query = 'SELECT record_id FROM anneal_unchecked WHERE table_name = ? AND pull = ?';
    return this.database.run(query, this.name, pull).map(([id]) => JSON.parse(id as string));
  }

  addUnchecked(pull: string, ids: readonly Id[]): void {
    for (const batch of batchesOf(ids)) {
      this.database.run(
        `INSERT OR IGNORE INTO anneal_unchecked VALUES ${batch.map(() => '(?, ?, ?)')}`,
        ...batch.flatMap((id) => [this.name, pull, id]),
      );
    }
  }

  removeUnchecked(pull: string, ids: readonly Id[]): void {
    // 1 and "1" are one id.
    const spellings = ids.flatMap((id) =>
      `${Number(id)}` === `${id}` ? [Number(id), `${id}`] : id,
    );
    for (const batch of batchesOf(spellings)) {
      this.database.run(
        'DELETE FROM anneal_unchecked WHERE table_name = ? AND pull = ? ' +
          `AND record_id IN (${batch.map(() => '?')})`,
        this.name,
        pull,
        ...batch,
      );
    }
  }

  /** Empties the app's table, and forgets all that the other tables say about it. */
  clear(): void {
    this.database.run(
      'DELETE FROM anneal_pieces WHERE position IN ' +
        '(SELECT position FROM anneal_queue WHERE table_name = ?)',
      this.name,
    );
    const copies = copiesNameOf(this.name).replace(/"/g, '""');
    this.database.run(`DROP TABLE IF EXISTS "${copies}"`);
    for (const table of ['queue', 'ids', 'values', 'state', 'unchecked'])
      this.database.run(`DELETE FROM anneal_${table} WHERE table_name = ?`, this.name);
    const [found] = this.database.run(
      "SELECT name FROM sqlite_master WHERE type = 'table' AND lower(name) = ?",
      this.name,
    );
    if (found) this.database.run(`DELETE FROM "${this.name.replace(/"/g, '""')}"`);
  }

  private keepReadable(position: number, cells: string[]): void {
    const isLong = cells.some(({ length }) => length > LONGEST_CELL);
    if (isLong) cutLongCells(this.database, `position = ${position}`);
  }
}
