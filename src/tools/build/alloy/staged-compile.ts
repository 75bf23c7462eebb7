// Runs first in the process that compiles a staged copy of a project. See run.ts.
import path from 'node:path';
import { type AppLocation, AppSources } from '../app-sources';
import { copyDirectory, writeFile } from '../files';
import { acceptOldApps } from './leniency';
import { makefileLineIn, noteCrash, watchMakefile } from './makefile';
import { supplyWidgets } from './missing-widgets';
import { overlayAlloy } from './overlay';
import { emptyRecord } from './record';
import { takeShortcuts } from './shortcuts';

export interface StagedCompile extends AppLocation {
  /** Where to leave the `CompileRecord` when the process ends. */
  recordFile: string;
  /** The package of the Alloy that runs. */
  alloyDir: string;
  /** The major version of the SDK that tiapp.xml names. */
  sdk?: number;
  /** The user's own folder, of which `appDir` is the copy. */
  originalDir: string;
  skipMissingTools: boolean;
}

export function prepareStagedCompile(options: StagedCompile): void {
  const { appDir, originalDir } = options;
  const record = emptyRecord();
  // Each of these wraps what the ones before it give to Alloy.
  takeShortcuts(path.dirname(appDir), options.alloyDir);
  overlayAlloy({ ...options, ignoresCase: true, keepsLowering: true }, record);
  acceptOldApps(new AppSources(options), record, options.sdk);
  supplyWidgets(appDir, originalDir, record);
  const restoreApp = (): void => copyDirectory(originalDir, appDir);
  watchMakefile(record, options.skipMissingTools ? restoreApp : undefined);

  // Node would print every property of the error, byte buffers and all.
  process.on('uncaughtException', (error) => {
    noteCrash(record, error);
    process.exit(1);
  });
  process.on('exit', () => {
    // Whoever called process.exit() is still on the stack.
    record.makefileLine ??= makefileLineIn(new Error().stack);
    writeFile(options.recordFile, JSON.stringify(record));
  });
}
