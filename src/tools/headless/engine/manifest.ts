// Reads tiapp.xml and strings.xml.
import fs from 'node:fs';
import path from 'node:path';
import type { Element } from '@xmldom/xmldom';
import { isDirectory } from '../../build/files';
import { readText } from '../../build/text-file';
import { childElements, parseXml, textOf } from '../../build/xml';
import { Sdk } from './sdk';

/** What tiapp.xml says. */
export interface Manifest {
  /** `id`, `name`, `version` and the like. */
  info: Map<string, string>;
  properties: Map<string, unknown>;
  modules: Set<string>;
  sdk: Sdk;
}

function elementsOf(file: string | undefined): Element[] {
  if (!file || !fs.existsSync(file)) return [];
  return childElements(parseXml(readText(file).trimStart()).root);
}

/** The elements with a tag, by their `name` attribute. */
function byName<Value>(
  elements: Element[],
  tag: string,
  read: (element: Element) => Value,
): Map<string, Value> {
  const tagged = elements.filter(({ tagName }) => tagName === tag);
  return new Map(tagged.map((element) => [element.getAttribute('name') ?? '', read(element)]));
}

function propertyOf(element: Element): unknown {
  const type = element.getAttribute('type');
  const text = textOf(element);
  if (type === 'bool') return text === 'true';
  return type === 'int' || type === 'double' ? Number(text) : text;
}

/** The native modules that lie in a project. */
function modulesIn(projectDir: string): string[] {
  const folders = ['iphone', 'android'].map((name) => path.join(projectDir, 'modules', name));
  return folders.filter(isDirectory).flatMap((folder) => fs.readdirSync(folder));
}

/** Without a file there is no app, and the SDK is today's. */
export function readManifest(tiappFile?: string, projectDir?: string): Manifest {
  const elements = elementsOf(tiappFile);
  const info = new Map(elements.map((element) => [element.tagName, textOf(element)]));
  const list = elements.find(({ tagName }) => tagName === 'modules');
  // A project that came without its tiapp.xml has no list.
  const isUnlisted = projectDir !== undefined && !list && !info.has('sdk-version');
  const modules = isUnlisted ? modulesIn(projectDir) : childElements(list).map(textOf);
  return {
    info,
    properties: byName(elements, 'property', propertyOf),
    modules: new Set(modules),
    sdk: new Sdk(tiappFile ? info.get('sdk-version') : Sdk.CURRENT),
  };
}

export function readStrings(file: string | undefined): Map<string, string> {
  return byName(elementsOf(file), 'string', textOf);
}
