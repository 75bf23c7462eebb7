// Writes clean-ups: as `$.own(...)` with the kit, and as a `close` handler without it.
import type { NodePath } from '@babel/core';
import { bodyAround } from '../../app-index/nodes';
import type { Script } from '../source/script';
import { Slot } from '../source/slot';
import type { Splice } from '../source/splices';
import { type CleanUp, type Edit, type Lifetime, slotAround, Unrepairable } from './repair';

const ANDROID_RESTORES = '_closeFromActivityForcedToDestroy';

/** A clean-up after a statement, or after the window's creation if that comes later. */
export function cleanUp(slot: Slot, lifetime: Lifetime, lines: string[]): CleanUp {
  const { created } = lifetime;
  const isTooEarly =
    created &&
    created.node.start! > slot.path.node.start! &&
    bodyAround(created) === bodyAround(slot.path);
  if (!isTooEarly) return { slot, lifetime, lines };
  if (created.parent !== slot.path.parent)
    throw new Unrepairable('Its window does not exist yet at this line.');
  return { slot: new Slot(slot.script, created), lifetime, lines };
}

/** The statement around some code that runs once for each screen. */
export function homeSlot(script: Script, path: NodePath, { home }: Lifetime): Slot {
  const block = home.isProgram() ? home : (home.get('body') as NodePath);
  const statement = path.find((each) => each.parent === block.node);
  if (!statement?.inList) throw new Unrepairable('There is no place for a clean-up around it.');
  return new Slot(script, statement);
}

/** Makes a statement do nothing once the screen has closed. */
export function unlessClosed(script: Script, call: NodePath, lifetime: Lifetime): Edit[] {
  const slot = slotAround(script, call);
  if (slot.path.isVariableDeclaration())
    throw new Unrepairable('It is part of a declaration, which cannot be made conditional.');
  const guard = (test: string): Edit[] => [...slot.preparation, slot.prefix(`if (!${test}) `)];
  if (lifetime.controller) return guard(`${lifetime.controller}.disposed`);

  const { end, variable } = script.style;
  const home = homeSlot(script, call, lifetime);
  const flag = script.freshName('isClosed', home.path);
  return [
    home.above([`${variable} ${flag} = false${end}`]),
    cleanUp(home, lifetime, [`${flag} = true${end}`]),
    ...guard(flag),
  ];
}

/** The statement, to go beside `site`, that has `lines` run when the screen has closed. */
export function handlerFor(
  script: Script,
  site: NodePath,
  lifetime: Lifetime,
  lines: string[],
  mayBeAndroid: boolean,
): string[] {
  const { style } = script;
  if (lifetime.window === undefined)
    return style.callWithCallback(`${lifetime.controller}.own(`, '', lines);

  // Android also fires `close` for a window that it is going to restore, as on a change of theme.
  const event = mayBeAndroid ? eventName(lines) : '';
  const parameter = event && script.file.endsWith('.ts') ? `${event}: any` : event;
  const guard = event ? [`if (${event}.${ANDROID_RESTORES}) return${style.end}`] : [];
  const close = style.quote('close');
  const test = lifetime.isOptional ? `if (${lifetime.window}) ` : '';
  const opening = `${test}${lifetime.window}.addEventListener(${close}, `;
  if (!lifetime.isReopened) return style.callWithCallback(opening, parameter, [...guard, ...lines]);

  const name = script.freshName('cleanUp', site);
  const removal = `${lifetime.window}.removeEventListener(${close}, ${name})${style.end}`;
  const body = style.indented([...guard, removal, ...lines]);
  return [`${opening}function ${name}(${parameter}) {`, ...body, `})${style.end}`];
}

/** A name for the `close` event that hides nothing which the clean-up needs. */
function eventName(lines: string[]): string {
  return lines.some((line) => /(?<![\w$.'"])e\b/.test(line)) ? 'closeEvent' : 'e';
}

/** Turns edits into splices. Clean-ups in one run of statements share a handler, after the last. */
export function splicesOf(edits: Edit[], mayBeAndroid: boolean): Splice[] {
  const splices = edits.filter((edit): edit is Splice => !('slot' in edit));
  const cleanUps = edits.filter((edit): edit is CleanUp => 'slot' in edit);
  const groups = new Map<string, CleanUp>();
  for (const each of cleanUps.sort((a, b) => a.slot.path.node.end! - b.slot.path.node.end!)) {
    const { slot, lifetime } = each;
    const key = [slot.script.file, slot.run, lifetime.controller, lifetime.window].join('\n');
    const earlier = groups.get(key)?.lines ?? [];
    const isRepeat = each.lines.every((line) => earlier.includes(line));
    groups.set(key, { ...each, lines: isRepeat ? earlier : [...earlier, ...each.lines] });
  }
  for (const { slot, lifetime, lines } of groups.values()) {
    const handler = handlerFor(slot.script, slot.path, lifetime, lines, mayBeAndroid);
    const standsApart = handler.length > 1 && slot.path.parentPath!.isProgram();
    splices.push(...slot.preparation, slot.after(handler, standsApart));
  }
  return splices;
}
