// Builds a project's Resources in a temporary folder, in four steps:
// 1. stage.ts copies the project.
// 2. alloy/run.ts compiles the copy, if it is an Alloy app.
// 3. The files that the SDK would ship are gathered, and its ES modules become CommonJS.
// 4. The kit's runtime is added, and the origin of each script is saved for positions.ts.
// The slow parts of steps 2 and 3 are kept between compiles: see cache/.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { withoutMapComment } from './alloy/generated-code';
import { type AlloyResult, runAlloy } from './alloy/run';
import { BuildError } from './build-error';
import { keptCommonJs, keptLowering } from './cache/kept-lowering';
import { trimStore } from './cache/store';
import { commonJsModuleFiles } from './commonjs-modules';
import { type CompiledApp, openCompiledApp, saveCompilation } from './compiled-app';
import { copyFile, isInside, linkFile, listFiles, relativePath, remove, writeFile } from './files';
import { KIT_NAME } from './kit';
import { syntaxOptionsWithMarks } from './marks';
import type { Origin } from './positions';
import { openProject, type Platform, PLATFORM_FOLDERS, type Project } from './project';
import { type DeployType, placeRuntime } from './runtime';
import { shippedPackages } from './shipped-packages';
import { restoreScripts, stageProject } from './stage';
import { type SyntaxOptions, syntaxOptionsOf } from './syntax-options';
import { readText } from './text-file';

export interface CompileOptions {
  /** 'ios' by default. */
  platform?: Platform;
  /** 'development' by default. */
  deployType?: DeployType;
  /**
   * @internal A command or package that alloy.jmk needs, and that is not installed, gives a warning
   * in place of an error. This is for callers that show the warnings.
   */
  skipMissingTools?: boolean;
  /** @internal An app that calls `watch` gets its marks, as it does from the plugin. */
  allowsMarks?: boolean;
}

const DEPLOY_TYPES = ['development', 'test', 'production'];

function checkOption(name: string, value: string, allowed: string[]): void {
  if (!allowed.includes(value))
    throw new BuildError(`The ${name} must be one of ${allowed.join(', ')}, not '${value}'.`);
}

/** Where each file comes from, by its path in the app. */
type Files = Map<string, string>;

/** A platform's own folder is merged in, and the other platforms' are left out. */
function resourceFiles(resourcesDir: string, platform: Platform): Files {
  const platformFolders = Object.values(PLATFORM_FOLDERS).flat();
  const all = listFiles(resourcesDir);
  const files: Files = new Map();
  for (const name of all) {
    const isShared = !platformFolders.includes(name.split('/')[0]);
    if (isShared) files.set(name, path.join(resourcesDir, name));
  }
  for (const folder of PLATFORM_FOLDERS[platform]) {
    for (const name of all.filter((each) => each.startsWith(`${folder}/`)))
      files.set(name.slice(folder.length + 1), path.join(resourcesDir, name));
  }
  return files;
}

function packageFiles(projectDir: string): Files {
  const files = shippedPackages(projectDir).flatMap((dir) =>
    listFiles(dir).map((name) => path.join(dir, name)),
  );
  return new Map(files.map((file) => [relativePath(projectDir, file), file]));
}

/** `read` are the files that went into a script. There is no origin if none is the user's. */
function originOf(
  built: string,
  read: string[],
  nameOf: (file: string) => string,
): Origin | undefined {
  const sources = read
    .filter((file) => /\.c?[jt]s$/.test(file))
    .map((file) => ({ file, name: nameOf(file) }));
  const view = read.map(nameOf).find((name) => /(?:^|\/)views\/.*\.xml$/.test(name));
  return sources.length > 0 || view ? { built, sources, view } : undefined;
}

/** What the plugin and the SDK do to a script on its way into the app. */
function shipScript(
  file: string,
  name: string,
  syntax: SyntaxOptions,
  isFromAlloy: boolean,
): string {
  const text = readText(file);
  const code = isFromAlloy ? withoutMapComment(text) : keptLowering(text, name, syntax);
  return keptCommonJs(code, name);
}

async function compileIn(
  workDir: string,
  project: Project,
  options: CompileOptions & { platform: Platform; deployType: DeployType },
): Promise<CompiledApp> {
  const { platform, deployType, skipMissingTools = false } = options;
  const stageDir = path.join(workDir, 'project');
  const resourcesDir = path.join(workDir, 'Resources');
  const stage = stageProject(project, stageDir);
  const { sourceDir, tiapp, warnings } = stage;
  const sourceName = relativePath(project.dir, project.sourceDir);
  const syntax = options.allowsMarks
    ? syntaxOptionsWithMarks(project, deployType)
    : syntaxOptionsOf(project.dir);

  let alloy: AlloyResult | undefined;
  if (project.kind === 'alloy') {
    const location = { appDir: sourceDir, appName: sourceName, ...syntax };
    const original = { projectDir: project.dir, originalDir: project.sourceDir };
    const target = { platform, deployType, sdk: tiapp.sdk };
    alloy = await runAlloy({ ...location, ...original, ...target, skipMissingTools });
    restoreScripts(project, stage);
  }

  /** The path in the user's project of a file there or in the copy. */
  function nameOf(file: string): string {
    if (isInside(sourceDir, file))
      return path.posix.join(sourceName, relativePath(sourceDir, file));
    return relativePath(isInside(stageDir, file) ? stageDir : project.dir, file);
  }

  const files = new Map([
    ...commonJsModuleFiles(project.dir, tiapp),
    ...resourceFiles(path.join(stageDir, 'Resources'), platform),
    ...packageFiles(project.dir),
  ]);
  const origins: [string, Origin][] = [];
  for (const [name, built] of files) {
    const shipped = path.join(resourcesDir, name);
    const isStaged = isInside(stageDir, built);
    if (!/\.c?js$/.test(name)) {
      // A link to one of the user's own files could let a change reach the project.
      const transfer = isStaged ? linkFile : copyFile;
      transfer(built, shipped);
      continue;
    }
    const isFromAlloy = alloy !== undefined && isStaged;
    writeFile(shipped, shipScript(built, nameOf(built), syntax, isFromAlloy));
    const read = isFromAlloy ? alloy?.origins[built] : [built];
    const origin = originOf(built, read ?? [], nameOf);
    // A vendored runtime, or one that an earlier build left in a classic app, is not the user's.
    const isKit = path.basename(path.dirname(name)) === KIT_NAME;
    if (origin && !isKit) origins.push([name, origin]);
  }
  placeRuntime(resourcesDir, deployType);

  const description = {
    projectDir: project.dir,
    kind: project.kind,
    platform,
    deployType,
    resourcesDir,
    tiappFile: path.join(stageDir, 'tiapp.xml'),
    i18nDir: path.join(stageDir, 'i18n'),
    warnings: [...warnings, ...(alloy?.warnings ?? [])],
  };
  saveCompilation({ description, syntax, origins });
  return openCompiledApp(resourcesDir);
}

/** Compiles a project into a temporary folder, as the plugin would. The project is only read. */
export async function compileProject(
  projectDir: string,
  options: CompileOptions = {},
): Promise<CompiledApp> {
  const { platform = 'ios', deployType = 'development' } = options;
  checkOption('platform', platform, Object.keys(PLATFORM_FOLDERS));
  checkOption('deploy type', deployType, DEPLOY_TYPES);
  const project = openProject(projectDir);
  trimStore();
  const workDir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'anneal-')));
  try {
    return await compileIn(workDir, project, { ...options, platform, deployType });
  } catch (error) {
    remove(workDir);
    throw error;
  }
}
