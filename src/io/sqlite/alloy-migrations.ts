// Alloy runs a model's migrations when the model is first loaded, and its ADD COLUMN fails if the
// column is there. So before the kit creates or changes a table, it loads the Alloy models that may
// have migrations for that table.
import { log } from '../../core';
import { messageOf } from '../errors';

interface AlloyMigration {
  up?(migrator: { db: Titanium.Database.DB }, ...rest: unknown[]): void;
}

type Declaration = (migration: AlloyMigration) => void;

interface AlloyModels {
  M(name: string, definition: unknown, migrations?: Declaration[]): unknown;
  createCollection(name: string): unknown;
}

/** A release build encrypts its scripts. A model that cannot be read may be the one. */
function mayMigrate(file: Titanium.Filesystem.File, tableName: string): boolean {
  const text = file.name.endsWith('.js') ? file.read()?.text : undefined;
  return !text || (text.toLowerCase().includes(tableName.toLowerCase()) && /\.up\b/.test(text));
}

function modelsFor(tableName: string): string[] {
  const fileAt = (path: string): Titanium.Filesystem.File =>
    Ti.Filesystem.getFile(Ti.Filesystem.resourcesDirectory, path);
  try {
    const names = fileAt('alloy/models').getDirectoryListing() ?? [];
    const models = names.filter((name) => mayMigrate(fileAt(`alloy/models/${name}`), tableName));
    if (names.length > 0) return models.map((name) => name.replace(/\.js(\.\w+)?$/, ''));
  } catch {
    // The usual names are tried instead.
  }
  return [...new Set([tableName, tableName.replace(/s$/, '')])];
}

/** Alloy would leave a failed migration's transaction open, and with it the database locked. */
const undoneOnFailure =
  (declare: Declaration, modelName: string): Declaration =>
  (migration) => {
    declare(migration);
    const { up } = migration;
    if (typeof up !== 'function') return;
    migration.up = (migrator, ...rest) => {
      try {
        up.call(migration, migrator, ...rest);
      } catch (error) {
        migrator.db.execute('ROLLBACK');
        const problem = `A migration of Alloy's model ${modelName} failed: ${messageOf(error)}`;
        log('warn', 'alloy-migration-failed', problem, { error });
        throw error;
      }
    };
  };

export function runAlloyMigrations(tableName: string): void {
  const { Alloy } = globalThis as { Alloy?: AlloyModels };
  if (!Alloy?.M) return;
  const { M } = Alloy;
  Alloy.M = (name, definition, migrations) =>
    M.call(
      Alloy,
      name,
      definition,
      migrations?.map((each) => undoneOnFailure(each, name)),
    );
  for (const name of modelsFor(tableName)) {
    try {
      Alloy.createCollection(name);
    } catch {
      // There is no such model, or it fails in a way that the app will meet when it loads it.
    }
  }
  Alloy.M = M;
}
