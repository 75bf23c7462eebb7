// Makes a script report its subscriptions, so that the proof can fire their events later.
// `bus.on('a', f)` becomes `P.result(7, P.source(7, bus).on(...P.given(7, 'a', f)))`.
// Each hook gives back what it was given, and no line moves.
import type { types } from '@babel/core';
import type MagicString from 'magic-string';
import type { Frame } from '../../build/frames';
import { babel, load } from '../../build/kit';
import { undoersOf } from '../repairs/undoers';

export const PROBE_GLOBAL = '__annealProof';

export interface Probe extends Frame {
  method: string;
}

function parseScript(code: string): types.Node | undefined {
  const { parse } = load('@babel/parser') as typeof import('@babel/parser');
  try {
    return parse(code, { allowReturnOutsideFunction: true, createParenthesizedExpressions: true });
  } catch {
    // The engine reports the syntax error when it runs the script.
    return undefined;
  }
}

/** Gives the code to run, and adds its probes to the list. */
export function addProbes(code: string, file: string, probes: Probe[]): string {
  const ast = parseScript(code);
  if (!ast) return code;
  const editor = new (load('magic-string') as typeof MagicString)(code);
  babel().types.traverseFast(ast, (call) => {
    if (call.type !== 'CallExpression' || call.callee.type !== 'MemberExpression') return;
    const { object, property, computed } = call.callee;
    if (computed || property.type !== 'Identifier' || object.type === 'Super') return;
    if (call.arguments.length === 0 || undoersOf(property.name).length === 0) return;

    const { line } = property.loc!.start;
    const id = probes.push({ file, line, column: 0, method: property.name }) - 1;
    // Outer calls are visited first, so an inner one opens further right and closes further left.
    const wrap = (first: types.Node, last: types.Node, opening: string): void => {
      editor.appendRight(first.start!, `${opening}(${id},`).prependLeft(last.end!, ')');
    };
    wrap(call, call, ` ${PROBE_GLOBAL}.result`);
    wrap(object, object, ` ${PROBE_GLOBAL}.source`);
    wrap(call.arguments[0], call.arguments.at(-1)!, `...${PROBE_GLOBAL}.given`);
  });
  return editor.toString();
}
