import fs from 'node:fs';
import path from 'node:path';
import { BuildError } from './build-error';
import { isDirectory } from './files';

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
  /** A bare app folder has none. */
  tiappFile?: string;
}

function isAppFolder(dir: string): boolean {
  return ['controllers', 'views'].some((name) => isDirectory(path.join(dir, name)));
}

/** Takes a project's folder, its app folder, or an Alloy app folder that has no project around it. */
export function openProject(location: string): Project {
  const dir = path.resolve(location);
  if (!isDirectory(dir)) throw new BuildError(`${dir} is not a folder.`);
  const [tiappFile, appDir, resourcesDir] = ['tiapp.xml', 'app', 'Resources'].map((name) =>
    path.join(dir, name),
  );
  if (fs.existsSync(tiappFile)) {
    if (isDirectory(appDir)) return { dir, kind: 'alloy', sourceDir: appDir, tiappFile };
    if (isDirectory(resourcesDir))
      return { dir, kind: 'classic', sourceDir: resourcesDir, tiappFile };
    throw new BuildError(
      `${dir} has a tiapp.xml, but neither an app folder nor a Resources folder.`,
    );
  }
  if (path.basename(dir) === 'app' && fs.existsSync(path.join(dir, '..', 'tiapp.xml')))
    return openProject(path.dirname(dir));
  const sourceDir = [dir, appDir].find(isAppFolder);
  if (!sourceDir) throw new BuildError(`${dir} is not a Titanium project: it has no tiapp.xml.`);
  return { dir, kind: 'alloy', sourceDir };
}
