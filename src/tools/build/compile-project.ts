import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { BuildError } from './build-error';
import { type CompiledApp, openCompiledApp, saveCompilation } from './compiled-app';
import { copyFile, listFiles, relativePath, remove, writeFile } from './files';
import { KIT_NAME } from './kit';
import { lowerChecked, sparingPackages, toCommonJs } from './lower';
import type { Origin } from './positions';
import { openProject, type Platform, PLATFORM_FOLDERS, type Project } from './project';
import { runAlloy } from './run-alloy';
import { type DeployType, placeRuntime } from './runtime';
import { shippedPackages } from './shipped-packages';
import { stageProject } from './stage';
import { type SyntaxOptions, syntaxOptionsOf } from './syntax-options';
import { readText } from './text-file';

export interface CompileOptions {
  /** 'ios' by default. */
  platform?: Platform;
  /** 'development' by default. */
  deployType?: DeployType;
}

const DEPLOY_TYPES = ['development', 'test', 'production'];

function checkOption(name: string, value: string, allowed: string[]): void {
  if (!allowed.includes(value))
    throw new BuildError(`The ${name} must be one of ${allowed.join(', ')}, not '${value}'.`);
}

/** The files that the SDK gathers for a platform: where each comes from, by its path in the app. */
function gather(resourcesDir: string, projectDir: string, platform: Platform): Map<string, string> {
  const platformFolders = Object.values(PLATFORM_FOLDERS).flat();
  const all = listFiles(resourcesDir);
  const files = new Map<string, string>();
  for (const name of all)
    if (!platformFolders.includes(name.split('/')[0]))
      files.set(name, path.join(resourcesDir, name));
  for (const folder of PLATFORM_FOLDERS[platform]) {
    for (const name of all)
      if (name.startsWith(`${folder}/`))
        files.set(name.slice(folder.length + 1), path.join(resourcesDir, name));
  }
  for (const dir of shippedPackages(projectDir)) {
    for (const name of listFiles(dir))
      files.set(`${relativePath(projectDir, dir)}/${name}`, path.join(dir, name));
  }
  return files;
}

/** What the plugin and the SDK do to a script on its way into the app. */
function shipScript(
  file: string,
  name: string,
  syntax: SyntaxOptions,
  isFromAlloy: boolean,
): string {
  const code = isFromAlloy ? readText(file) : lowerChecked(readText(file), name, syntax);
  return sparingPackages(name, () => toCommonJs(code, name)?.code) ?? code;
}

async function compileIn(
  workDir: string,
  project: Project,
  platform: Platform,
  deployType: DeployType,
): Promise<CompiledApp> {
  const stageDir = path.join(workDir, 'project');
  const resourcesDir = path.join(workDir, 'Resources');
  const sourceDir = stageProject(project, stageDir);
  const sourceName = relativePath(project.dir, project.sourceDir);
  const syntax = syntaxOptionsOf(project.dir);
  const isAlloy = project.kind === 'alloy';
  const inputs = isAlloy
    ? await runAlloy(
        project.dir,
        { appDir: sourceDir, appName: sourceName, ...syntax },
        platform,
        deployType,
      )
    : {};

  const nameOf = (file: string): string =>
    file.startsWith(sourceDir + path.sep)
      ? path.posix.join(sourceName, relativePath(sourceDir, file))
      : relativePath(file.startsWith(stageDir) ? stageDir : project.dir, file);
  const origins: [string, Origin][] = [];
  for (const [name, built] of gather(path.join(stageDir, 'Resources'), project.dir, platform)) {
    if (!/\.c?js$/.test(name)) {
      copyFile(built, path.join(resourcesDir, name));
      continue;
    }
    const isFromAlloy = isAlloy && built.startsWith(stageDir);
    writeFile(path.join(resourcesDir, name), shipScript(built, nameOf(built), syntax, isFromAlloy));
    const read = isFromAlloy ? (inputs[built] ?? []) : [built];
    const sources = read
      .filter((file) => /\.c?[jt]s$/.test(file))
      .map((file) => ({ file, name: nameOf(file) }));
    const view = read.map(nameOf).find((file) => /(?:^|\/)views\/.*\.xml$/.test(file));
    // A vendored runtime, or one that an earlier build left in a classic app, is not the user's code.
    const isKit = path.basename(path.dirname(name)) === KIT_NAME;
    if (!isKit && (sources.length > 0 || view)) origins.push([name, { built, sources, view }]);
  }
  placeRuntime(resourcesDir, deployType);

  const [tiappFile, i18nDir] = [path.join(stageDir, 'tiapp.xml'), path.join(stageDir, 'i18n')];
  const description = {
    projectDir: project.dir,
    kind: project.kind,
    platform,
    deployType,
    resourcesDir,
    tiappFile,
    i18nDir,
  };
  saveCompilation({ description, syntax, origins });
  return openCompiledApp(resourcesDir);
}

/** Builds a project's Resources in a temporary folder, with the same steps as the plugin. The project itself is only read. */
export async function compileProject(
  projectDir: string,
  options: CompileOptions = {},
): Promise<CompiledApp> {
  const { platform = 'ios', deployType = 'development' } = options;
  checkOption('platform', platform, Object.keys(PLATFORM_FOLDERS));
  checkOption('deploy type', deployType, DEPLOY_TYPES);
  const project = openProject(projectDir);
  const workDir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'anneal-')));
  try {
    return await compileIn(workDir, project, platform, deployType);
  } catch (error) {
    remove(workDir);
    throw error;
  }
}
