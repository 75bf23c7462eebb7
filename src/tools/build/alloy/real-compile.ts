// Runs first in a process where Alloy compiles the real project: for a build, or for LiveView.
import path from 'node:path';
import { type AppLocation, AppSources } from '../app-sources';
import { readManifest } from '../shipped-packages';
import { warningAboutAlloy } from './generated-code';
import { replaceAlloyImports } from './imports';
import { overlayAlloy } from './overlay';

/** Says once if the Alloy that gets loaded was never tested. Returns a function that ends this. */
function watchVersion(): () => void {
  return replaceAlloyImports({
    // Alloy/utils.js is loaded once by every command.
    path(real, importer) {
      if (path.basename(importer) !== 'utils.js') return real;
      const warning = warningAboutAlloy(readManifest(path.join(importer, '..', '..')).version);
      if (warning) console.warn(`[WARN] ${warning}`);
      return real;
    },
  });
}

/** Applies to a compiler that is loaded from now on. Returns a function that ends this. */
export function prepareRealCompile(location: AppLocation): () => void {
  const endOverlay = overlayAlloy(location);
  const endWatch = watchVersion();
  return () => {
    endWatch();
    endOverlay();
  };
}

/**
 * After a save, LiveView runs `alloy compile --config platform=ios,file=app/lib/book.ts`. Alloy
 * then skips every other file, and it knows this one as book.js.
 */
function renameSavedFile(location: AppLocation): void {
  const sources = new AppSources(location);
  const rename = (setting: string, file: string): string => {
    const isScript = sources.isScript(path.join(location.appDir, '..', file));
    return isScript ? setting.replace(/ts$/, 'js') : setting;
  };
  const index = process.argv.indexOf('--config') + 1;
  if (index === 0 || index === process.argv.length) return;
  process.argv[index] = process.argv[index].replace(/\bfile=([^,]+\.ts)(?=,|$)/g, rename);
}

/** What the script in NODE_OPTIONS calls. In a process that is not Alloy's, it has no effect. */
export function prepareAlloyProcess(location: AppLocation): void {
  renameSavedFile(location);
  prepareRealCompile(location);
}
