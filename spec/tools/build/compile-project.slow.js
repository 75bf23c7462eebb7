const fs = require('node:fs');
const path = require('node:path');
const { compileProject } = require('ti-anneal/testing');
const { openCompiledApp } = require('../../../src/tools/build/compiled-app');
const { makeClassicProject, makeFolder, makeProject, snapshot } = require('../../support/project');

const BOM = '\uFEFF';
const json = JSON.stringify;

/** Joins lines, and fills each `HERE` in with a call that names its own file and line. */
function marked(file, lines, { eol = '\n', prefix = '' } = {}) {
  return {
    [file]:
      prefix +
      lines.map((line, index) => line.replaceAll('HERE', `mark('${file}:${index + 1}')`)).join(eol),
  };
}

const MARK = /mark\('([^']+)'\)/g;

/** Each mark in the compiled app, beside the position that the app reports for it. */
function tracedMarks(app) {
  return Object.entries(snapshot(app.resourcesDir))
    .filter(([file]) => file.endsWith('.js'))
    .flatMap(([file]) =>
      read(app, file)
        .split('\n')
        .flatMap((text, index) =>
          [...text.matchAll(MARK)].map((match) => {
            const position = app.originalPosition(file, index + 1, match.index + 1);
            return { mark: match[1], traced: position && `${position.file}:${position.line}` };
          }),
        ),
    );
}

const read = (app, file) => fs.readFileSync(path.join(app.resourcesDir, file), 'utf8');
const has = (app, file) => fs.existsSync(path.join(app.resourcesDir, file));
const marksIn = (files) =>
  Object.values(files)
    .flatMap((text) => [...text.matchAll(MARK)].map((match) => match[1]))
    .sort();

function expectExactMarks(app, files) {
  const marks = tracedMarks(app);
  expect(marks.map(({ mark }) => mark).sort()).toEqual(marksIn(files));
  expect(marks.filter(({ mark, traced }) => mark !== traced)).toEqual([]);
}

