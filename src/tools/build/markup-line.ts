import path from 'node:path';
import type { Element } from '@xmldom/xmldom';
import { load, requireFrom } from './kit';
import type { Platform } from './project';

type Place = Record<'line' | 'column', number>;

// What Alloy generates for dataCollection, for {model.attribute}, and for an element.
const COLLECTION_BINDING =
  /var (__alloyId\d+) = (?:Alloy|Widget)\.Collections\[['"](.+?)['"]\][^]*?\1\.on\(/g;
const MODEL_BINDING =
  /var (__alloyId\d+) = function \(\) \{\s*(\S+?)\.__transform = [^]*?\.on\('[^']*', \1\)/g;
const VIEW = /\$\.__views(?:\[['"](.+?)['"]\]|\.([\w$]+))/;

function isFor(platform: Platform, element: Element): boolean {
  const names = element.getAttribute('platform')?.match(/!?\w+/g);
  return (
    !names ||
    names.some((name) => (name.startsWith('!') ? name !== `!${platform}` : name === platform))
  );
}

function childrenOf(parent: Element, platform: Platform): Element[] {
  return Array.from(parent.childNodes).filter(
    (node): node is Element =>
      node.nodeType === node.ELEMENT_NODE && isFor(platform, node as Element),
  );
}

/** With Alloy's own, older parser: views need not be well-formed XML, and ours would refuse some. */
function parseView(xml: string): Element | null | undefined {
  const { DOMParser } = requireFrom(path.dirname(load.resolve('alloy/package.json')))(
    '@xmldom/xmldom',
  );
  try {
    return new DOMParser({ locator: {}, errorHandler: () => {} }).parseFromString(xml)
      .documentElement;
  } catch {
    return undefined;
  }
}

function elementsOf(xml: string, platform: Platform): Element[] {
  const descend = (element: Element): Element[] => [
    element,
    ...childrenOf(element, platform).flatMap(descend),
  ];
  const root = parseView(xml);
  return root ? descend(root) : [];
}

function bindingAt(offset: number, bindings: RegExpExecArray[]): RegExpExecArray | undefined {
  return bindings.find(
    (binding) => binding.index <= offset && offset < binding.index + binding[0].length,
  );
}

function collectionLine(elements: Element[], code: string, offset: number): number | undefined {
  const bindings = [...code.matchAll(COLLECTION_BINDING)];
  const binding = bindingAt(offset, bindings);
  if (!binding) return undefined;
  const bound = elements.filter((element) => element.getAttribute('dataCollection') === binding[2]);
  const element =
    bound[bindings.filter((each) => each[2] === binding[2]).indexOf(binding)] ?? bound[0];
  return element?.getAttributeNode('dataCollection')?.lineNumber;
}

/** One listener serves all of a view's bindings to a model, so the first of them stands for it. */
function modelLine(elements: Element[], code: string, offset: number): number | undefined {
  const model = bindingAt(offset, [...code.matchAll(MODEL_BINDING)])?.[2]
    .match(/[\w$]+/g)
    ?.at(-1);
  if (!model) return undefined;
  const texts = elements.flatMap((element) => [
    ...Array.from(element.attributes),
    ...Array.from(element.childNodes),
  ]);
  return texts.find(({ nodeValue }) =>
    [`{${model}.`, `{$.${model}.`].some((start) => nodeValue?.includes(start)),
  )?.lineNumber;
}

function viewLine(elements: Element[], code: string, offset: number): number | undefined {
  const [, quoted, plain] =
    VIEW.exec(code.slice(Math.max(0, code.lastIndexOf('$.__views', offset)))) ?? [];
  return elements.find((element) => element.getAttribute('id') === (quoted ?? plain))?.lineNumber;
}

/** The line of a view's XML from which Alloy generated a place in a controller. Failing that, the line of its root. */
export function markupLine(
  xml: string,
  code: string,
  { line, column }: Place,
  platform: Platform,
): number {
  const offset = code
    .split('\n')
    .slice(0, line - 1)
    .reduce((sum, text) => sum + text.length + 1, column - 1);
  const elements = elementsOf(xml, platform);
  const found =
    collectionLine(elements, code, offset) ??
    modelLine(elements, code, offset) ??
    viewLine(elements, code, offset);
  return found ?? elements[0]?.lineNumber ?? 1;
}
