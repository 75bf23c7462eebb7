import { BuildError } from '../build/build-error';
import { lineEndOf } from './changes';

interface Element {
  name: string;
  start: number;
  contentStart: number;
  /** Where the closing tag starts; a self-closing element has none. */
  contentEnd?: number;
  children: Element[];
}

// A DOM would lose the file's formatting, and strict parsers refuse the undeclared `android:` prefix that many tiapp.xml files use.
const MARKUP =
  /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<[?!][^>]*>|<(\/?)([^\s<>/]+)(?:"[^"]*"|'[^']*'|[^<>"'])*?(\/?)>/g;

function rootOf(xml: string): Element {
  const fail = (index: number, problem: string): never => {
    throw new BuildError(
      `tiapp.xml:${xml.slice(0, index).split(lineEndOf(xml)).length}: ${problem}`,
    );
  };
  const open: Element[] = [{ name: '', start: 0, contentStart: 0, children: [] }];
  for (const { 0: tag, 1: isClosing, 2: name, 3: isEmpty, index } of xml.matchAll(MARKUP)) {
    if (!name) continue;
    const parent = open[open.length - 1];
    if (isClosing) {
      if (parent.name !== name)
        fail(
          index,
          parent.name ? `expected </${parent.name}>, but found ${tag}.` : `${tag} closes nothing.`,
        );
      parent.contentEnd = index;
      open.pop();
    } else {
      const element = { name, start: index, contentStart: index + tag.length, children: [] };
      parent.children.push(element);
      if (!isEmpty) open.push(element);
    }
  }
  const innermost = open[open.length - 1];
  if (innermost.name) fail(innermost.start, `<${innermost.name}> is never closed.`);
  const [root] = innermost.children;
  return /^(?:\w+:)?app$/.test(root?.name)
    ? root
    : fail(root?.start ?? 0, 'expected <ti:app> as the outermost element.');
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
    return `${xml.slice(0, parent.contentStart).replace(/\s*\/>$/, '>')}${block}${eol}${outer}</${parent.name}>${xml.slice(parent.contentStart)}`;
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
  const textOf = ({ contentStart, contentEnd = contentStart }: Element): string =>
    xml.slice(contentStart, contentEnd).replace(MARKUP, '').trim();
  if (plugins?.children.some((plugin) => textOf(plugin) === id)) return xml;
  const step = indentOf(xml, root.children[0]) ?? '\t';
  const entry = `<plugin>${id}</plugin>`;
  return plugins
    ? append(xml, plugins, [entry], step)
    : append(xml, root, ['<plugins>', step + entry, '</plugins>'], step);
}
