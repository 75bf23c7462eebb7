// SQLite's locks between two connections to one file.
//
// On a phone, a transaction keeps other connections from writing, but they still read what was last
// committed. The driver has one lock for both. So a statement that this lock has stopped runs
// again on a read-only copy of the file.
import fs from 'node:fs';
import type { BoundStatement } from './sql-dialect';
import { openDatabase, query, type Rows, StepError } from './sqlite';

export const LOCKED = 'database is locked';

/** What a statement gives while another connection is in a transaction. */
export function queryBesideTransaction(location: string, statement: BoundStatement): Rows {
  const copy = `${location}.committed`;
  fs.copyFileSync(location, copy);
  const database = openDatabase(copy, { readOnly: true });
  try {
    return query(database, statement);
  } catch (error) {
    const isWrite = error instanceof StepError && error.message.includes('readonly');
    throw isWrite ? new StepError(LOCKED) : error;
  } finally {
    database.close();
    fs.rmSync(copy);
  }
}

/** Whether a statement that has left no transaction open needed the file to itself. */
export const commitsAChange = (sql: string): boolean =>
  /^\s*(INSERT|REPLACE|UPDATE|DELETE|COMMIT|END)\b/i.test(sql);
