// What a controller's view says about its window.
import type { Element } from '@xmldom/xmldom';
import { childElements, parseXml } from '../../build/xml';
import type { AppSource } from './app-source';

export interface Root {
  /** How the controller's code names it. */
  expression: string;
  /** A root is 'either' if a native module makes it, or if it is a window on one platform only. */
  kind: 'window' | 'either' | 'view';
}

const WINDOW_TAG = /^(Window|NavigationWindow|TabGroup|SplitWindow)$/;
const ROOT_TAG = /(Window|TabGroup|View)$/;
const DATA_TAG = /^(Model|Collection)$/;

function topLevelTags(xml: string): Element[] {
  return childElements(parseXml(xml).root).filter(({ tagName }) => !DATA_TAG.test(tagName));
}

const isConditional = (tag: Element): boolean =>
  ['platform', 'if', 'formFactor'].some((name) => tag.hasAttribute(name));

/** The first tag and, if that is left out on some phones, those that stand in for it there. */
function possibleRoots(xml: string): Element[] {
  const [first, ...others] = topLevelTags(xml);
  if (!first) return [];
  const isStandIn = (tag: Element): boolean => isConditional(tag) && ROOT_TAG.test(tag.tagName);
  return isConditional(first) ? [first, ...others.filter(isStandIn)] : [first];
}

function kindOf(tag: Element): Root['kind'] {
  if (WINDOW_TAG.test(tag.tagName)) return 'window';
  return tag.hasAttribute('module') ? 'either' : 'view';
}

/** The controller behind a `<Require>` or `<Widget>`. */
function childOf(tag: Element, ownWidget: string | undefined): string | undefined {
  if (tag.tagName !== 'Require' && tag.tagName !== 'Widget') return undefined;
  const source = tag.getAttribute('src')?.replace(/^\//, '') || undefined;
  if (tag.tagName === 'Require' && tag.getAttribute('type') !== 'widget') return source;
  return `${source ?? ownWidget}/${tag.getAttribute('name') || 'widget'}`;
}

/** The first top-level view of a controller, if it has markup. */
export function rootOf(app: AppSource, controller: string, outer: string[] = []): Root | undefined {
  const views = app.filesOf(controller, 'views');
  const [first] = views.flatMap((view) => topLevelTags(app.text(view)));
  if (!first || outer.includes(controller)) return undefined;

  const child = childOf(first, app.widgetOf(views[0]));
  if (child) {
    const kind = rootOf(app, child, [...outer, controller])?.kind ?? 'view';
    return { expression: '$.getViewEx({ recurse: true })', kind };
  }
  const id = first.getAttribute('id') ?? '';
  const isAlwaysRoot = views.length === 1 && !isConditional(first);
  const expression = isAlwaysRoot && /^[A-Za-z_]\w*$/.test(id) ? `$.${id}` : '$.getView()';
  const kinds = new Set(views.flatMap((view) => possibleRoots(app.text(view))).map(kindOf));
  return { expression, kind: kinds.size === 1 ? kindOf(first) : 'either' };
}
