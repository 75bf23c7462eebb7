const { DOMParser, onErrorStopParsing } = require('@xmldom/xmldom');
const { parse } = require('@babel/parser');
const { createProgram, errorsIn } = require('../types/type-check');
const { PAGES, parsePage } = require('./pages');
const { examplesOf, runExample, toDeviceCode } = require('./run-examples');

const isFileOfApp = (file) => /^(app|Resources)\//.test(file);

const PARSERS = {
  js: ({ code, file }) =>
    parse(isFileOfApp(file) ? toDeviceCode(code, file) : code, { sourceType: 'unambiguous' }),
  json: ({ code }) => JSON.parse(code),
  xml: ({ code }) =>
    new DOMParser({ onError: onErrorStopParsing }).parseFromString(
      `<root>${code}</root>`,
      'text/xml',
    ),
};

/** A page's ```ts blocks are the files of one app, so they may import each other from app/lib. */
function typeErrorsOf({ name, blocks }) {
  const folder = `spec/docs/${name}`;
  const typed = blocks
    .filter(({ language }) => language === 'ts')
    .map((block) => ({ ...block, file: `${folder}/${block.file ?? `line-${block.line}.ts`}` }));
  const program = createProgram(Object.fromEntries(typed.map(({ file, code }) => [file, code])), {
    paths: { '*': [`./${folder}/app/lib/*`] },
  });
  return typed.flatMap((block) =>
    errorsIn(program, block.file).map(
      ({ line, message }) => `${name}:${block.line + line - 1}: ${message}`,
    ),
  );
}

describe.each(PAGES)('$name', (page) => {
  for (const blocks of examplesOf(page)) {
    it(`runs the example at line ${blocks[0].line}`, async () => {
      expect(await runExample(page, blocks)).toEqual([]);
    });
  }

  for (const block of page.blocks.filter(
    ({ language, file, isFragment }) =>
      PARSERS[language] && (file || isFragment || language !== 'js'),
  )) {
    it(`parses the ${block.language} at line ${block.line}`, () => {
      expect(() => PARSERS[block.language](block)).not.toThrow();
    });
  }

  if (page.blocks.some(({ language }) => language === 'ts')) {
    it('type-checks', () => {
      expect(typeErrorsOf(page)).toEqual([]);
    });
  }
});

describe('the check of examples', () => {
  const pageOf = (language, ...blocks) =>
    parsePage('page.md', blocks.map((code) => `\`\`\`${language}\n${code}\n\`\`\`\n`).join(''));
  const run = (...blocks) => {
    const page = pageOf('js', ...blocks);
    return runExample(page, examplesOf(page).at(-1));
  };

  it('finds each kind of false claim, by line', async () => {
    const lines = [
      '[1]; // => [1]',
      "[1]; // => ['1']",
      '1; // throws: x',
      'null.x; // throws: other',
      'null.x; // throws: null',
      'if (0) 1; // => 1',
    ];
    expect(
      (await run(lines.join('\n'))).filter((problem) => problem.startsWith('page.md')),
    ).toEqual([
      'page.md:3: got [ 1 ]',
      'page.md:4: threw nothing',
      expect.stringMatching(/^page.md:5: threw TypeError/),
      'page.md:7: never ran',
    ]);
  });

  it('fails an example that throws, at once or later, or whose claim has no expression', async () => {
    await expect(run('missing();')).rejects.toThrow('missing is not defined');
    await expect(run('setTimeout(() => missing());')).rejects.toThrow('missing is not defined');
    await expect(run('const one = 1; // => 2')).rejects.toThrow('must follow an expression');
  });

  it('continues a block that has no require, and only that', async () => {
    expect(
      await run(
        '// app/lib/one.js\nexports.one = 1;',
        "const { one } = require('one');",
        'one; // => 1',
      ),
    ).toEqual([]);
    await expect(run('const one = 1;', "require('ti-anneal'); one;")).rejects.toThrow(
      'one is not defined',
    );
  });

  it('finds a type error, by line', () => {
    const page = pageOf(
      'ts',
      '// app/lib/one.ts\nexport const one = 1;',
      "import { one } from 'one';\nexport const text: string = one;",
    );
    expect(typeErrorsOf(page)).toEqual([
      "page.md:7: Type 'number' is not assignable to type 'string'.",
    ]);
  });
});
