// Finding views as a user sees them.
import { inspect, types } from 'node:util';
import { isGeneratedId } from '../build/alloy/generated-code';
import { type Native, nativeOf } from '../headless/proxy/native';
import { isObject, type Table } from '../headless/types';
import { Bar } from '../headless/ui/controls';
import { Dialog } from '../headless/ui/dialog';
import { ListSection } from '../headless/ui/list-view';
import { descendantsOf } from '../headless/ui/view';
import type { VirtualDevice } from '../headless/virtual-device';
import type { Query, Target } from './targets';

const TEXT_PROPERTIES = ['title', 'text', 'message', 'value'];

const ownTexts = (properties: Table): string[] =>
  TEXT_PROPERTIES.map((name) => properties[name])
    .filter((text) => typeof text === 'number' || (typeof text === 'string' && text !== ''))
    .map(String);

/** The texts of a list item, each with the `bindId` of the view that shows it. */
export function itemTexts(item: Table): { text: string; bindId?: string }[] {
  return Object.entries(item).flatMap(([key, part]) => {
    if (!isObject(part)) return [];
    const texts =
      typeof part.subtitle === 'string' ? [...ownTexts(part), part.subtitle] : ownTexts(part);
    return texts.map((text) => ({ text, bindId: key === 'properties' ? undefined : key }));
  });
}

export function textsOf(native: Native): string[] {
  const own = ownTexts(native.stored);
  if (native instanceof Dialog || native instanceof Bar) return [...own, ...native.buttons];
  return native instanceof ListSection
    ? [...own, ...native.items.flatMap(itemTexts).map(({ text }) => text)]
    : own;
}

export const isText = (query: unknown): query is string | RegExp =>
  types.isRegExp(query) || (typeof query === 'string' && !query.startsWith('#'));

export const matchesText = (query: string | RegExp, text: string): boolean =>
  typeof query === 'string' ? query === text : text.search(query) >= 0;

function matches(native: Native, query: Query): boolean {
  if (isText(query))
    return [...textsOf(native), native.stored.hintText].some(
      (text) => typeof text === 'string' && matchesText(query, text),
    );
  const wanted = typeof query === 'string' ? { id: (query as string).slice(1) } : query;
  return Object.entries(wanted).every(([name, value]) => (native.proxy as Table)[name] === value);
}

const isVisible = (native: Native): boolean => native.stored.visible !== false;

/** The dialogs, the window in front and its containers, in that order. */
export function screenOf({ display }: VirtualDevice): Native[] {
  return [...display.dialogs.map(({ dialog }) => dialog).reverse(), ...display.frontPath.reverse()];
}

export const viewsIn = (roots: Native[], visibleOnly: boolean): Native[] => [
  ...new Set(roots.flatMap((root) => descendantsOf(root, visibleOnly ? isVisible : undefined))),
];

/** A text is found only where it is visible. */
export const search = (roots: Native[], query: Query): Native[] =>
  viewsIn(roots, isText(query)).filter((native) => matches(native, query));

export function searchOne(roots: Native[], target: Target): Native {
  const isTarget = isObject(target) || typeof target === 'string' || nativeOf(target);
  if (!isTarget) throw new TypeError(`Expected a view or a query, not ${inspect(target)}.`);
  const found = nativeOf(target) ?? search(roots, target as Query)[0];
  if (found) return found;
  const names = viewsIn(roots, true).flatMap((native) => [
    ...(native.stored.id ? [`#${native.stored.id}`] : []),
    ...textsOf(native),
  ]);
  const shown = names
    .filter((name) => !isGeneratedId(name.slice(1)))
    .slice(0, 30)
    .map((name) => inspect(name))
    .join(', ');
  const hint = roots.length > 0 ? `There are: ${shown || 'no ids or texts'}` : 'No window is open';
  throw new Error(`No view matches ${inspect(target, { depth: 0 })}. ${hint}.`);
}
