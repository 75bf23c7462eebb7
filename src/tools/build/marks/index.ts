// Marks tell the watcher (src/probe/watcher) which line started a listener, a timer or a request.
// The watcher cannot wrap those functions itself: on iOS, a native method wins over a replacement.
import path from 'node:path';
import { CONTROLLER_SOURCE } from '../alloy/generated-code';
import { relativePath } from '../files';
import type { Project } from '../project';
import type { DeployType } from '../runtime';
import { type SyntaxOptions, syntaxOptionsOf } from '../syntax-options';
import { readText } from '../text-file';
import { appCallsWatch } from './calls-watch';
import { markBindings } from './mark-bindings';
import { markScript } from './mark-script';
import { isOwnScript } from './scripts';

/** The project's options, with marks if the app calls `watch` and the build is not a release. */
export function syntaxOptionsWithMarks(project: Project, deployType: DeployType): SyntaxOptions {
  const { dir, kind, sourceDir } = project;
  const syntax = syntaxOptionsOf(dir);
  if (kind !== 'alloy' || deployType === 'production') return syntax;
  if (!appCallsWatch(sourceDir, syntax.legacyDecorators)) return syntax;
  return { ...syntax, markedDir: relativePath(dir, sourceDir) };
}

/** A script as it goes into lowering. `name` is its path in the project. */
export function withMarks(code: string, name: string, options: SyntaxOptions): string {
  const { markedDir, legacyDecorators } = options;
  if (markedDir === undefined) return code;
  const inApp = path.posix.relative(markedDir, name);
  if (!isOwnScript(inApp)) return code;
  return markScript(code, { name, isController: CONTROLLER_SOURCE.test(inApp), legacyDecorators });
}

/** A script as Alloy is to write it to `file`. `read` are the files that went into the script. */
export function withBindingMarks(
  code: string,
  file: string,
  read: string[],
  nameOf: (file: string) => string,
): string {
  const view = read.find((each) => /[\\/]views[\\/].*\.xml$/.test(each));
  if (!view) return code;
  const platform = /[\\/]Resources[\\/]android[\\/]/.test(file) ? 'android' : 'ios';
  return markBindings(code, { name: nameOf(view), xml: readText(view) }, platform);
}
