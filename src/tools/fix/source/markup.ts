// What a controller's view says about its window.
import path from 'node:path';
import type { Element } from '@xmldom/xmldom';
import type { View } from '../../app-index/view';
import { isWindowTag } from '../../app-index/vocabulary';
import { childElements } from '../../build/xml';
import type { AppSource } from './app-source';

export interface Root {
  /** How the controller's code names it. */
  expression: string;
  /** The id under which Alloy puts it on `$`. */
  id?: string;
  /** A root is 'either' if a native module makes it, or if it is a window on one platform only. */
  kind: 'window' | 'either' | 'view';
  /** The window whose `close` comes however the screen is left, and its tags. */
  closing: { expression: string; tags: Element[] };
}

const DATA_TAG = /^(Model|Collection)$/;

export const isConditional = (tag: Element): boolean =>
  ['platform', 'if', 'formFactor'].some((name) => tag.hasAttribute(name));

/** The first tag and, if that is left out on some phones, those that stand in for it there. */
function possibleRoots({ topLevel }: View): Element[] {
  const [first, ...others] = topLevel.filter(({ tagName }) => !DATA_TAG.test(tagName));
  if (!first) return [];
  const isStandIn = (tag: Element): boolean =>
    isConditional(tag) && (isWindowTag(tag.tagName) || tag.tagName.endsWith('View'));
  return isConditional(first) ? [first, ...others.filter(isStandIn)] : [first];
}

function kindOf(tag: Element): Root['kind'] {
  if (isWindowTag(tag.tagName)) return 'window';
  return tag.hasAttribute('module') ? 'either' : 'view';
}

/** Such as `$.win`, if the tag is there on every phone and has an id that is a name. */
export function memberFor(tag: Element): string | undefined {
  const id = tag.getAttribute('id') ?? '';
  return /^[A-Za-z_]\w*$/.test(id) ? `$.${id}` : undefined;
}

/**
 * Android's Back closes the first window of a NavigationWindow, and tells the latter nothing. That
 * first window gets `close` in every case.
 */
function closingOf(app: AppSource, expression: string, roots: Element[]): Root['closing'] {
  const firsts = roots.flatMap((root) =>
    root.tagName === 'NavigationWindow' ? childElements(root).slice(0, 1) : [],
  );
  if (firsts.length < roots.length || !app.mayBeAndroid) return { expression, tags: roots };
  const [first] = firsts;
  const isInline = firsts.length === 1 && isWindowTag(first.tagName) && !isConditional(first);
  return { expression: (isInline && memberFor(first)) || `${expression}.window`, tags: firsts };
}

/** The first top-level view of a controller, if it has markup. */
export function rootOf(app: AppSource, controller: string, outer: string[] = []): Root | undefined {
  const views = app.filesOf(controller, 'views').map((file) => app.view(file));
  const roots = views.flatMap(possibleRoots);
  const [first] = roots;
  if (!first || outer.includes(controller)) return undefined;

  const child = views[0].childOf(first);
  if (child) {
    const kind = rootOf(app, child, [...outer, controller])?.kind ?? 'view';
    const expression = '$.getViewEx({ recurse: true })';
    return { expression, kind, closing: { expression, tags: [] } };
  }
  const isAlwaysRoot = views.length === 1 && !isConditional(first);
  const expression = (isAlwaysRoot && memberFor(first)) || '$.getView()';
  return {
    expression,
    id: first.getAttribute('id') || path.posix.basename(controller),
    kind: new Set(roots.map(kindOf)).size === 1 ? kindOf(first) : 'either',
    closing: closingOf(app, expression, roots),
  };
}
