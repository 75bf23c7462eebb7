// Makes one Alloy app of all the docs' controller examples: the blocks that start with a comment
// such as `// app/controllers/books.js`. Each page's files go in a folder named after the page.
//
// An example's view is the page's xml block that starts with `<!-- app/views/books.xml -->`. If it
// has none, it gets a window with a view for each `$.id` that it uses.
const path = require('node:path');

/** The data that examples may take for granted: these globals, and `$.args` (see `argsFor`). */
const ALLOY_JS = `
  require('ti-anneal/alloy').install();
  const { attributes } = require('ti-anneal');
  const Book = attributes({ title: '', year: Number, cents: 0, isRead: false });
  Book.endpoint = require('ti-anneal/io').memoryIO();
  global.books = new Book.Collection([
    { id: 1, title: 'Emma', year: 1815, cents: 950 },
    { id: 2, title: 'Kim', year: 1901, cents: 700 },
  ]);
  global.book = books.at(0);
  global.refreshes = 0;
  global.refresh = () => void global.refreshes++;`;

const argsFor = ({ global: { book, books } }) => ({ book, books, userId: 7 });

/** Controllers that examples create without showing them. Any other is an empty window. */
const EXTRAS = {
  'app/views/header.xml': '<Alloy><View/></Alloy>',
  'app/controllers/header.js': 'exports.cleanUp = () => {};',
  'app/views/old-row.xml': '<Alloy><TableViewRow title="{title}"/></Alloy>',
  'app/views/panel.xml': '<Alloy><View/></Alloy>',
};

const TAGS = {
  header: '<Require id="header" src="header"/>',
  section: '<ListView><ListSection id="section"/></ListView>',
  table: '<TableView id="table"/>',
  price: '<TextField id="price"/>',
  year: '<TextField id="year"/>',
};

// The members of `$` that are not views. A method is known by the bracket after it.
const NOT_VIEWS = ['args', 'disposed', 'nav', 'UI', 'win'];

function viewFor(code) {
  const used = [...code.matchAll(/\$\.(\w+)\b(?![(<])/g)].map(([, id]) => id);
  const ids = [...new Set(used)].filter((id) => !NOT_VIEWS.includes(id));
  const tags = ids.map((id) => TAGS[id] ?? `<Label id="${id}"/>`);
  const window = `<Window id="win">${tags.join('')}</Window>`;
  const root = used.includes('nav')
    ? `<NavigationWindow id="nav">${window}</NavigationWindow>`
    : window;
  return `<Alloy>${root}</Alloy>`;
}

const folderOf = (page) => path.basename(page.name, '.md').toLowerCase();

/** The name of a block's file within its kind, such as 'book' for app/lib/book.ts. */
const nameOf = (block) => block.file.replace(/^app\/\w+\/|\.\w+$/g, '');

const blocksIn = (page, kind) =>
  page.blocks.filter(({ file, isFragment }) => !isFragment && file?.startsWith(`app/${kind}/`));

/** Points what a block requires or creates to the page's folder, if the page has such a file. */
function inFolder(page, code) {
  const relocate = (kind) => (match, before, name) =>
    blocksIn(page, kind).some((block) => nameOf(block) === name)
      ? `${before}${folderOf(page)}/${name}`
      : match;
  return code
    .replace(/(require\('|from ')\/?([\w/-]+)/g, relocate('lib'))
    .replace(/(createController\('|<Require [^>]*src=")([\w/-]+)/g, relocate('controllers'));
}

/** Lets a scenario call the example's functions, for which a generated view has no attributes. */
function exportingFunctions(code) {
  const names = [...code.matchAll(/^(?:async )?function (\w+)/gm)].map(([, name]) => name);
  return `${code}\n$.functions = { ${names.join(', ')} };\n`;
}

function filesOf(page) {
  const files = {};
  const add = (kind, block, code) => {
    const name = `${nameOf(block)}${path.extname(block.file)}`;
    files[`app/${kind}/${folderOf(page)}/${name}`] = inFolder(page, code);
  };
  for (const block of blocksIn(page, 'lib')) add('lib', block, block.code);
  for (const block of blocksIn(page, 'controllers')) {
    add('controllers', block, exportingFunctions(block.code));
    files[`app/views/${folderOf(page)}/${nameOf(block)}.xml`] = viewFor(block.code);
  }
  for (const block of blocksIn(page, 'views')) add('views', block, block.code);
  // Models have no folders, so only those that the page's own views name are taken.
  for (const block of blocksIn(page, 'models')) {
    if (blocksIn(page, 'views').some(({ code }) => code.includes(`src="${nameOf(block)}"`)))
      files[block.file] = inFolder(page, block.code);
  }
  return files;
}

/** The controller examples of a page, each with the libraries that the page shows before it. */
function controllersOf(page) {
  return blocksIn(page, 'controllers').map((block) => ({
    title: `${page.name}: ${nameOf(block)}`,
    controller: `${folderOf(page)}/${nameOf(block)}`,
    libraries: blocksIn(page, 'lib')
      .filter(({ line }) => line < block.line)
      .map((library) => `/${folderOf(page)}/${nameOf(library)}`),
  }));
}

/** The files of the app, by path. */
function appFilesOf(pages) {
  const withControllers = pages.filter((page) => controllersOf(page).length > 0);
  const files = Object.assign(
    { 'app/alloy.js': ALLOY_JS },
    EXTRAS,
    ...withControllers.map(filesOf),
  );
  const created = Object.values(files)
    .join('\n')
    .matchAll(/createController\('([\w/-]+)'/g);
  for (const [, name] of created) files[`app/views/${name}.xml`] ??= '<Alloy><Window/></Alloy>';
  return files;
}

module.exports = { appFilesOf, argsFor, controllersOf };
