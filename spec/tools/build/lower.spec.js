const { analyzeJs } = require('node-titanium-sdk/lib/jsanalyze');
const { lower, toCommonJs } = require('../../../src/tools/build/lower');
const { syntaxOptionsOf } = require('../../../src/tools/build/syntax-options');
const { makeFolder } = require('../../support/project');

/** Lowers a module, shows it to the SDK's parser, and runs it. */
function run(source, name, legacyDecorators = false) {
  const { code } = lower(source, name, { legacyDecorators });
  analyzeJs(code, { filename: name });
  const module = { exports: {} };
  new Function('module', 'exports', 'require', toCommonJs(code, name)?.code ?? code)(
    module,
    module.exports,
    require,
  );
  return module.exports;
}

describe.each([
  ['standard', false],
  ['legacy', true],
])('with %s decorators', (form, legacy) => {
  test.each(['book.js', 'book.ts'])('a record can be declared in %s', (name) => {
    const { Book } = run(
      `
      import { define, mixins, Record } from 'ti-anneal';
      @define @mixins({ isMixedIn: true })
      export class Book extends Record {
        static attributes = { title: 'Untitled', year: Number };
        #reads = 0;
        read() { return ++this.#reads; }
      }`,
      name,
      legacy,
    );
    const book = new Book({ year: '1851' });
    expect([book.toJSON(), book.isMixedIn, book.read()]).toEqual([
      { title: 'Untitled', year: 1851 },
      true,
      1,
    ]);
  });

  test('a TypeScript field does not hide the attribute of its name', () => {
    const { Book } = run(
      `
      import { define, Record } from 'ti-anneal';
      @define export class Book extends Record {
        static attributes = { a: '', b: '', c: '', d: '' };
        a: string;
        b!: string;
        declare c: string;
        d: string = 'initial';
      }`,
      'book.ts',
      legacy,
    );
    const book = new Book({ a: 'a', b: 'b', c: 'c' });
    expect(book.toJSON()).toEqual({ a: 'a', b: 'b', c: 'c', d: 'initial' });
    const changed = jest.fn();
    book.on('change', changed);
    for (const name of 'abcd') book[name] = 'new';
    expect(changed).toHaveBeenCalledTimes(4);
  });

  test('a decorator is called in that form', () => {
    const { count } = run(
      '@((...args) => { exports.count = args.length; }) class A {}',
      'a.js',
      legacy,
    );
    expect(count).toBe(legacy ? 1 : 2);
  });
});

test('the rest of what the SDK rejects is lowered', () => {
  const { A, path } = run(
    `
    export * as path from 'node:path';
    export class A {
      static #count = 1;
      static { A.#count++; }
      #twice() { return A.#count * 2; }
      accessor size = this.#twice();
      static owns(value) { return #twice in value; }
    }`,
    'a.js',
  );
  expect([new A().size, A.owns(new A()), A.owns({}), path.sep]).toEqual([
    4,
    true,
    false,
    require('node:path').sep,
  ]);
});

test("TypeScript's own constructs work", () => {
  expect(
    run(
      `
    import path = require('node:path');
    const enum Size { small, large }
    namespace Shelf { export const rows = 2; }
    class A { #unset?: number; constructor(readonly size: Size) { this.#unset = 1; } }
    export = [path.posix.sep, new A(Size.large).size, Shelf.rows] satisfies unknown[];`,
      'a.ts',
    ),
  ).toEqual(['/', 1, 2]);
});

test('a script that needs nothing is left alone', () => {
  const source = "// import this class\nclass A { b() { return 'export * as'; } }";
  expect([lower(source, 'a.js', {}), toCommonJs(source, 'a.js')]).toEqual([undefined, undefined]);
});

test('an error that only the transform finds names the file and line', () => {
  expect(() => lower('\nnamespace A { export let b; }', 'app/lib/a.ts', {})).toThrow(
    /^app\/lib\/a\.ts:2: /,
  );
});

test.each([
  [{}, false],
  [{ 'tsconfig.json': '{ "compilerOptions": { "experimentalDecorators": true } }' }, true],
  [
    {
      'jsconfig.json':
        '\uFEFF{\r\n"compilerOptions": {\r\n"experimentalDecorators" : true, // yes\r\n} }',
    },
    true,
  ],
  [{ 'tsconfig.json': '{ "compilerOptions": {\n  // "experimentalDecorators": true,\n} }' }, false],
])("decorators follow the project's settings: %j", (files, legacyDecorators) => {
  expect(syntaxOptionsOf(makeFolder(files))).toEqual({ legacyDecorators });
});
