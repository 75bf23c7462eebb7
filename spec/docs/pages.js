const fs = require('node:fs');
const path = require('node:path');
const MarkdownIt = require('markdown-it');

const ROOT = path.join(__dirname, '..', '..');
const markdown = new MarkdownIt({ html: true });

// GitHub's rule for the anchor of a heading.
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');

/**
 * The code blocks, code spans, links and anchors of a Markdown text. A block's `line` is that of
 * its first line of code.
 */
function parsePage(name, text) {
  const tokens = markdown.parse(text, {});
  const inline = tokens.flatMap(({ children }) => children ?? []);
  const headings = tokens.filter((token, index) => tokens[index - 1]?.type === 'heading_open');
  return {
    name,
    blocks: tokens
      .filter(({ type }) => type === 'fence')
      .map(({ info, content, map }) => ({
        language: info.trim().split(' ')[0],
        // A block that is fenced as ```js fragment is only parsed.
        isFragment: info.trim().endsWith(' fragment'),
        code: content,
        line: map[0] + 2,
        file: /^(?:\/\/|<!--) ([\w./-]+\.(?:[cm]?[jt]s|xml))\b/.exec(content)?.[1],
      })),
    spans: inline.filter(({ type }) => type === 'code_inline').map(({ content }) => content),
    links: inline
      .map((token) => token.attrGet('href') ?? token.attrGet('src'))
      .filter((link) => link !== null),
    anchors: headings.map(({ children }) =>
      anchorOf(children.map(({ content }) => content).join('')),
    ),
  };
}

const NAMES = [
  ...fs.readdirSync(ROOT),
  ...fs.readdirSync(path.join(ROOT, 'docs')).map((file) => `docs/${file}`),
];
const PAGES = NAMES.filter((name) => name.endsWith('.md')).map((name) =>
  parsePage(name, fs.readFileSync(path.join(ROOT, name), 'utf8')),
);

module.exports = { PAGES, parsePage, ROOT };
