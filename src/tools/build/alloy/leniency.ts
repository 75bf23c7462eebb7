// Today's Alloy refuses some things that older versions compiled, and that published apps contain.
// To check such an app, we have the compiler accept them again. `titanium build` is left strict.
import fs from 'node:fs';
import path from 'node:path';
import type * as Babel from '@babel/core';
import type { AppSources } from '../app-sources';
import { requireFrom } from '../kit';
import { replaceAlloyImports, withMembers } from './imports';
import type { CompileRecord } from './record';

type Complain = (message: string) => void;
type ErrorHandler = Record<string, Complain>;
type Note = (file: string | undefined, line: string | number, what: string) => void;

interface XmlDom {
  DOMParser: new (options: { errorHandler?: ErrorHandler }) => object;
}

const RETIRED_PLATFORMS = ['blackberry', 'tizen'];

/** Alloy began to refuse unclosed tags in the days of SDK 3. */
const FIRST_SDK_WITH_CLOSED_TAGS = 4;

/** Markup may then name them, `OS_BLACKBERRY` is false, and their folders are left out. */
function restorePlatforms(compilerUtils: { CONDITION_MAP?: object }, importer: string): object {
  // Alloy's modules require each other in a circle. For its entry point, this one is complete.
  if (path.basename(importer) !== 'index.js') return compilerUtils;
  const constants = requireFrom(path.dirname(importer))('../../common/constants');
  for (const platform of RETIRED_PLATFORMS) {
    for (const list of ['PLATFORMS', 'PLATFORM_FOLDERS', 'PLATFORM_FOLDERS_ALLOY'])
      constants[list].push(platform);
    const condition = { compile: 'false', runtime: 'false' };
    Object.assign(compilerUtils.CONDITION_MAP ?? {}, { [platform]: condition });
  }
  return compilerUtils;
}

/** An XML parser that reports no repeated attribute (the last one counts). */
function lenientXml(real: XmlDom, isTolerated: (message: string) => boolean): XmlDom {
  function DOMParser(options: { errorHandler?: ErrorHandler } = {}): object {
    const handlers = Object.entries(options.errorHandler ?? {}).map(([level, complain]) => [
      level,
      (message: string) => isTolerated(message) || complain(message),
    ]);
    return new real.DOMParser({ ...options, errorHandler: Object.fromEntries(handlers) });
  }
  return withMembers(real, { DOMParser });
}

/** Alloy reads each library as an ES module, which forbids `with`, octal numbers and so on. */
function sloppyBabel(real: typeof Babel, record: CompileRecord, note: Note): typeof Babel {
  function transformFileSync(file: string, options: Babel.TransformOptions): unknown {
    try {
      return real.transformFileSync(file, options);
    } catch (error) {
      const { loc } = error as { loc?: { line: number } };
      if (!loc) throw error;
      const result = real.transformFileSync(file, { ...options, sourceType: 'script' });
      note(record.origins[file]?.[0], loc.line, 'not strict JavaScript');
      return result;
    }
  }
  return withMembers(real, { transformFileSync });
}

/** `sdk` is the major version that tiapp.xml names, if it names one. */
export function acceptOldApps(sources: AppSources, record: CompileRecord, sdk?: number): void {
  const note: Note = (file, line, what) => {
    if (!file || !fs.existsSync(file)) return;
    record.outdated.push(`${sources.nameOf(file)}:${line} (${what})`);
  };

  function isTolerated(message: string): boolean {
    const line = /\[line:(\d+)/.exec(message)?.[1] ?? 1;
    const isRepeated = /Attribute \S+ redefined/.test(message);
    const isUnclosed = message.includes('unclosed xml attribute');
    const isOld = sdk !== undefined && sdk < FIRST_SDK_WITH_CLOSED_TAGS;
    if (!isRepeated && !(isUnclosed && isOld)) return false;
    note(record.pending.at(-1), line, isRepeated ? 'a repeated attribute' : 'an unclosed tag');
    return true;
  }

  replaceAlloyImports({
    './compilerUtils': restorePlatforms,
    '@xmldom/xmldom': (real: XmlDom) => lenientXml(real, isTolerated),
    '@babel/core': (real: typeof Babel) => sloppyBabel(real, record, note),
  });
}
