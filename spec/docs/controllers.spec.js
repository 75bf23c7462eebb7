// Runs each controller example of the docs: opens it, acts on it, and closes it. controller-app.js
// says how the examples become an app.
const { compileProject, launch } = require('ti-anneal/testing');
const { makeProject } = require('../support/project');
const { appFilesOf, argsFor, controllersOf } = require('./controller-app');
const SCENARIOS = require('./controller-scenarios');
const { PAGES, parsePage } = require('./pages');

const block = (name, code) => `\`\`\`js\n// app/controllers/${name}.js\n${code}\n\`\`\`\n`;

const BROKEN_PAGE = parsePage(
  'broken.md',
  block('misspelt', "$.listenTwo(books, 'change', refresh);") +
    block('late', '$.setTimeout(() => missing(), 100);') +
    block('warned', "book.set({ titel: 'Emma' });"),
);

const EXAMPLES = PAGES.flatMap(controllersOf);

let compiled, app;

beforeAll(async () => {
  compiled = await compileProject(makeProject(appFilesOf([...PAGES, BROKEN_PAGE])));
});
afterAll(() => compiled?.dispose());
afterEach(() => app?.stop());

async function run({ controller, libraries }, scenario = () => {}) {
  const routes = { 'GET https://*': { json: [] } };
  app = await launch(compiled, { routes, traceLeaks: false });
  libraries.forEach((library) => app.require(library));
  const screen = await app.open(controller, argsFor(app));
  const $ = screen.controller;
  await scenario({ app, $, screen });
  await app.wait(2000);
  if (screen.isOpen) await screen.close();
  await app.wait(2000);
  expect(app.logs.filter(({ level }) => level !== 'info' && level !== 'debug')).toEqual([]);
  expect($.disposed).toBe(true);
}

it.each(EXAMPLES)('$title', (example) => run(example, SCENARIOS[example.title]));

it('every scenario has its example', () => {
  const titles = EXAMPLES.map(({ title }) => title);
  expect(Object.keys(SCENARIOS).filter((title) => !titles.includes(title))).toEqual([]);
});

it.each([
  ['misspelt', 'listenTwo is not a function'],
  ['late', 'missing is not defined'],
  ['warned', 'undeclared-attribute'],
])('fails the example "%s"', async (name, message) => {
  const example = controllersOf(BROKEN_PAGE).find(({ title }) => title.endsWith(name));
  await expect(run(example)).rejects.toThrow(message);
});
