import fs from 'node:fs';
import path from 'node:path';
import { BuildError } from './build-error';
import { isDirectory } from './files';
import { readText } from './text-file';

export type Platform = 'ios' | 'android';

/** The subfolders of Resources that belong to each platform; a later one wins. */
export const PLATFORM_FOLDERS: Record<Platform, string[]> = {
  ios: ['iphone', 'ios'],
  android: ['android'],
};

export interface Project {
  dir: string;
  kind: 'alloy' | 'classic';
  /** Where the user's code is: app/, Resources/, or `dir` itself for a bare Alloy app folder. */
  sourceDir: string;
  /** A bare app folder has none, and neither has a checkout that keeps it out of git. */
  tiappFile?: string;
}

const VITE_PLUGIN = 'vite-plugin-titanium';

function isAppFolder(dir: string): boolean {
  return ['controllers', 'views'].some((name) => isDirectory(path.join(dir, name)));
}

/** For someone who is one folder too high. */
function hintAboutSubfolders(dir: string): string {
  const projects = fs
    .readdirSync(dir)
    .filter((name) => fs.existsSync(path.join(dir, name, 'tiapp.xml')));
  return projects.length > 0 ? ` There is one in ${projects.slice(0, 3).join(', ')}.` : '';
}

/** Titanium's Vite plugin has a compiler and a module loader of its own, which we do not model. */
function refuseVite(dir: string): void {
  const configs = fs.readdirSync(dir).filter((name) => /^vite\.config\.[cm]?[jt]s$/.test(name));
  const config = configs.find((name) => readText(path.join(dir, name)).includes(VITE_PLUGIN));
  if (!config) return;
  throw new BuildError(
    `${dir} builds with Vite (${config}), which ti-anneal does not support. ` +
      "It needs a project that the SDK builds itself, with Alloy's own compiler or as a classic app.",
  );
}

/** Takes a project's folder, its app folder, or an Alloy app folder with no project around it. */
export function openProject(location: string): Project {
  const dir = path.resolve(location);
  if (!isDirectory(dir)) throw new BuildError(`${dir} is not a folder.`);
  refuseVite(dir);
  const tiappFile = path.join(dir, 'tiapp.xml');
  const appDir = path.join(dir, 'app');
  const resourcesDir = path.join(dir, 'Resources');
  const hasClassicStart = fs.existsSync(path.join(resourcesDir, 'app.js'));

  if (fs.existsSync(tiappFile)) {
    // A classic project may have a folder named app for reasons of its own.
    const isAlloy = isAppFolder(appDir) || (isDirectory(appDir) && !hasClassicStart);
    if (isAlloy) return { dir, kind: 'alloy', sourceDir: appDir, tiappFile };
    if (isDirectory(resourcesDir))
      return { dir, kind: 'classic', sourceDir: resourcesDir, tiappFile };
    throw new BuildError(
      `${dir} has a tiapp.xml, but neither an app folder nor a Resources folder.`,
    );
  }
  if (path.basename(dir) === 'app' && fs.existsSync(path.join(dir, '..', 'tiapp.xml')))
    return openProject(path.dirname(dir));
  const sourceDir = [dir, appDir].find(isAppFolder);
  if (sourceDir) return { dir, kind: 'alloy', sourceDir };
  if (hasClassicStart) return { dir, kind: 'classic', sourceDir: resourcesDir };
  throw new BuildError(
    `${dir} is not a Titanium project: it has no tiapp.xml.${hintAboutSubfolders(dir)}`,
  );
}
