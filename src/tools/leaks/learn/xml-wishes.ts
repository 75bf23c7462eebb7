// What the app wants of a reply that it reads as XML.
import { isProxy } from 'node:util/types';
import { isObject } from '../../headless/types';
import { ATTRIBUTE } from '../server/xml';
import type { Origins } from './origins';
import type { Wish } from './wishes';

/** The part of the DOM that is used here. */
interface XmlNode {
  documentElement?: XmlNode;
  childNodes: { length: number; item(index: number): { nodeType: number } };
  getAttribute(name: string): string | null;
  getElementsByTagName(tag: string): { length: number };
}

const TEXT_NODE = 3;
const XML_NAME = /^[a-z_][\w.-]*(:[a-z_][\w.-]*)?$/i;

/** For a call of `getElementsByTagName` or `getAttribute` that finds nothing. */
export function wishOfXmlCall(
  origins: Origins,
  method: string,
  receiver: unknown,
  name: unknown,
): Wish | undefined {
  if (!isObject(receiver) || isProxy(receiver) || typeof name !== 'string' || !XML_NAME.test(name))
    return undefined;
  const node = receiver as unknown as XmlNode;
  const element = node.documentElement ?? node;
  const path = origins.withId(element.getAttribute?.('id'))?.path;
  const isAttribute = method === 'getAttribute';
  if (
    !path ||
    (isAttribute
      ? name.includes(':') || element.getAttribute(name)
      : node.getElementsByTagName(name).length > 0)
  )
    return undefined;
  const hasOnlyText =
    element.childNodes.length > 0 && element.childNodes.item(0).nodeType === TEXT_NODE;
  if (hasOnlyText) return { path, wants: 'object', isSure: true };
  return { path: [...path, isAttribute ? ATTRIBUTE + name : name], wants: 'field', isSure: true };
}
