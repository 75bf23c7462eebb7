// The text of the function that runs a screen's clean-ups, and of lines that join an existing one.
import type { NodePath } from '@babel/core';
import { bodyAround, contains, isEmptyValue, lastNameOf } from '../../app-index/nodes';
import { ANDROID_RESTORES } from '../../app-index/vocabulary';
import type { Script } from '../source/script';
import { Slot } from '../source/slot';
import { insertion, RANK, replacement, type Splice } from '../source/splices';
import { indentAt, lineEndOf } from '../source/style';
import type { Lifetime } from './repair';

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
  parameter: string,
  body: string[],
): string[] {
  const { style } = script;
  const { end } = style;
  const [close, open] = [style.quote('close'), style.quote('open')];
  const name = script.localName('cleanUp', home);
  const group = script.localName('tabGroup', home);
  const [guard, lines] = parameter ? [body.slice(0, 1), body.slice(1)] : [[], body];
  return [
    `${style.variable} ${group}${end}`,
    `function ${name}(${parameter}) {`,
    ...style.indented([
      ...guard,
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
  mayBeAndroid: boolean,
): string[] {
  const { style } = script;
  const { controller, method, window } = lifetime;
  if (controller) return style.callWithCallback(`${controller}.own(`, '', lines);
  if (method) return style.assignmentOfFunction(`$.${method}`, lines);

  // Android also fires `close` for a window that it is going to restore, as on a change of theme.
  const event = mayBeAndroid ? eventName(lines.join('\n')) : '';
  const parameter = parameterFor(script, event);
  const guard = event ? [`if (${event}.${ANDROID_RESTORES}) return${style.end}`] : [];
  if (lifetime.followsTabGroup)
    return followingTabGroup(script, lifetime, parameter, [...guard, ...lines]);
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
  mayBeAndroid: boolean,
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
  if (!window || !mayBeAndroid || (exits.length > 0 && !isAtStart))
    return addTo(script, fn, lines, isAtStart);

  const [given] = fn.get('params') as NodePath[];
  const event = given ? lastNameOf(given) : eventName(script.textOf(fn) + lines.join('\n'));
  const test = `if (!${event}.${ANDROID_RESTORES})`;
  const guarded = [`${test} {`, ...style.indented(lines), '}'];
  const listStart = script.text.indexOf('(', fn.node.start!) + 1;
  const parameter = insertion(script.file, listStart, parameterFor(script, event), RANK.heading);
  return [...(given ? [] : [parameter]), ...addTo(script, fn, guarded, isAtStart)];
}
