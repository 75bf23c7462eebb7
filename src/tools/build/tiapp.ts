// The tiapp.xml that a staged copy gets. A check needs little from that file, so one that is
// missing or broken does not stop it.
import path from 'node:path';
import type { Element } from '@xmldom/xmldom';
import type { Project } from './project';
import { findTemplateOf } from './templates';
import { readText, warningAboutEncoding } from './text-file';
import { childElements, parseXml, textOf } from './xml';

export interface Tiapp {
  text: string;
  /** The project has neither a tiapp.xml nor a template of one. */
  isDefault?: boolean;
  /** The major version in <sdk-version>. */
  sdk?: number;
  /** All of <sdk-version>, such as '13.4.1.GA', if it starts with a number. */
  sdkVersion?: string;
  /** What the user should know, if this is not the project's tiapp.xml as it stands. */
  warning?: string;
}

/** Alloy refuses a project for an older one. */
const OLDEST_SDK = 3;

const DEFAULTS = { id: 'com.example.app', name: 'app', version: '1.0' };

/** The elements that matter to a running app. */
const KEPT = new Set([
  ...['id', 'name', 'version', 'guid', 'publisher', 'url', 'description', 'copyright'],
  ...['property', 'modules', 'module', 'deployment-targets', 'target'],
]);

function escape(text: string): string {
  return text.replace(/[<>&"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** A well-formed copy of an element, with only what is KEPT inside it. */
function rewrite(element: Element): string {
  const attributes = Array.from(element.attributes)
    .filter(({ name }) => /^[a-z-]+$/i.test(name))
    .map(({ name, value }) => ` ${name}="${escape(value)}"`);
  const children = keptIn(element).map(rewrite);
  const content = children.length > 0 ? children.join('') : escape(textOf(element));
  return `<${element.tagName}${attributes.join('')}>${content}</${element.tagName}>`;
}

function keptIn(parent: Element | undefined): Element[] {
  return childElements(parent).filter(({ tagName }) => KEPT.has(tagName));
}

/** A new file, from whatever could be read of `root`. */
function rebuild(root?: Element, sdk?: number): string {
  const defaults = Object.entries(DEFAULTS)
    .filter(([tag]) => childElements(root, tag).length === 0)
    .map(([tag, value]) => `<${tag}>${value}</${tag}>`);
  const elements = [...defaults, ...keptIn(root).map(rewrite)];
  if (sdk !== undefined)
    elements.push(`<sdk-version>${Math.max(sdk, OLDEST_SDK)}.0.0.GA</sdk-version>`);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<ti:app xmlns:ti="http://ti.appcelerator.org">',
    ...elements.map((element) => `  ${element}`),
    '</ti:app>\n',
  ].join('\n');
}

/** All that is needed to find a project's tiapp.xml, or the template of it. */
export type TiappLocation = Pick<Project, 'dir' | 'tiappFile'>;

export function tiappOf({ dir, tiappFile }: TiappLocation): Tiapp {
  const file = tiappFile ?? findTemplateOf(path.join(dir, 'tiapp.xml'));
  if (!file) return { text: rebuild(), isDefault: true };
  const name = path.basename(file);
  const text = readText(file);
  const { root, problem } = parseXml(text);
  const sdkElement = childElements(root, 'sdk-version').at(-1);
  const major = /^\d+/.exec(textOf(sdkElement))?.[0];
  const sdk = major === undefined ? undefined : Number(major);
  const sdkVersion = major && textOf(sdkElement);
  if (problem) {
    const warning = `${name}:${problem.line}: ${problem.what}. What could be read of it was used.`;
    return { text: rebuild(root, sdk), sdk, sdkVersion, warning };
  }
  const warning = tiappFile
    ? warningAboutEncoding(file, name, text)
    : `There is no tiapp.xml, so ${name} was used.`;
  const hasBadSdk = sdkElement !== undefined && (sdk === undefined || sdk < OLDEST_SDK);
  return { text: hasBadSdk ? rebuild(root, sdk) : text, sdk, sdkVersion, warning };
}
