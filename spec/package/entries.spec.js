const fs = require('node:fs');
const path = require('node:path');
const manifest = require('../../package.json');
const { KIT_DIR, node } = require('../support/cli');
const { makeFolder, snapshot, writeFiles } = require('../support/project');
const { installOffline, pack, packageDir } = require('./support');

const ENTRIES = Object.keys(manifest.exports)
  .filter((key) => key !== './package.json')
  .map((key) => path.posix.join(manifest.name, key));
const IMPORTS = ENTRIES.map((entry, index) => `import * as entry${index} from '${entry}';`).join(
  '\n',
);
const COMPILERS = ['typescript', 'typescript-latest'];

let dir, kitDir;

beforeAll(() => {
  dir = makeFolder();
  kitDir = installOffline(pack(), dir);
});

function typeCheck(compiler, config) {
  const { status, stdout, stderr } = node(
    [path.join(packageDir(compiler), 'bin', 'tsc'), '--project', config],
    dir,
  );
  return { status, output: stdout + stderr };
}

test('publint has nothing to say', () => {
  const script = `const { publint } = await import('publint');
    console.log(JSON.stringify((await publint({ pkgDir: process.argv[1], pack: false, level: 'suggestion' })).messages));`;
  expect(node(['--input-type=module', '--eval', script, kitDir], KIT_DIR)).toEqual({
    status: 0,
    stdout: '[]\n',
    stderr: '',
  });
});

test('the package holds the build and the plugin, but no sources, specs or sample app', () => {
  const files = Object.keys(snapshot(kitDir));
  expect(files).toEqual(
    expect.arrayContaining([
      'lib/cli.js',
      'plugins/ti.anneal/package.json',
      'plugins/ti.anneal/hooks/anneal.js',
    ]),
  );
  expect(
    files.filter(
      (file) =>
        !/^(lib\/|docs\/|plugins\/ti\.anneal\/|README\.md$|LICENSE$|package\.json$)/.test(file),
    ),
  ).toEqual([]);
});

test('installing it runs no script, so it needs no compiler and downloads nothing outside npm', () => {
  const installed = Object.entries(require('../../package-lock.json').packages).filter(
    ([, { dev }]) => !dev,
  );
  expect(installed.map(([name]) => name)).toContain('node_modules/@babel/core');
  expect(
    installed
      .filter(([, entry]) => entry.hasInstallScript || /^git/.test(entry.resolved ?? ''))
      .map(([name]) => name),
  ).toEqual([]);
});

test('its dependencies are the packages that lib/ loads, and the types that it refers to', () => {
  const code = Object.values(snapshot(path.join(kitDir, 'lib'))).join('\n');
  const named = (pattern) =>
    [...code.matchAll(pattern)].map(([, id]) => /^(?:@[^/]+\/)?[^/]+/.exec(id)[0]);
  const used = new Set([
    ...named(/\brequire\("(?!node:)([^."][^"]*)"\)/g),
    ...named(/\bload(?:\.resolve)?\('([^']+)'\)/g),
    ...named(/'(@babel\/[^']+)',$/gm),
    ...named(/<reference types="([^"]+)"/g).map((name) => `@types/${name}`),
  ]);
  expect([...used].sort()).toEqual(Object.keys(manifest.dependencies).sort());
});

test('require and import give the same exports for every entry', () => {
  writeFiles(dir, {
    'load.mjs': `import { createRequire } from 'node:module';
      const report = {};
      for (const entry of ${JSON.stringify(ENTRIES)}) {
        const [required, imported] = [createRequire(import.meta.url)(entry), await import(entry)];
        report[entry] = { count: Object.keys(required).length, missing: Object.keys(required).filter((name) => imported[name] !== required[name]) };
      }
      console.log(JSON.stringify(report));`,
  });
  const { stdout, stderr } = node(['load.mjs'], dir);
  expect(stderr).toBe('');
  const report = JSON.parse(stdout);
  expect(Object.values(report).flatMap(({ missing }) => missing)).toEqual([]);
  expect(ENTRIES.filter((entry) => report[entry].count === 0)).toEqual(['ti-anneal/globals']);
});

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
