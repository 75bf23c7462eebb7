// Adds a <plugin> to tiapp.xml by inserting text. Writing out a DOM would lose the formatting.
import type Sax from 'sax';
import { BuildError } from '../build/build-error';
import { load } from '../build/kit';
import { lineEndOf } from './changes';

/** An element, with offsets into the file's text. */
interface Element {
  name: string;
  text: string;
  start: number;
  contentStart: number;
  /** Where the closing tag starts. A self-closing element has none. */
  contentEnd?: number;
  children: Element[];
}

function refuse(xml: string, offset: number, problem: string): never {
  const line = xml.slice(0, offset).split(lineEndOf(xml)).length;
  throw new BuildError(`tiapp.xml:${line}: ${problem}`);
}

function rootOf(xml: string): Element {
  const parser = (load('sax') as typeof Sax).parser(true, { position: true });
  const document: Element = { name: '', text: '', start: 0, contentStart: 0, children: [] };
  const open = [document];
  const innermost = (): Element => open[open.length - 1];
  const tagStart = (): number => parser.startTagPosition - 1;

  parser.onopentag = ({ name }) => {
    const contentStart = parser.position;
    const element = { name, text: '', start: tagStart(), contentStart, children: [] };
    innermost().children.push(element);
    open.push(element);
  };
  parser.ontext = (text) => {
    innermost().text += text;
  };
  parser.onclosetag = () => {
    const element = open.pop() as Element;
    if (element.start !== tagStart()) element.contentEnd = tagStart();
  };
  // Only tags that do not match are in our way. Titanium accepts a bare ampersand, for one.
  parser.onerror = ({ message }) => {
    parser.resume();
    if (!/^(?:Unexpected close|Unmatched closing) tag/.test(message)) return;
    const tag = xml.slice(tagStart(), parser.position);
    const { name } = innermost();
    const problem = name ? `expected </${name}>, but found ${tag}.` : `${tag} closes nothing.`;
    refuse(xml, tagStart(), problem);
  };
  parser.write(xml);

  if (innermost() !== document)
    refuse(xml, innermost().start, `<${innermost().name}> is never closed.`);
  const root: Element | undefined = document.children[0];
  if (!root || !/^(?:\w+:)?app$/.test(root.name))
    refuse(xml, root?.start ?? 0, 'expected <ti:app> as the outermost element.');
  return root;
}

/** The white space before an element, if it starts its line. */
function indentOf(xml: string, element: Element | undefined): string | undefined {
  return element && /(?:^|[\r\n])([ \t]*)$/.exec(xml.slice(0, element.start))?.[1];
}

/** Adds `lines` as the last content of `parent`, indented like its other children. */
function append(xml: string, parent: Element, lines: string[], step: string): string {
  const eol = lineEndOf(xml);
  const outer = indentOf(xml, parent) ?? '';
  const indent = indentOf(xml, parent.children.at(-1)) ?? outer + step;
  const block = lines.map((line) => eol + indent + line).join('');
  if (parent.contentEnd === undefined) {
    const opened = xml.slice(0, parent.contentStart).replace(/\s*\/>$/, '>');
    return `${opened}${block}${eol}${outer}</${parent.name}>${xml.slice(parent.contentStart)}`;
  }
  const before = xml.slice(0, parent.contentEnd);
  const lastLine = /(?:\r\n|\n|\r)[ \t]*$/.exec(before);
  if (lastLine) return before.slice(0, lastLine.index) + block + xml.slice(lastLine.index);
  return before + block + eol + outer + xml.slice(parent.contentEnd);
}

/** Returns tiapp.xml's text with the plugin listed in it, and every other character as it was. */
export function addPlugin(xml: string, id: string): string {
  const root = rootOf(xml);
  const plugins = root.children.filter(({ name }) => name === 'plugins').at(-1);
  if (plugins?.children.some((plugin) => plugin.text.trim() === id)) return xml;
  const step = indentOf(xml, root.children[0]) ?? '\t';
  const entry = `<plugin>${id}</plugin>`;
  if (plugins) return append(xml, plugins, [entry], step);
  return append(xml, root, ['<plugins>', step + entry, '</plugins>'], step);
}
