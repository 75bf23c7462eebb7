// From a place in the code that Alloy generated for a view, back to a line of that view's XML.
import type { Element } from '@xmldom/xmldom';
import {
  type Binding,
  collectionBindingsIn,
  modelBindingsIn,
  viewIdAt,
} from './alloy/generated-code';
import type { Platform } from './project';
import { childElements, parseXml } from './xml';

type Place = Record<'line' | 'column', number>;

function isFor(platform: Platform, element: Element): boolean {
  const names = element.getAttribute('platform')?.match(/!?\w+/g);
  if (!names) return true;
  return names.some((name) => (name.startsWith('!') ? name !== `!${platform}` : name === platform));
}

/** An element and all those inside it that the platform gets. */
function flatten(element: Element, platform: Platform): Element[] {
  const children = childElements(element).filter((child) => isFor(platform, child));
  return [element, ...children.flatMap((child) => flatten(child, platform))];
}

function bindingAt(offset: number, bindings: Binding[]): Binding | undefined {
  return bindings.find(({ start, end }) => start <= offset && offset < end);
}

/** The nth binding to a collection comes from the nth element that names that collection. */
function collectionLine(elements: Element[], code: string, offset: number): number | undefined {
  const bindings = collectionBindingsIn(code);
  const binding = bindingAt(offset, bindings);
  if (!binding) return undefined;
  const position = bindings.filter(({ name }) => name === binding.name).indexOf(binding);
  const bound = elements.filter((each) => each.getAttribute('dataCollection') === binding.name);
  const element = bound[position] ?? bound[0];
  return element?.getAttributeNode('dataCollection')?.lineNumber;
}

/** One listener serves all of a view's bindings to a model, so the first of them stands for it. */
function modelLine(elements: Element[], code: string, offset: number): number | undefined {
  const model = bindingAt(offset, modelBindingsIn(code))?.name;
  if (!model) return undefined;
  const spellings = [`{${model}.`, `{$.${model}.`];
  const texts = elements.flatMap((element) => [
    ...Array.from(element.attributes),
    ...Array.from(element.childNodes),
  ]);
  const first = texts.find(({ nodeValue }) => spellings.some((each) => nodeValue?.includes(each)));
  return first?.lineNumber;
}

function viewLine(elements: Element[], code: string, offset: number): number | undefined {
  const id = viewIdAt(code, offset);
  return elements.find((element) => element.getAttribute('id') === id)?.lineNumber;
}

function offsetOf({ line, column }: Place, code: string): number {
  const linesBefore = code.split('\n').slice(0, line - 1);
  return linesBefore.reduce((sum, text) => sum + text.length + 1, column - 1);
}

/** The line of the XML behind a place in a controller. Failing that, the line of its root. */
export function markupLine(xml: string, code: string, place: Place, platform: Platform): number {
  const offset = offsetOf(place, code);
  const { root } = parseXml(xml);
  const elements = root ? flatten(root, platform) : [];
  const found =
    collectionLine(elements, code, offset) ??
    modelLine(elements, code, offset) ??
    viewLine(elements, code, offset);
  return found ?? root?.lineNumber ?? 1;
}
