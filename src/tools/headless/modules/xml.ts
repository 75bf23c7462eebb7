import { DOMParser, Node, NodeList, XMLSerializer } from '@xmldom/xmldom';
import { Module } from '../proxy/module';
import type { Table } from '../types';

/** Older apps read these with methods, such as getDocumentElement(). */
const NODE_PROPERTIES = [
  ...['attributes', 'childNodes', 'data', 'documentElement', 'firstChild', 'lastChild'],
  ...['nextSibling', 'nodeName', 'nodeType', 'nodeValue', 'parentNode', 'previousSibling'],
  ...['tagName', 'text', 'textContent', 'value'],
];

function addGetters(prototype: object, properties: string[]): void {
  for (const property of properties) {
    Object.defineProperty(prototype, `get${property[0].toUpperCase()}${property.slice(1)}`, {
      value(this: Table): unknown {
        return this[property];
      },
    });
  }
}

/** Adds what Titanium's nodes have beyond the standard ones. It replaces nothing of xmldom's. */
function extendNodes(): void {
  if ('text' in Node.prototype) return;
  Object.defineProperty(Node.prototype, 'text', {
    get(this: Node): unknown {
      return this.textContent;
    },
  });
  addGetters(Node.prototype, NODE_PROPERTIES);
  addGetters(NodeList.prototype, ['length']);
}

/** Nothing, if the text is not XML. */
export function parseXml(text: string): object | null {
  extendNodes();
  try {
    return new DOMParser({ onError: () => {} }).parseFromString(text.trimStart(), 'text/xml');
  } catch {
    return null;
  }
}

export class Xml extends Module {
  $parseString(text: unknown): object {
    return parseXml(String(text)) ?? this.fail('the text is not valid XML');
  }

  $serializeToString(node: Node): string {
    return new XMLSerializer().serializeToString(node);
  }
}