describe('an Alloy project', () => {
  const shared = {
    ...marked('app/alloy.js', [
      '// Starts the app.',
      '',
      "var Alloy = require('/alloy');",
      'HERE;',
      "import 'plain';",
      'HERE;',
    ]),
    ...marked(
      'app/controllers/index.js',
      [
        "'use strict';",
        "import { a } from 'plain';",
        '',
        '/* a',
        ' comment */ HERE;',
        'import {',
        '  b,',
        "} from 'typed';",
        'function go() { HERE; }',
        'if (OS_IOS || Ti.Platform.name) HERE;',
        '$.index',
        '  .on(1, () =>',
        '    HERE)',
        '  .on(2, `',
        '${a}',
        '${HERE}`);',
        'export function open() {',
        '  return (',
        '    b, HERE);',
        '}',
        'export { go };',
        'go(); HERE;',
        'go(); HERE;',
      ],
      { eol: '\r\n', prefix: BOM },
    ),
    ...marked('app/controllers/deep/typed.ts', [
      "import type { A } from 'typed';",
      'interface B {',
      '  a: A;',
      '}',
      '@define',
      'class C {',
      '  #x = HERE;',
      '  static y = HERE;',
      '  z(b: B): void { HERE; }',
      '}',
      'HERE as unknown;',
    ]),
    ...marked('app/models/book.js', ['', 'exports.definition = {', '  config: HERE,', '};']),
    ...marked('app/migrations/20240101000000_book.js', ['migration.up = () => {', '  HERE;', '};']),
    ...marked('app/models/shelf.ts', [
      'type A = 1;',
      '',
      'export const definition = { config: HERE };',
    ]),
    ...marked('app/lib/plain.js', ['', '', 'exports.a = () => HERE;'], { eol: '\r\n' }),
    ...marked('app/lib/typed.ts', [
      'export enum A {',
      '  one,',
      '}',
      "require('alloy/string');",
      'export const b = ENV_PRODUCTION || HERE;',
    ]),
    ...marked('app/vendor/fields.js', ['class A {', '  a = HERE;', '}', 'HERE;']),
    ...marked('app/widgets/folder/controllers/widget.js', ['', 'class A { a = HERE; }', 'HERE;']),
    ...marked('app/widgets/folder/lib/helper.ts', ['', 'const a: number = HERE;']),
    ...marked('app/widgets/folder/models/note.js', ['', 'exports.definition = HERE;']),
    ...marked('app/themes/dark/lib/themed.js', ['', 'HERE;']),
    ...marked('node_modules/alloy-widget-packaged/controllers/widget.js', ['', 'HERE;']),
    ...marked('node_modules/direct/index.js', ['', 'export class A { a = HERE; }']),
  };
  const perPlatform = {
    ios: {
      ...marked('app/controllers/ios/native.js', ['HERE;']),
      ...marked('app/lib/ios/native.ts', ['', 'HERE;']),
    },
    android: {
      ...marked('app/controllers/native.js', ['', '', 'HERE;']),
      ...marked('app/lib/android/native.js', ['HERE;']),
    },
  };
  const apps = {};
  let dir, before;

  beforeAll(async () => {
    dir = makeProject({
      ...shared,
      ...perPlatform.ios,
      ...perPlatform.android,
      'app/views/index.xml': `${BOM}<Alloy>\r\n<Window onOpen="go"><Require src="part"/><Widget src="com.example.w"/></Window>\r\n</Alloy>`,
      'app/views/part.xml': '<Alloy><Label/></Alloy>',
      'app/styles/part.tss': Buffer.from(`${BOM}"Label": { text: "Grüße" }`, 'utf16le'),
      'app/widgets/folder/widget.json': json({ id: 'com.example.w' }),
      'app/widgets/folder/views/widget.xml': '<Alloy><View/></Alloy>',
      'app/lib/themed.js': '',
      'app/lib/types.d.ts': 'declare const a: 1;',
      'app/assets/video.ts': 'not TypeScript',
      'app/i18n/en/strings.xml': '<resources><string name="hi">Hello</string></resources>',
      'app/alloy.jmk': `task('pre:compile', (event) => {
        const fs = require('fs-extra');
        const field = fs.readFileSync(event.dir.vendor + '/fields.js', 'utf8').split('\\n')[1].split('=')[0];
        fs.writeFileSync(event.dir.controllers + '/made.js', field + '= 1;');
        fs.writeFileSync(event.dir.project + '/tools/stamp.txt', 'built');
      });`,
      'tools/stamp.txt': 'not built',
      'package.json': json({
        dependencies: { direct: '1', ignored: '1', missing: '1' },
        devDependencies: { tool: '1' },
      }),
      'node_modules/direct/package.json': json({ dependencies: { hoisted: '1' } }),
      'node_modules/direct/template.js': 'export class <%= name %>',
      'node_modules/hoisted/index.js': '',
      'node_modules/tool/index.js': '',
      'node_modules/ignored/package.json': json({ titanium: { ignore: true } }),
      'node_modules/alloy-widget-packaged/widget.json': json({ id: 'packaged' }),
      'node_modules/alloy-widget-packaged/package.json': json({
        keywords: ['appcelerator', 'titanium', 'alloy', 'widget'],
      }),
    });
    fs.writeFileSync(
      path.join(dir, 'app/config.json'),
      BOM +
        json({
          global: { theme: 'dark' },
          dependencies: { 'com.example.w': '*', packaged: '*' },
          'env:production': { sourcemap: false },
        }),
    );
    before = snapshot(dir);
    apps.ios = await compileProject(dir, { platform: 'ios' });
    apps.android = await compileProject(path.join(dir, 'app'), {
      platform: 'android',
      deployType: 'production',
    });
  });

  afterAll(() => Object.values(apps).forEach((app) => app.dispose()));

  test.each(['ios', 'android'])(
    "has every line of the user's code traced exactly on %s",
    (platform) => {
      expectExactMarks(apps[platform], { ...shared, ...perPlatform[platform] });
    },
  );

  test('is left as it was, even by an alloy.jmk task that writes into it', () => {
    expect(snapshot(dir)).toEqual(before);
  });

  test('shows alloy.jmk the real sources, and compiles what its tasks make', () => {
    expect(read(apps.ios, 'alloy/controllers/made.js')).toContain('a = 1;');
  });

  test('gives generated code no position, but names the view behind it', () => {
    const file = '/alloy/controllers/index.js';
    const lineOf = (text) =>
      read(apps.ios, file)
        .split('\n')
        .findIndex((line) => line.includes(text)) + 1;
    for (const generated of ['createWindow', "__defers['$.__views", 'function Controller']) {
      expect(lineOf(generated)).toBeGreaterThan(0);
      expect(apps.ios.originalPosition(file, lineOf(generated))).toBeUndefined();
    }
    expect(apps.ios.originalPosition(file, lineOf('function go'))).toEqual({
      file: 'app/controllers/index.js',
      line: 9,
    });
    expect(apps.ios.viewOf(file)).toBe('app/views/index.xml');
    expect(apps.ios.viewOf(path.join(apps.ios.resourcesDir, 'alloy/controllers/part.js'))).toBe(
      'app/views/part.xml',
    );
    expect(apps.ios.viewOf('alloy/widgets/com.example.w/controllers/widget.js')).toBe(
      'app/widgets/folder/views/widget.xml',
    );
    expect(apps.ios.viewOf('alloy/controllers/deep/typed.js')).toBeUndefined();
  });

  test.each(['alloy.js', 'alloy/backbone.js', 'node_modules/ti-anneal/core.js', 'missing.js'])(
    'gives %s no position',
    (file) => {
      expect(apps.ios.originalPosition(file, 20, 1)).toBeUndefined();
    },
  );

  test('has its TypeScript go through Alloy like any other script', () => {
    expect(read(apps.ios, 'typed.js')).toContain('false || mark');
    expect(read(apps.android, 'typed.js')).toContain('true || mark');
    expect(has(apps.ios, 'alloy/string.js')).toBe(true);
    expect(
      Object.keys(snapshot(apps.ios.resourcesDir)).filter((file) => /\.(ts|d\.js)$/.test(file)),
    ).toEqual(['video.ts']);
  });

  test('may have files in UTF-16', () => {
    expect(read(apps.ios, 'alloy/controllers/part.js')).toMatch(/Gr(üß|\\xFC\\xDF)e/);
  });

  test('gets the packages that the SDK would copy', () => {
    expect(fs.readdirSync(path.join(apps.ios.resourcesDir, 'node_modules'))).toEqual([
      'direct',
      'hoisted',
      'ti-anneal',
    ]);
  });

  test('gets the probe only outside production', () => {
    expect(has(apps.ios, 'node_modules/ti-anneal/probe.js')).toBe(true);
    expect(has(apps.android, 'node_modules/ti-anneal/probe.js')).toBe(false);
  });

  test('has its strings merged', () => {
    expect(fs.readFileSync(path.join(apps.ios.i18nDir, 'en/strings.xml'), 'utf8')).toContain(
      'Hello',
    );
  });

  test('can be reopened from its Resources folder alone', () => {
    expect(openCompiledApp(apps.ios.resourcesDir).originalPosition('plain.js', 3)).toEqual({
      file: 'app/lib/plain.js',
      line: 3,
    });
  });
});

