// Copies a project to a temporary folder for the compiler, and supplies what an older project or a
// fresh checkout lacks.
import fs from 'node:fs';
import path from 'node:path';
import {
  copyDirectory,
  copyFile,
  findUp,
  isDirectory,
  listFiles,
  relativePath,
  writeFile,
} from './files';
import type { Project } from './project';
import { warningAboutNewSdk } from './sdk-support';
import { findTemplateOf } from './templates';
import { readJson } from './text-file';
import { type Tiapp, tiappOf } from './tiapp';

export interface Stage {
  /** The copy of `project.sourceDir`. */
  sourceDir: string;
  tiapp: Tiapp;
  warnings: string[];
}

const NOT_STAGED = new Set([
  'app',
  'build',
  'dist',
  'i18n',
  'modules',
  'node_modules',
  'platform',
  'plugins',
  'Resources',
  '.git',
]);

function hasTasks({ sourceDir }: Project): boolean {
  return fs.existsSync(path.join(sourceDir, 'alloy.jmk'));
}

function stageSurroundings(project: Project, stageDir: string): void {
  // Only an alloy.jmk task has a reason to look into the other folders, and it may write there too.
  const needsAll = hasTasks(project);
  for (const name of fs.readdirSync(project.dir)) {
    if (NOT_STAGED.has(name)) continue;
    const from = path.join(project.dir, name);
    const to = path.join(stageDir, name);
    const stats = fs.statSync(from, { throwIfNoEntry: false });
    const isSettings = /\.(?:json|[cm]?js)$/.test(name);
    if (stats?.isFile() && (needsAll || isSettings)) copyFile(from, to);
    if (stats?.isDirectory() && needsAll) copyDirectory(from, to);
  }
}

/** Before Alloy 1.8, an app kept its strings beside app/, where a classic app still does. */
function stageStrings(project: Project, to: string): void {
  const from = path.join(project.dir, 'i18n');
  const isGenerated = fs.existsSync(path.join(from, 'alloy_generated'));
  if (isDirectory(from) && !isGenerated && !fs.existsSync(to)) copyDirectory(from, to);
}

/** Alloy now insists on this file. Once, a view was enough. */
function supplyIndex(appDir: string, project: Project): void {
  const index = path.join(appDir, 'controllers', 'index');
  if (fs.existsSync(`${index}.js`) || fs.existsSync(`${index}.ts`)) return;
  const hasView = fs.existsSync(path.join(appDir, 'views', 'index.xml'));
  if (hasView || !project.tiappFile) writeFile(`${index}.js`, '');
}

/** The id of each widget in app/widgets, as config.json would list it. */
function widgetsIn(appDir: string): Record<string, string> {
  const dir = path.join(appDir, 'widgets');
  const manifests = (isDirectory(dir) ? fs.readdirSync(dir) : [])
    .map((name) => path.join(dir, name, 'widget.json'))
    .filter((file) => fs.existsSync(file));
  return Object.fromEntries(manifests.map((file) => [readJson<{ id: string }>(file).id, '*']));
}

/**
 * Without a config.json, Alloy would compile no widget. Returns a warning if it took a template.
 */
function supplyConfig(appDir: string, project: Project): string | undefined {
  const config = path.join(appDir, 'config.json');
  if (fs.existsSync(config)) return undefined;
  const template = findTemplateOf(path.join(project.sourceDir, 'config.json'));
  if (!template) {
    const dependencies = widgetsIn(project.sourceDir);
    if (Object.keys(dependencies).length > 0) writeFile(config, JSON.stringify({ dependencies }));
    return undefined;
  }
  copyFile(template, config);
  return `There is no config.json, so ${relativePath(project.dir, template)} was used.`;
}

/**
 * Lines are looked up in the copy's scripts. A task of alloy.jmk, such as a formatter, may have
 * rewritten those, and a report has to name the lines that the user sees.
 */
export function restoreScripts(project: Project, { sourceDir }: Stage): void {
  if (!hasTasks(project)) return;
  for (const name of listFiles(project.sourceDir).filter((each) => /\.c?[jt]s$/.test(each))) {
    const original = path.join(project.sourceDir, name);
    const copy = path.join(sourceDir, name);
    const isIntact = fs.existsSync(copy) && fs.readFileSync(copy).equals(fs.readFileSync(original));
    if (!isIntact) copyFile(original, copy);
  }
}

/** Copies what a build reads into `stageDir`, laid out as a whole project. */
export function stageProject(project: Project, stageDir: string): Stage {
  const sourceDir = path.join(stageDir, project.kind === 'alloy' ? 'app' : 'Resources');
  const tiapp = tiappOf(project);
  const warnings = [tiapp.warning, warningAboutNewSdk(tiapp.sdkVersion)];
  copyDirectory(project.sourceDir, sourceDir);
  if (project.kind === 'classic') {
    stageStrings(project, path.join(stageDir, 'i18n'));
  } else {
    if (project.sourceDir !== project.dir) stageSurroundings(project, stageDir);
    const packages = findUp(project.dir, 'node_modules');
    if (packages) fs.symlinkSync(packages, path.join(stageDir, 'node_modules'), 'junction');
    stageStrings(project, path.join(sourceDir, 'i18n'));
    supplyIndex(sourceDir, project);
    warnings.push(supplyConfig(sourceDir, project));
  }
  writeFile(path.join(stageDir, 'tiapp.xml'), tiapp.text);
  return { sourceDir, tiapp, warnings: warnings.filter((each) => each !== undefined) };
}
