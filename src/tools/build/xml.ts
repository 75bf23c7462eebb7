// Reads XML as Alloy does, with Alloy's own parser. It is older than ours and more forgiving: real
// views and tiapp.xml files have undeclared prefixes and bare ampersands.
import path from 'node:path';
import type { Element } from '@xmldom/xmldom';
import { load, requireFrom } from './kit';

export interface ParsedXml {
  /** As much as could be read. */
  root?: Element;
  /** The first thing for which Alloy would refuse the text. */
  problem?: { line: number; what: string };
}

export function parseXml(text: string): ParsedXml {
  const alloyDir = path.dirname(load.resolve('alloy/package.json'));
  const { DOMParser } = requireFrom(alloyDir)('@xmldom/xmldom');
  const result: ParsedXml = {};

  function complain(message: string): void {
    const line = Number(/\[line:(\d+)/.exec(message)?.[1] ?? 1);
    const what = message.replace(/^\[xmldom \w+\]\s*/, '').split('\n')[0];
    result.problem ??= { line, what };
  }

  function warn(message: string): void {
    if (message.includes('unclosed xml attribute'))
      complain(message.replace('unclosed xml attribute', 'unclosed tag'));
  }

  const errorHandler = { warning: warn, error: complain, fatalError: complain };
  try {
    const document = new DOMParser({ locator: {}, errorHandler }).parseFromString(text);
    result.root = document?.documentElement ?? undefined;
  } catch (error) {
    complain((error as Error).message);
  }
  if (!result.root) complain('there is no element');
  return result;
}

/** The elements directly inside one: all of them, or those with a tag. */
export function childElements(parent: Element | undefined, tag?: string): Element[] {
  return Array.from(parent?.childNodes ?? [])
    .filter((node): node is Element => node.nodeType === node.ELEMENT_NODE)
    .filter((element) => tag === undefined || element.tagName === tag);
}

export function textOf(element: Element | undefined): string {
  return element?.textContent?.trim() ?? '';
}
