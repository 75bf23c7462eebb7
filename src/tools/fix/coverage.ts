// How much of the app's code the proof has run, and which repairs go beyond that.
import { looksLike } from '../app-index/guesses';
import type { Node } from '../app-index/nodes';
import { distinct } from '../build/lists';
import { byPlace, placeOf, type SourcePosition } from '../build/positions';
import { isCopiedLibrary } from '../leaks/trace/sources';
import { type Facts, hasRun } from './proof/protocol';
import type { Repair } from './repairs/repair';
import type { Coverage } from './result';
import type { AppSource } from './source/app-source';

/** Whether a statement counts as code that runs. A function's declaration does not. */
function isCounted({ type }: Node): boolean {
  return /^(?!Empty|Block)\w+Statement$|^VariableDeclaration$/.test(type);
}

/** Copied libraries and the scripts of web views are not the app's code. */
export function coverageOf(app: AppSource, facts: Facts): Coverage {
  const isOwn = (file: string): boolean =>
    !isCopiedLibrary(app.builtScriptOf(file), app.text(file)) &&
    (file in facts.linesRun || !looksLike('scriptForAWebView', app.text(file)));
  const lines = app.scriptFiles.filter(isOwn).flatMap((file) => {
    const paths = app.scriptIfParsed(file)?.paths ?? [];
    const statements = paths.filter(({ inList, node }) => inList && isCounted(node));
    return [...new Set(statements.map(({ node }) => node.loc!.start.line))].map((line) => ({
      file,
      line,
    }));
  });
  return { lines: lines.length, ran: lines.filter((line) => hasRun(facts, line)).length };
}

/** Whether the statement that a line is part of has run. */
export function hasStatementRun(
  app: AppSource,
  facts: Facts,
  { file, line }: SourcePosition,
): boolean {
  const statement = (app.scriptFiles.includes(file) ? app.scriptIfParsed(file)?.paths : [])
    ?.filter(({ inList, node }) => inList && isCounted(node))
    .filter(({ node: { loc } }) => loc!.start.line <= line && line <= loc!.end.line)
    .at(-1);
  return hasRun(facts, { file, line: statement?.node.loc!.start.line ?? line });
}

/** The lines that a repair affects, and that no trip has run. */
export function linesOnlyRead(
  app: AppSource,
  facts: Facts,
  { readers = [] }: Repair,
): SourcePosition[] {
  const positions = readers.map(({ file, line }) => ({ file, line }));
  return distinct(positions, placeOf)
    .filter((position) => !hasStatementRun(app, facts, position))
    .sort(byPlace);
}
