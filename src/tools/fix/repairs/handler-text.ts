// The text of the function that runs a screen's clean-ups, and of lines that join an existing one.
import type { NodePath } from '@babel/core';
import { bodyAround, contains, isEmptyValue, lastNameOf } from '../../app-index/nodes';
import { ANDROID_RESTORES } from '../../app-index/vocabulary';
import type { Script } from '../source/script';
import { Slot } from '../source/slot';
import { insertion, RANK, replacement, type Splice } from '../source/splices';
import { indentAt, lineEndOf } from '../source/style';
import type { Lifetime } from './repair';

/** What can make a window hear `close` while its screen is still in use. */
export interface FalseCloses {
  /** Android fires it for a window that it is going to restore, as on a change of theme. */
  mayBeAndroid: boolean;
  /** A DrawerLayout fires it when a side panel shuts, and it bubbles up to the window. */
  hasDrawer: boolean;
}

/** The statement that leaves a handler unless one of `windows` has really closed. */
function guardFor(
  { style }: Script,
  event: string,
  windows: string[],
  { hasDrawer }: FalseCloses,
): string[] {
  if (!event) return [];
  const isOther = windows.map((window) => `${event}.source !== ${window}`).join(' && ');
  const tests = [`${event}.${ANDROID_RESTORES}`, ...(hasDrawer ? [isOther] : [])];
  return [`if (${tests.join(' || ')}) return${style.end}`];
}

/** A name for the `close` event that hides nothing which the clean-up needs. */
function eventName(code: string): string {
  return /(?<![\w$.'"])e\b/.test(code) ? 'closeEvent' : 'e';
}

function parameterFor({ file }: Script, event: string): string {
  return event && file.endsWith('.ts') ? `${event}: any` : event;
}

/** On iOS, a TabGroup that closes tells none of its windows. So they listen to the group too. */
function followingTabGroup(
  script: Script,
  { window, home }: Lifetime,
  event: string,
  lines: string[],
  falseCloses: FalseCloses,
): string[] {
  const { style } = script;
  const { end } = style;
  const [close, open] = [style.quote('close'), style.quote('open')];
  const name = script.localName('cleanUp', home);
  const group = script.localName('tabGroup', home);
  return [
    `${style.variable} ${group}${end}`,
    `function ${name}(${parameterFor(script, event)}) {`,
    ...style.indented([
      ...guardFor(script, event, [window!, group], falseCloses),
      `${window}.removeEventListener(${close}, ${name})${end}`,
      `if (${group}) ${group}.removeEventListener(${close}, ${name})${end}`,
      ...lines,
    ]),
    '}',
    `${window}.addEventListener(${close}, ${name})${end}`,
    ...style.callWithCallback(`${window}.addEventListener(${open}, `, '', [
      `if (${group} || !${window}.tabGroup) return${end}`,
      `${group} = ${window}.tabGroup${end}`,
      `${group}.addEventListener(${close}, ${name})${end}`,
    ]),
  ];
}

/** The statements that have `lines` run when the screen has closed. */
export function newHandler(
  script: Script,
  lifetime: Lifetime,
  lines: string[],
  falseCloses: FalseCloses,
): string[] {
  const { style } = script;
  const { controller, method, window } = lifetime;
  if (controller) return style.callWithCallback(`${controller}.own(`, '', lines);
  if (method) return style.assignmentOfFunction(`$.${method}`, lines);

  const event = falseCloses.mayBeAndroid ? eventName(lines.join('\n')) : '';
  if (lifetime.followsTabGroup)
    return followingTabGroup(script, lifetime, event, lines, falseCloses);
  const parameter = parameterFor(script, event);
  const guard = guardFor(script, event, [window!], falseCloses);
  const close = style.quote('close');
  const test = lifetime.isOptional ? `if (${window}) ` : '';
  const opening = `${test}${window}.addEventListener(${close}, `;
  if (!lifetime.isReopened) return style.callWithCallback(opening, parameter, [...guard, ...lines]);

  const name = script.freshName('cleanUp', lifetime.home);
  const removal = `${window}.removeEventListener(${close}, ${name})${style.end}`;
  const body = style.indented([...guard, removal, ...lines]);
  return [`${opening}function ${name}(${parameter}) {`, ...body, `})${style.end}`];
}

/** Adds lines to a function: at its end, or else at its start. */
function addTo(script: Script, fn: NodePath, lines: string[], isAtStart: boolean): Splice[] {
  const body = fn.get('body') as NodePath;
  const statements = body.isBlockStatement() ? body.get('body') : [body];
  const { file, text, style } = script;
  const eol = lineEndOf(text);
  const outer = indentAt(text, body.node.start!);
  if (statements.length === 0) {
    const closing = body.node.end! - 1;
    const added = [...style.indented(lines), ''].map((line) => eol + outer + line).join('');
    return [replacement(file, text.slice(0, closing).trimEnd().length, closing, added)];
  }
  const slot = new Slot(script, isAtStart ? statements[0] : statements.at(-1)!);
  return [...slot.preparation, isAtStart ? slot.above(lines) : slot.after(lines)];
}

/** Adds `lines` to the handler that the screen has already. */
export function joinHandler(
  script: Script,
  { handler, window }: Lifetime,
  lines: string[],
  falseCloses: FalseCloses,
): Splice[] {
  const fn = handler!;
  const { style } = script;
  const own = script.paths.filter(
    (path) => path !== fn && contains(fn, path) && bodyAround(path) === fn,
  );
  const isForAndroid = (path: NodePath): boolean =>
    script.named(ANDROID_RESTORES).some((mention) => {
      const test = path.findParent((each) => each.isIfStatement());
      return test !== null && contains(test, mention);
    });
  const exits = own.filter((path) => path.isReturnStatement());
  // The handler may leave early, or throw away what the lines need.
  const empties = (path: NodePath): boolean =>
    path.isAssignmentExpression() &&
    isEmptyValue(path.get('right')) &&
    lines.some((line) => line.includes(lastNameOf(path.get('left'))));
  const isAtStart = !exits.every(isForAndroid) || own.some(empties);
  const isGuarded = exits.length > 0 && !isAtStart && !falseCloses.hasDrawer;
  if (!window || !falseCloses.mayBeAndroid || isGuarded) return addTo(script, fn, lines, isAtStart);

  const [given] = fn.get('params') as NodePath[];
  const event = given ? lastNameOf(given) : eventName(script.textOf(fn) + lines.join('\n'));
  const isOwn = falseCloses.hasDrawer ? ` && ${event}.source === ${window}` : '';
  const test = `if (!${event}.${ANDROID_RESTORES}${isOwn})`;
  const guarded = [`${test} {`, ...style.indented(lines), '}'];
  const listStart = script.text.indexOf('(', fn.node.start!) + 1;
  const parameter = insertion(script.file, listStart, parameterFor(script, event), RANK.heading);
  return [...(given ? [] : [parameter]), ...addTo(script, fn, guarded, isAtStart)];
}
