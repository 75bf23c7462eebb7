// A module's function may have no window in reach, though the screen that calls it has one. Then
// the function gets one more parameter, and the calls that a run has shown pass their window.
// Other calls stay as they are, so the function checks that it was given one.
import type { NodePath } from '@babel/core';
import type { SourcePosition } from '../../build/positions';
import { rootOf } from '../source/markup';
import {
  argumentsOf,
  type CallPath,
  contains,
  type FunctionPath,
  lastNameOf,
  methodOf,
  storeOf,
} from '../../app-index/nodes';
import type { Script } from '../source/script';
import { insertion, RANK, type Splice } from '../source/splices';
import type { Lifetime, Situation } from './repair';
import { existsAt, windowsInReach } from './windows';

/** Through how many functions a window is handed down. */
const DEEPEST = 2;
const IS_EDITABLE = /^(?!.*node_modules\/).*\.js$/;

/** The names by which a function is called, also from other files. */
function namesOf(script: Script, fn: FunctionPath): string[] {
  const aliases = script.paths.filter(
    (path) => path === fn || (path.isIdentifier() && script.functionsOf(path).includes(fn)),
  );
  return aliases.flatMap((path) => {
    const member = path.key === 'value' ? path.parentPath! : path;
    const isMember = member.isObjectProperty() || member.isMethod();
    return lastNameOf(isMember ? (member.get('key') as NodePath) : (storeOf(path) ?? path));
  });
}

/** The lines from which a run has seen a function called. */
function callingLines(script: Script, fn: FunctionPath, { stacks }: Situation): SourcePosition[] {
  const { start, end } = fn.node.loc!;
  const isInside = ({ file, line }: SourcePosition): boolean =>
    file === script.file && start.line <= line && line <= end.line;
  return stacks
    .flatMap((stack) => stack.slice(1).filter((outer, at) => isInside(stack[at])))
    .filter((outer) => !isInside(outer) && IS_EDITABLE.test(outer.file));
}

/** The calls on those lines, and the others in their files that are spelled the same. */
function callsOf(script: Script, fn: FunctionPath, situation: Situation): [Script, CallPath][] {
  const names = namesOf(script, fn);
  const found = new Map<CallPath, Script>();
  for (const { file, line } of callingLines(script, fn, situation)) {
    const caller = situation.app.script(file);
    const calleeOf = (call: CallPath): string => caller.textOf(call.get('callee'));
    const named = caller.calls.filter((call) => methodOf(call) && names.includes(methodOf(call)));
    const seen = caller.atLine(line, named).map(calleeOf);
    for (const call of named) if (seen.includes(calleeOf(call))) found.set(call, caller);
  }
  return [...found].map(([call, caller]) => [caller, call]);
}

function windowAt(
  script: Script,
  call: CallPath,
  situation: Situation,
  depth: number,
): Pick<Lifetime, 'window' | 'owners'> | undefined {
  const { app, reopened } = situation;
  const { controller } = script;
  const root = script.seesController(call) ? rootOf(app, controller!) : undefined;
  if (root?.kind === 'window')
    return reopened.has(controller!) ? undefined : { window: root.closing.expression, owners: [] };
  const near = windowsInReach(script, call, situation).find((each) => existsAt(each, call));
  return near ?? windowFromCallers(script, call, situation, depth + 1);
}

/** Adds to the end of a list in parentheses. */
function addToList(script: Script, list: NodePath[], from: number, texts: string[]): Splice {
  const last = list.at(-1)?.node;
  const at = last?.end ?? script.text.indexOf('(', from) + 1;
  return insertion(script.file, at, (last ? ', ' : '') + texts.join(', '), RANK.afterStatement);
}

function canTakeAnother(script: Script, fn: FunctionPath): boolean {
  const { params, start, body } = fn.node;
  const hasParentheses = script.text.slice(start!, params[0]?.start ?? body.start!).includes('(');
  const takesAnyNumber =
    params.some(({ type }) => type === 'RestElement') ||
    script.named('arguments').some((each) => contains(fn, each));
  return hasParentheses && !takesAnyNumber && body.type === 'BlockStatement';
}

function handDown(
  script: Script,
  fn: FunctionPath,
  situation: Situation,
  depth: number,
): Lifetime | undefined {
  const params: NodePath[] = fn.get('params');
  const passings = callsOf(script, fn, situation).flatMap(([caller, call]) => {
    const args = argumentsOf(call);
    const missing = params.length - args.length;
    const fits = missing >= 0 && args.every((arg) => !arg.isSpreadElement());
    const given = fits ? windowAt(caller, call, situation, depth) : undefined;
    if (!given?.window) return [];
    const texts = [...Array<string>(missing).fill('undefined'), given.window];
    return [addToList(caller, args, call.node.callee.end!, texts), ...given.owners];
  });
  if (passings.length === 0) return undefined;
  const window = script.freshName('callerWindow', fn);
  const owners = [addToList(script, params, fn.node.start!, [window]), ...passings];
  return { window, isOptional: true, home: fn, owners };
}

/** The window of whoever calls a function around `site`, if it can be handed down. */
export function windowFromCallers(
  script: Script,
  site: NodePath,
  situation: Situation,
  depth = 1,
): Lifetime | undefined {
  if (depth > DEEPEST || script.controller || !IS_EDITABLE.test(script.file)) return undefined;
  for (const fn of site.getAncestry().slice(1)) {
    const isOpenToIt = fn.isFunction() && canTakeAnother(script, fn);
    const lifetime = isOpenToIt ? handDown(script, fn, situation, depth) : undefined;
    if (lifetime) return lifetime;
  }
  return undefined;
}
