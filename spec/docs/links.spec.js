const fs = require('node:fs');
const path = require('node:path');
const { PAGES, parsePage, ROOT } = require('./pages');

function brokenLinksOf(page) {
  return page.links
    .filter((link) => !/^[a-z]+:/.test(link))
    .filter((link) => {
      const [file, anchor] = decodeURI(link).split('#');
      const name = file ? path.posix.join(path.posix.dirname(page.name), file) : page.name;
      const target = [page, ...PAGES].find((each) => each.name === name);
      return target
        ? anchor !== undefined && !target.anchors.includes(anchor)
        : !fs.existsSync(path.join(ROOT, name));
    });
}

it.each(PAGES)('every relative link in $name leads to a file and a heading', (page) => {
  expect(brokenLinksOf(page)).toEqual([]);
});

it('the README links to every page', () => {
  const linked =
    PAGES.find(({ name }) => name === 'README.md')?.links.map((link) => link.split('#')[0]) ?? [];
  expect(
    PAGES.map(({ name }) => name).filter(
      (name) => name.startsWith('docs/') && !linked.includes(name),
    ),
  ).toEqual([]);
});

it('finds a missing file, picture and heading', () => {
  const text =
    '# `One` two?\n[a](#one-two) [b](#three) [c](../LICENSE) [d](gone.md) ![e](gone.png) [f](build.md#gone) [g](build.md#types)';
  expect(brokenLinksOf(parsePage('docs/page.md', text))).toEqual([
    '#three',
    'gone.md',
    'gone.png',
    'build.md#gone',
  ]);
});
