// The package's types, as TypeScript finds them in a project that has installed it.
const fs = require('node:fs');
const path = require('node:path');
const manifest = require('../../package.json');
const { KIT_DIR, node } = require('../support/cli');
const { makeFolder, writeFiles } = require('../support/project');
const { installOffline, pack, packageDir } = require('./support');

const ENTRIES = Object.keys(manifest.exports)
  .filter((key) => key !== './package.json')
  .map((key) => path.posix.join(manifest.name, key));
const IMPORTS = ENTRIES.map((entry, index) => `import * as entry${index} from '${entry}';`).join(
  '\n',
);
const COMPILERS = ['typescript', 'typescript-latest'];

let dir;

beforeAll(() => {
  dir = makeFolder();
  installOffline(pack(), dir);
});

function typeCheck(compiler, config) {
  const { status, stdout, stderr } = node(
    [path.join(packageDir(compiler), 'bin', 'tsc'), '--project', config],
    dir,
  );
  return { status, output: stdout + stderr };
}

test('the types of the subpaths resolve for projects that still use node10 resolution, which ignores `exports`', () => {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    types: [],
    module: 'commonjs',
    moduleResolution: 'node10',
    ignoreDeprecations: '6.0',
  };
  writeFiles(dir, {
    'old.ts': IMPORTS,
    'old.json': JSON.stringify({ compilerOptions, files: ['old.ts'] }),
  });
  expect(typeCheck('typescript', 'old.json')).toEqual({ status: 0, output: '' });
});

describe.each(COMPILERS)('under %s', (compiler) => {
  test('the types of every entry resolve, check and can be exported, from CommonJS and from an ES module', () => {
    const source = `${IMPORTS}
      export const entries: object[] = [${ENTRIES.map((entry, index) => `entry${index}`)}];
      export class Tag extends entry0.attributes({ label: entry0.type(String) }) {}
      export class Book extends entry0.attributes({ year: Number, tags: Tag.Collection, seen: Tag.Collection.Refs }, entry0.Store) {}
      export const request = new Book.Collection().fetch();
      // @ts-expect-error The types are real, not \`any\`.
      new Book().year = 'soon';`;
    const compilerOptions = {
      strict: true,
      declaration: true,
      noEmit: true,
      target: 'ES2020',
      lib: ['ES2020'],
      module: 'node16',
      types: [],
    };
    writeFiles(dir, {
      'use.cts': source,
      'use.mts': source,
      'entries.json': JSON.stringify({ compilerOptions, files: ['use.cts', 'use.mts'] }),
    });
    expect(typeCheck(compiler, 'entries.json')).toEqual({ status: 0, output: '' });
  });

  test("the manual's tsconfig.json checks its examples, with `$` typed in TypeScript and in JavaScript", () => {
    const manual = fs.readFileSync(path.join(KIT_DIR, 'docs', 'build.md'), 'utf8');
    const examples = Object.fromEntries(
      [...manual.matchAll(/```ts\r?\n\/\/ (app\/\S+)\r?\n([^]*?)```/g)].map(([, file, code]) => [
        file,
        code,
      ]),
    );
    const config = JSON.parse(/```json([^]*?)```/.exec(manual)[1]);
    writeFiles(dir, {
      ...examples,
      'app/controllers/book.ts': `${examples['app/controllers/book.ts']}// @ts-expect-error\n$.title.text = $.args.book.year;\n`,
      'app/globals.d.ts': /`(declare const \$: .*?)`/.exec(manual)[1],
      'app/controllers/plain.js':
        '$.setTimeout(() => $.dispose(), 10);\n// @ts-expect-error\n$.setTimeout(10);\n',
      'tsconfig.json': JSON.stringify({
        ...config,
        compilerOptions: { ...config.compilerOptions, checkJs: true },
      }),
    });
    expect(typeCheck(compiler, 'tsconfig.json')).toEqual({ status: 0, output: '' });
  });
});
