// Numbered migrations. The table anneal_migrations has the number of the last that each table has
// had. A migration and its number are stored in one transaction, so if the app is killed half-way,
// the next launch starts that migration again on the rows as they were.
import { demand, isPlainObject } from '../../core';
import { messageOf } from '../errors';
import type { Model } from '../model';
import type { Connection } from './connection';
import { enforcesForeignKeys } from './layout';
import { type MigratingTable, Migrator } from './migrator';
import { bound, type Sql, sql } from './sql';

/** SQL, or a function that does its work at once. */
export type Migration = string | ((table: MigratingTable) => unknown);

/** By number, from 1 up. */
export type Migrations = { readonly [number: number]: Migration };

export type NumberedMigration = readonly [number: number, migration: Migration];

export const VERSIONS_TABLE = 'anneal_migrations';

/** In order. */
export function numbered(migrations: Migrations): NumberedMigration[] {
  const need = 'sqliteIO needs its migrations by number, as in { 1: ..., 2: ... }';
  demand(isPlainObject(migrations), need, migrations);
  const entries = Object.entries(migrations).map(([key, migration]): NumberedMigration => {
    demand(/^[1-9]\d{0,14}$/.test(key), need, key);
    const isMigration = typeof migration === 'string' || typeof migration === 'function';
    demand(isMigration, `sqliteIO needs SQL or a function as migration ${key}`, migration);
    return [Number(key), migration as Migration];
  });
  return entries.sort(([a], [b]) => a - b);
}

/** Whether it may change values or names. One that only makes an index does not. */
export const mayChangeRows = ([, migration]: NumberedMigration): boolean =>
  typeof migration !== 'string' || /\b(UPDATE|ALTER)\b/i.test(migration);

export const versionOf = (tableName: string): Sql =>
  sql`coalesce((SELECT version FROM anneal_migrations WHERE name = ${bound(tableName)}), 0)`;

function runOne(
  db: Connection,
  tableName: string,
  migrator: Migrator,
  [number, migration]: NumberedMigration,
): void {
  try {
    const result =
      typeof migration === 'string' ? migrator.execute(migration) : migration(migrator);
    if (typeof (result as Promise<unknown> | undefined)?.then === 'function')
      throw new Error('it gave a promise, but cannot wait inside its transaction.');
  } catch (cause) {
    const error = new Error(`migration ${number} failed, and was undone: ${messageOf(cause)}`);
    throw Object.assign(error, { cause });
  }
  db.run(
    sql`CREATE TABLE IF NOT EXISTS anneal_migrations (name TEXT PRIMARY KEY COLLATE NOCASE, version INTEGER NOT NULL)`,
  );
  db.run(sql`REPLACE INTO anneal_migrations VALUES (${bound(tableName)}, ${bound(number)})`);
}

export function migrate(
  db: Connection,
  tableName: string,
  Model: Model,
  pending: NumberedMigration[],
): void {
  const migrator = new Migrator(db, tableName, Model);
  // A new table gets all of them or none, so that a second try finds it new again.
  const transactions = migrator.isNew ? [pending] : pending.map((each) => [each]);
  // With foreign keys on, dropping a table to rebuild it would delete the rows that refer to it.
  const hadForeignKeys = enforcesForeignKeys(db);
  if (hadForeignKeys) db.run(sql`PRAGMA foreign_keys = OFF`);
  try {
    for (const migrations of transactions)
      db.transaction(() => migrations.forEach((each) => runOne(db, tableName, migrator, each)));
  } finally {
    if (hadForeignKeys) db.run(sql`PRAGMA foreign_keys = ON`);
  }
}
