import type { Element } from '@xmldom/xmldom';
import { childElements, parseXml } from '../build/xml';

const withDescendants = (element: Element): Element[] => [
  element,
  ...childElements(element).flatMap(withDescendants),
];

/** The line at which an element's tag starts. */
export function lineOfElement(element: Element): number {
  return element.lineNumber ?? 1;
}

/** One parsed XML view. Of a file that is not well formed, it has as much as could be read. */
export class View {
  /** The elements directly inside `<Alloy>`. */
  readonly topLevel: Element[];
  /** Every element below `<Alloy>`, in the order of the text. */
  readonly elements: Element[];

  /** `widget` is the id of the widget that the view belongs to, if it does. */
  constructor(
    readonly file: string,
    readonly text: string,
    readonly controller: string,
    readonly widget: string | undefined,
  ) {
    this.topLevel = childElements(parseXml(text).root);
    this.elements = this.topLevel.flatMap(withDescendants);
  }

  /** The controller that a `<Require>` or `<Widget>` creates. */
  childOf(element: Element): string | undefined {
    const { tagName } = element;
    if (tagName !== 'Require' && tagName !== 'Widget') return undefined;
    const source = element.getAttribute('src')?.replace(/^\//, '') || undefined;
    if (tagName === 'Require' && element.getAttribute('type') !== 'widget') return source;
    return `${source ?? this.widget}/${element.getAttribute('name') || 'widget'}`;
  }
}