describe('a classic project', () => {
  const files = {
    ...marked('Resources/app.js', ["import a from './lib/a';", '', 'HERE;']),
    ...marked('Resources/lib/a.js', ['@define', 'export default class A {', '  a = HERE;', '}'], {
      eol: '\r\n',
      prefix: BOM,
    }),
    ...marked('Resources/android/native.js', ['', 'HERE;']),
  };

  test('is merged for its platform, lowered and traced', async () => {
    const dir = makeClassicProject({
      ...files,
      'Resources/native.js': '',
      'Resources/iphone/apple.js': '',
    });
    const before = snapshot(dir);
    const app = await compileProject(dir, { platform: 'android' });
    expectExactMarks(app, files);
    expect(fs.readdirSync(app.resourcesDir)).toEqual([
      'app.js',
      'lib',
      'native.js',
      'node_modules',
    ]);
    expect(snapshot(dir)).toEqual(before);
    app.dispose();
    expect(fs.existsSync(path.dirname(app.resourcesDir))).toBe(false);
  });

  test('has a syntax error blamed on its file and line', async () => {
    await expect(
      compileProject(makeClassicProject({ 'Resources/app.js': '\nfoo(;' })),
    ).rejects.toThrow(/^Resources\/app\.js:2:5: /);
  });
});

test('a bare app folder compiles, with paths relative to itself', async () => {
  const files = marked('controllers/other.js', ['', 'HERE;']);
  const app = await compileProject(
    makeFolder({ ...files, 'views/index.xml': '<Alloy><Window/></Alloy>' }),
  );
  expectExactMarks(app, files);
  app.dispose();
});

test("the project's own Alloy is preferred", async () => {
  const dir = makeProject({
    'node_modules/alloy/bin/alloy': 'console.error("[ERROR] my own Alloy"); process.exit(1);',
  });
  await expect(compileProject(dir)).rejects.toThrow(/^my own Alloy$/);
});

test.each([
  ['app/alloy.js', '\nconst a = ;', /^app\/alloy\.js:2:11: Unexpected token\n/],
  ['app/lib/a.ts', 'let a: number;\r\nlet b: = 1;', /^app\/lib\/a\.ts:2:8: Unexpected token\n/],
  ['app/lib/a.js', '\nreturn;', /app\/lib\/a\.js: 'return' outside of function\. \(2:0\)/],
  ['app/migrations/1_book.js', '\n\n}', /^app\/migrations\/1_book\.js:3:1: /],
  [
    'app/views/index.xml',
    '<Alloy>\n<Window>\n<Label text="a"\n</Window></Alloy>',
    /^app\/views\/index\.xml:3: /,
  ],
  ['app/styles/index.tss', '"Window": {\n  top: 1 2\n}', /^app\/styles\/index\.tss:2: /],
])('a mistake in %s is blamed on that file and line', async (file, content, message) => {
  const error = await compileProject(
    makeProject({ 'app/models/book.js': '', [file]: content }),
  ).catch((thrown) => thrown);
  expect(error).toMatchObject({ name: 'BuildError', message: expect.stringMatching(message) });
  expect(error.message).not.toMatch(/anneal-|\n\s+at /);
});

test.each([
  [{}, {}, 'is not a Titanium project: it has no tiapp.xml'],
  [{ 'tiapp.xml': '' }, {}, 'neither an app folder nor a Resources folder'],
  [
    { 'tiapp.xml': '', 'Resources/app.js': '', 'package.json': '{' },
    {},
    'package.json is not valid JSON',
  ],
  [{}, { platform: 'windows' }, "The platform must be one of ios, android, not 'windows'"],
  [{}, { deployType: 'release' }, "not 'release'"],
])('refuses %j with %j', async (files, options, message) => {
  await expect(compileProject(makeFolder(files), options)).rejects.toThrow(message);
});
