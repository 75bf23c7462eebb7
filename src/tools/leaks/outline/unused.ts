// Finds the controllers that nothing in the app uses.
import path from 'node:path';
import type { Outline } from './outline';

/**
 * `seen` are those that exploring saw the app create. A controller is in use if one of the app's
 * scripts or data files names it, or a controller that is in use does.
 */
export function unusedControllers(outline: Outline, seen: Iterable<string>): Set<string> {
  const { index } = outline;
  const unused = new Set(index.controllers);
  const isNamed = (name: string): boolean => {
    const quoting = [name, path.posix.basename(name)].flatMap((word) =>
      outline.filesThatQuote(word),
    );
    const files = [...outline.creatorsOf(name).map(({ file }) => file), ...quoting];
    return files.some((file) => !unused.has(index.controllerOf(file) ?? ''));
  };
  for (let used = ['index', ...seen]; used.length > 0; used = [...unused].filter(isNamed))
    for (const name of used) unused.delete(name);
  // If most controllers have no name anywhere, then the app comes by the names in some other way.
  return unused.size * 2 > index.controllers.length ? new Set() : unused;
}
