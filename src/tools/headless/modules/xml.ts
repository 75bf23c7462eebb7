import { DOMParser, type Node, XMLSerializer } from '@xmldom/xmldom';
import { Module } from '../proxy/module';

/** Nothing, if the text is not XML. */
export function parseXml(text: string): object | null {
  try {
    return new DOMParser({ onError: () => {} }).parseFromString(text.trimStart(), 'text/xml');
  } catch {
    return null;
  }
}

export class Xml extends Module {
  $parseString = (text: unknown): object =>
    parseXml(String(text)) ?? this.fail('the text is not valid XML');
  $serializeToString = (node: Node): string => new XMLSerializer().serializeToString(node);
}
