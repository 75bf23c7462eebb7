// One table of one database, from call to call.
//
// The app is free to change or delete the database between calls. So what is remembered of the
// table comes with the text of the schema that it was read from, and each call compares that text.
import { type SchemaSummary, schemaOf } from '../../core';
import type { Model } from '../model';
import { runAlloyMigrations } from './alloy-migrations';
import { Connection } from './connection';
import { type Copy, makeCopies } from './copies';
import { Layout } from './layout';
import {
  mayChangeRows,
  migrate,
  type NumberedMigration,
  VERSIONS_TABLE,
  versionOf,
} from './migrations';
import { copiesNameOf } from './names';
import { bound, type Sql, sql } from './sql';
import { createTable, declaredKeys, Table } from './table';

export interface StoreSettings {
  readonly database: string;
  readonly tableName: string;
  readonly file?: string;
  readonly keepOpen?: boolean;
  readonly migrations: NumberedMigration[];
}

interface Known {
  readonly schemaText: string;
  readonly version: number;
  /** SQL that is true while the schema and the version are these. */
  readonly isCurrent: Sql;
  layout?: Layout;
  readonly tables: WeakMap<SchemaSummary, Table>;
}

/** What a call is about to store: a class, and the keys of the JSON where they can vary. */
export interface Use {
  readonly Model: Model;
  readonly keys?: readonly string[];
}

/** The connections of `keepOpen`, by the name of the database. */
const keptOpen = new Map<string, Connection>();

export class Store {
  /** Gives the values outside the table that have to go through its migrations too. */
  getCopies?: (db: Connection) => Copy[];
  private known?: Known;
  private hasAskedAlloy = false;

  constructor(private readonly settings: StoreSettings) {}

  open<Result>(work: (db: Connection) => Result): Result {
    const { database, file, keepOpen } = this.settings;
    const db =
      (keepOpen && keptOpen.get(database)) ||
      new Connection(file ? Ti.Database.install(file, database) : Ti.Database.open(database));
    if (keepOpen) keptOpen.set(database, db);
    try {
      return work(db);
    } finally {
      if (!keepOpen) db.close();
    }
  }

  /** The table as an earlier call saw it, with SQL that tells whether that still holds. */
  remembered(Model: Model): { table: Table; isCurrent: Sql } | undefined {
    const table = this.known?.tables.get(schemaOf(Model));
    return table && { table, isCurrent: this.known!.isCurrent };
  }

  /** Runs pending migrations, and then `work` in one transaction. `work` may call `tableFor`. */
  transaction<Result>(db: Connection, uses: readonly Use[], work: () => Result): Result {
    this.look(db);
    if (uses.length > 0) this.prepare(db, uses);
    const changesBefore = db.schemaChanges;
    try {
      return db.transaction(work);
    } finally {
      // Kept or rolled back, the new columns no longer go with the remembered text.
      if (db.schemaChanges !== changesBefore) this.known = undefined;
    }
  }

  /** Creates the table, or adds the columns that the class needs. */
  tableFor(db: Connection, Model: Model): Table {
    const { tableName } = this.settings;
    const known = this.known!;
    const remembered = known.tables.get(schemaOf(Model));
    if (remembered) return remembered;
    if (this.pendingMigrations().length > 0) throw new Error('its migrations have yet to run.');
    // Another class may have added columns in this very transaction.
    let layout = new Layout(db, tableName);
    if (!layout.exists) {
      createTable(db, tableName, Model);
      layout = new Layout(db, tableName);
    }
    const table = new Table(db, layout, Model);
    known.tables.set(schemaOf(Model), table);
    return table;
  }

  /** Whether values outside the table are behind it, or will be once its migrations have run. */
  areCopiesDue(db: Connection): boolean {
    if (this.settings.migrations.length === 0) return false;
    const hasCopies = new Layout(db, copiesNameOf(this.settings.tableName)).exists;
    return hasCopies || this.pendingMigrations().some(mayChangeRows);
  }

  private pendingMigrations(): NumberedMigration[] {
    return this.settings.migrations.filter(([number]) => number > this.known!.version);
  }

  /** Forgets what is remembered if the schema has changed, and refuses a newer one. */
  private look(db: Connection): void {
    const { tableName, migrations } = this.settings;
    // The table with its indexes and triggers, the tables that may refer to it, and the versions.
    const schema = sql`coalesce((SELECT group_concat(sql) FROM sqlite_master
      WHERE tbl_name = ${bound(tableName)} COLLATE NOCASE
      OR name = 'anneal_migrations' OR sql LIKE '%REFERENCES%'), '')`;
    const schemaText = db.value(sql`SELECT ${schema}`) as string;
    const hasVersions = schemaText.includes(`TABLE ${VERSIONS_TABLE} (`);
    const version = hasVersions ? Number(db.value(sql`SELECT ${versionOf(tableName)}`)) : 0;
    const [latest = 0] = migrations[migrations.length - 1] ?? [];
    if (version > latest) {
      throw new Error(
        `the table has had migration ${version}, but this endpoint knows ${latest || 'none'}` +
          `${latest ? ' as its last' : ''}. The database is from a newer version of the app, or ` +
          'another endpoint for this table has the migrations.',
      );
    }
    if (this.known?.schemaText === schemaText && this.known.version === version) return;
    const tests = sql`${schema} = ${bound(schemaText)}`;
    const isCurrent = hasVersions
      ? sql`${tests} AND ${versionOf(tableName)} = ${bound(version)}`
      : tests;
    this.known = { schemaText, version, isCurrent, tables: new WeakMap() };
  }

  /** This comes before the call's transaction, since Alloy has a connection of its own. */
  private prepare(db: Connection, uses: readonly Use[]): void {
    const { tableName } = this.settings;
    const willChange = (): boolean =>
      this.pendingMigrations().length > 0 || uses.some((use) => this.lacksColumns(db, use));
    if (!this.hasAskedAlloy && willChange()) {
      this.hasAskedAlloy = true;
      runAlloyMigrations(tableName);
      this.look(db);
    }
    const pending = this.pendingMigrations();
    if (pending.length === 0) return;
    const { Model } = uses[0];
    const { getCopies } = this;
    if (getCopies && pending.some(mayChangeRows))
      db.transaction(() => makeCopies(db, tableName, Model, () => getCopies(db)));
    migrate(db, tableName, Model, pending);
    this.look(db);
  }

  private lacksColumns(db: Connection, { Model, keys = [] }: Use): boolean {
    const known = this.known!;
    const table = known.tables.get(schemaOf(Model));
    if (table) return keys.some((key) => !table.columns.has(key));
    known.layout ??= new Layout(db, this.settings.tableName);
    const { layout } = known;
    const wanted = [...declaredKeys(Model), ...keys.filter((key) => key !== Model.idAttribute)];
    return !layout.exists || wanted.some((key) => !layout.column(key));
  }
}
