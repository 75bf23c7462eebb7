// What a controller's view says about its window.
import type { Element } from '@xmldom/xmldom';
import { childElements, parseXml } from '../../build/xml';
import type { AppSource } from './app-source';

export interface Root {
  /** How the controller's code names it. */
  expression: string;
  /** A 'module' root comes from a native module, and may be a window under another name. */
  kind: 'window' | 'module' | 'view';
}

const WINDOW_TAG = /^(Window|NavigationWindow|TabGroup|SplitWindow)$/;
const DATA_TAG = /^(Model|Collection)$/;

function topLevelTags(xml: string): Element[] {
  return childElements(parseXml(xml).root).filter(({ tagName }) => !DATA_TAG.test(tagName));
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
  const isAlwaysRoot =
    views.length === 1 &&
    !['platform', 'if', 'formFactor'].some((name) => first.hasAttribute(name));
  const expression = isAlwaysRoot && /^[A-Za-z_]\w*$/.test(id) ? `$.${id}` : '$.getView()';
  if (WINDOW_TAG.test(first.tagName)) return { expression, kind: 'window' };
  return { expression, kind: first.hasAttribute('module') ? 'module' : 'view' };
}
