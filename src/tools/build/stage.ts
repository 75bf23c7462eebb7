import fs from 'node:fs';
import path from 'node:path';
import { copyDirectory, copyFile, findUp, isDirectory, writeFile } from './files';
import type { Project } from './project';
import { readText } from './text-file';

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

const DEFAULT_TIAPP = `<?xml version="1.0" encoding="UTF-8"?>
<ti:app xmlns:ti="http://ti.appcelerator.org">
  <id>com.example.app</id>
  <name>app</name>
  <version>1.0</version>
</ti:app>
`;

function stageSurroundings(project: Project, stageDir: string): void {
  // Only an alloy.jmk task has a reason to look into the project's other folders, and it may write there too.
  const hasTasks = fs.existsSync(path.join(project.sourceDir, 'alloy.jmk'));
  for (const name of fs.readdirSync(project.dir).filter((each) => !NOT_STAGED.has(each))) {
    const stats = fs.statSync(path.join(project.dir, name), { throwIfNoEntry: false });
    const isWanted = hasTasks || /\.(?:json|[cm]?js)$/.test(name);
    if (stats?.isFile() && isWanted)
      copyFile(path.join(project.dir, name), path.join(stageDir, name));
    else if (stats?.isDirectory() && hasTasks)
      copyDirectory(path.join(project.dir, name), path.join(stageDir, name));
  }
}

/** Copies what a build reads into `stageDir`, laid out as a whole project. Returns the copy of `project.sourceDir`. */
export function stageProject(project: Project, stageDir: string): string {
  const sourceDir = path.join(stageDir, project.kind === 'alloy' ? 'app' : 'Resources');
  copyDirectory(project.sourceDir, sourceDir);
  if (project.kind === 'classic') {
    if (isDirectory(path.join(project.dir, 'i18n')))
      copyDirectory(path.join(project.dir, 'i18n'), path.join(stageDir, 'i18n'));
  } else {
    if (project.sourceDir !== project.dir) stageSurroundings(project, stageDir);
    const packages = findUp(project.dir, 'node_modules');
    if (packages) fs.symlinkSync(packages, path.join(stageDir, 'node_modules'), 'junction');
    // Alloy insists on this file, and app folders that come without a project often lack it.
    const index = path.join(sourceDir, 'controllers', 'index');
    if (!project.tiappFile && !fs.existsSync(`${index}.js`) && !fs.existsSync(`${index}.ts`))
      writeFile(`${index}.js`, '');
  }
  writeFile(
    path.join(stageDir, 'tiapp.xml'),
    project.tiappFile ? readText(project.tiappFile) : DEFAULT_TIAPP,
  );
  return sourceDir;
}
