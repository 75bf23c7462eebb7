// Android cannot read a row of more than 2 MB, and a write has a record's values up to three times.
// So a long `body` or `details` is moved to anneal_pieces, and its cell in the queue is NULL.
// SQLite does the cutting, which also works for a row that could not be read whole.
import type { OpenDatabase } from '../../io/sqlite/access';

/** In characters, of up to four bytes each. */
export const LONGEST_CELL = 200000;

export type LongColumn = 'body' | 'details';

/** `rows` is SQL that chooses among the rows of anneal_queue. */
export function cutLongCells(database: OpenDatabase, rows: string, ...values: string[]): void {
  for (const column of ['body', 'details']) {
    const longCells = database.run(
      `SELECT position, length(${column}) FROM anneal_queue ` +
        `WHERE ${rows} AND length(${column}) > ${LONGEST_CELL}`,
      ...values,
    );
    for (const [position, length] of longCells) {
      const isRow = `position = ${Number(position)}`;
      for (let start = 1; start <= Number(length); start += LONGEST_CELL) {
        database.run(
          'INSERT INTO anneal_pieces (position, column_name, start, piece) ' +
            `SELECT position, '${column}', ${start}, substr(${column}, ${start}, ${LONGEST_CELL}) ` +
            `FROM anneal_queue WHERE ${isRow}`,
        );
      }
      database.run(`UPDATE anneal_queue SET ${column} = NULL WHERE ${isRow}`);
    }
  }
}

export function joinPieces(database: OpenDatabase, position: number, column: LongColumn): string {
  const pieces = database.run(
    `SELECT piece FROM anneal_pieces WHERE position = ${position} AND column_name = ? ORDER BY start`,
    column,
  );
  return pieces.map(([piece]) => piece).join('');
}

export function deletePieces(database: OpenDatabase, position: number): void {
  database.run(`DELETE FROM anneal_pieces WHERE position = ${position}`);
}
