// The plugin, under the real Titanium CLI.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { anneal, RUNTIME } = require('../support/cli');
const { countSurvivors } = require('../support/gc');
const { makeClassicProject, makeFolder, snapshot, writeFiles } = require('../support/project');
const { withBuiltApp } = require('./built-app');
const { ALLOY, alloyNew, installOffline, link, pack, packageDir } = require('./support');
const { installTitanium } = require('./titanium');

jest.setTimeout(600000);

const book = (title) => `import { define, Record } from 'ti-anneal';
  @define export class Book extends Record { static attributes = { title: '${title}', year: Number }; }`;

let titanium, tarball;

beforeAll(() => {
  titanium = installTitanium();
  tarball = pack();
});

function adopt(dir) {
  expect(anneal(['init'], dir, installOffline(tarball, dir)).status).toBe(0);
  return dir;
}

function editTiapp(dir, edit) {
  writeFiles(dir, { 'tiapp.xml': edit(fs.readFileSync(path.join(dir, 'tiapp.xml'), 'utf8')) });
}

/** Runs `titanium build`, and returns its output and the files that would ship. */
function build(dir, platform, ...flags) {
  const { status, output } = titanium(['build', '--platform', platform, ...flags], dir);
  if (status !== 0) throw new Error(output);
  return { output, shipped: Object.keys(snapshot(path.join(dir, 'build', platform, 'Resources'))) };
}

const runtimeIn = (shipped) =>
  shipped
    .filter((file) => file.includes('ti-anneal/'))
    .map((file) => file.replace('node_modules/ti-anneal/', ''));

describe("titanium build, on Alloy's default template", () => {
  const sources = {
    'app/lib/book.ts': book('Emma'),
    'app/lib/old.ts': 'export const old: boolean = true;',
    'app/lib/latin.js': Buffer.from('\nexports.word = "Grüße";', 'latin1'),
    'app/lib/twin.js': '// \uFFFD',
    'app/lib/twin.ts': '',
    'app/models/note.js':
      'class Config { static adapter = { type: "properties" }; }\nexports.definition = { config: { ...Config } };',
    'app/views/reader.xml': '<Alloy><Window><Label id="title"/></Window></Alloy>',
    'app/controllers/reader.ts': `import { Book } from 'book';
      const listen = (): unknown => ($.args.byHand ? Ti.App.addEventListener('resumed', show) : $.listenTo(Ti.App, 'resumed', show));
      function show(): void { $.title.text = new Book().title; }
      listen();
      show();`,
  };
  // A third plugin, which looks at the project just before and just after the kit's and Alloy's
  // hooks.
  const witness = {
    'plugins/witness/package.json': '{}',
    'plugins/witness/hooks/witness.js': `const { existsSync } = require('node:fs');
      exports.init = (logger, config, cli) => [998, 1002].forEach((priority) => cli.on('build.pre.compile', { priority, post() {
        const made = ['iphone/app.js', 'node_modules/ti-anneal'].filter((name) => existsSync('Resources/' + name));
        console.log('witness', priority, made.join(), /anneal/.test(process.env.NODE_OPTIONS));
      } }));`,
  };
  let dir, before, first;

  beforeAll(() => {
    dir = adopt(writeFiles(alloyNew(makeClassicProject()), { ...sources, ...witness }));
    editTiapp(dir, (xml) => xml.replace('</plugins>', '<plugin>witness</plugin>$&'));
    before = snapshot(path.join(dir, 'app'));
    first = build(dir, 'ios');
  });

  test("runs the plugin around Alloy's hook, and leaves the environment as it was", () => {
    expect(first.output.match(/^witness .*|Alloy compiler completed|Using ti-anneal/gm)).toEqual([
      'witness 998  false',
      'Alloy compiler completed',
      'Using ti-anneal',
      'witness 1002 iphone/app.js,node_modules/ti-anneal false',
    ]);
  });

  test('ships the runtime, none of the tooling, and no TypeScript', () => {
    expect(runtimeIn(first.shipped)).toEqual(RUNTIME);
    expect(
      first.shipped.filter((file) => /^node_modules\/(?!ti-anneal\/)|\.ts$/.test(file)),
    ).toEqual([]);
  });

  test('warns of a file in a legacy code page, and of TypeScript that a script hides', () => {
    expect([...new Set(first.output.match(/(?<=^\[WARN\] +)app\/.*/gm))].sort()).toEqual([
      'app/lib/latin.js:2: some characters are not UTF-8 and will be garbled. Save the file as UTF-8.',
      'app/lib/twin.ts is left out, because app/lib/twin.js exists.',
    ]);
  });

  test('leaves the sources alone', () => {
    expect(snapshot(path.join(dir, 'app'))).toEqual(before);
  });

  test('makes an app whose closed screens are collected, unless they go around the kit', () =>
    withBuiltApp(dir, 'ios', async (app) => {
      async function visit(args) {
        const screen = await app.open('reader', args);
        expect(app.texts(screen.window)).toEqual(['Emma']);
        const controller = new WeakRef(screen.controller);
        await screen.close();
        await app.wait(1);
        return controller;
      }
      expect(await countSurvivors([await visit({})])).toBe(0);
      expect(await countSurvivors([await visit({ byHand: true })])).toBe(1);
    }));

  test("follows edits and deletions on the next build, with the plugin listed ahead of Alloy's", async () => {
    editTiapp(dir, (xml) =>
      xml
        .replace('<plugin>ti.anneal</plugin>', '')
        .replace('<plugins>', '$&<plugin>ti.anneal</plugin>'),
    );
    writeFiles(dir, {
      'app/lib/book.ts': book('Dune'),
      'app/alloy.ts': 'Alloy.Globals.typed = true as boolean;',
    });
    for (const name of ['lib/old.ts', 'alloy.js']) fs.rmSync(path.join(dir, 'app', name));
    const { shipped } = build(dir, 'ios');
    expect(shipped).toEqual(first.shipped.filter((file) => file !== 'old.js'));
    expect(shipped).toHaveLength(first.shipped.length - 1);
    await withBuiltApp(dir, 'ios', (app) => {
      expect(app.evaluate("[new (require('book').Book)().title, Alloy.Globals.typed].join()")).toBe(
        'Dune,true',
      );
    });
  });

  test('works when the CLI loads Alloy into its own process', () => {
    editTiapp(dir, (xml) => xml.replace(/<plugin [^>]*>ti\.alloy<\/plugin>/, ''));
    fs.rmSync(path.join(dir, 'Resources'), { recursive: true });
    const { output, shipped } = build(
      dir,
      'ios',
      '--config',
      JSON.stringify({ paths: { hooks: [path.join(packageDir('alloy'), 'hooks')] } }),
    );
    expect(output).not.toContain('Executing Alloy compile');
    expect(shipped).toEqual(
      expect.arrayContaining([
        'book.js',
        'alloy/controllers/reader.js',
        'node_modules/ti-anneal/core.js',
      ]),
    );
  });
});

test("under npx, the user's global Alloy still compiles the app, and gets a warning for its age", () => {
  const dir = adopt(alloyNew(makeClassicProject()));
  const npxDir = path.join(dir, 'node_modules', '.bin');
  link(ALLOY, path.join(npxDir, 'alloy'));

  // A copy of Alloy that says it is an older one.
  const older = makeFolder({
    'package.json': JSON.stringify({ ...require('alloy/package.json'), version: '1.8.0' }),
  });
  for (const name of ['Alloy', 'bin', 'hooks', 'platforms'])
    fs.cpSync(path.join(packageDir('alloy'), name), path.join(older, name), { recursive: true });
  const NODE_PATH = [path.join(packageDir('alloy'), 'node_modules'), packageDir('')];

  const { status, output } = titanium(['build', '--platform', 'ios'], dir, {
    ALLOY_PATH: '',
    NODE_PATH: NODE_PATH.join(path.delimiter),
    PATH: [npxDir, path.join(older, 'bin'), process.env.PATH].join(path.delimiter),
  });
  expect(output).toContain(`Your own Alloy (${path.join(older, 'bin', 'alloy')}) compiles the app`);
  expect(output).toContain('and this is Alloy 1.8.0');
  expect(status).toBe(0);
  const runtime = fs.readFileSync(path.join(dir, 'build/ios/Resources/alloy.js'), 'utf8');
  expect(runtime).toMatch(/exports\.version = .1\.8\.0./);
});

describe('with Titanium CLI 9 on Node 24', () => {
  let titanium9, dir;

  beforeAll(() => {
    titanium9 = installTitanium('CLI 9 on Node 24');
    dir = adopt(alloyNew(makeClassicProject()));
    writeFiles(dir, { 'app/lib/book.ts': book('Emma') });
  });

  test('the versions are those', () => {
    const [node] = titanium9.command;
    expect(execFileSync(node, ['--version'], { encoding: 'utf8' })).toMatch(/^v24\./);
    expect(titanium9(['--version'], dir).output).toMatch(/^9\./);
  });

  test('an Alloy app with TypeScript builds and runs', async () => {
    expect(titanium9(['build', '--platform', 'ios'], dir)).toEqual({
      status: 0,
      output: expect.stringContaining('Using ti-anneal'),
    });
    await withBuiltApp(dir, 'ios', (app) => {
      expect(app.evaluate("new (require('book').Book)().title")).toBe('Emma');
      expect(app.evaluate("typeof Alloy.createController('index').keepAlive")).toBe('function');
    });
  });

  test('a clean removes the runtime', () => {
    const runtimeDir = path.join(dir, 'Resources', 'node_modules', 'ti-anneal');
    expect(fs.existsSync(runtimeDir)).toBe(true);
    expect(titanium9(['clean'], dir).status).toBe(0);
    expect(fs.existsSync(runtimeDir)).toBe(false);
  });

  test('the leak finder runs on that Node too', () => {
    const args = [path.join(dir, 'node_modules/ti-anneal/lib/cli.js'), 'leaks', '--json'];
    const report = JSON.parse(execFileSync(titanium9.command[0], args, { cwd: dir }));
    expect(report.screens).toMatchObject([{ controller: 'index', status: 'clean' }]);
  });
});

describe('titanium build fails', () => {
  let dir;

  beforeAll(() => {
    dir = adopt(alloyNew(makeClassicProject()));
  });

  test('at a syntax error, with its file and line', () => {
    writeFiles(dir, { 'app/lib/a.ts': 'let a: number;\nlet b: = 1;' });
    expect(() => build(dir, 'android')).toThrow('app/lib/a.ts:2:8: Unexpected token');
  });

  test('when the package is not installed, and says what to run', () => {
    fs.rmSync(path.join(dir, 'node_modules', 'ti-anneal'), { recursive: true });
    expect(() => build(dir, 'android')).toThrow(
      /cannot load the ti-anneal package .* "npm install --save-dev <the git URL of ti-anneal, or/,
    );
  });

  test('on modern syntax without the plugin', () => {
    writeFiles(dir, { 'app/lib/book.js': book('Emma') });
    editTiapp(dir, (xml) => xml.replace('<plugin>ti.anneal</plugin>', ''));
    expect(() => build(dir, 'android')).toThrow(/book\.js[^]*Alloy compiler failed/);
  });
});

describe('titanium, on a classic project', () => {
  let dir, before;

  beforeAll(() => {
    dir = writeFiles(adopt(makeClassicProject()), {
      'Resources/app.js':
        "import { Book } from './lib/book';\nconsole.log(new Book({ year: '1815' }).year + require('fields').size);",
      'Resources/lib/book.js': book('Emma'),
      'package.json': '{ "type": "module", "dependencies": { "fields": "1" } }',
      'node_modules/fields/package.json': '{ "name": "fields", "version": "1.0.0" }',
      'node_modules/fields/index.js': 'module.exports = class { static size = 1; };',
    });
    before = snapshot(path.join(dir, 'Resources'));
  });

  test('lowers its scripts and packages for a minified release, which has no probe', async () => {
    const { shipped } = build(dir, 'android', '--deploy-type', 'production');
    expect(runtimeIn(shipped)).toEqual(RUNTIME.filter((file) => file !== 'probe.js'));
    await withBuiltApp(dir, 'android', (app) =>
      expect(app.logs).toMatchObject([{ message: '1816' }]),
    );
    expect(snapshot(path.join(dir, 'Resources'))).toMatchObject(before);
  });

  test('cleans the runtime away, though the SDK does not wait for the plugin to load', () => {
    expect(fs.readdirSync(path.join(dir, 'Resources'))).toContain('node_modules');
    expect(titanium(['clean'], dir).status).toBe(0);
    expect(fs.readdirSync(path.join(dir, 'Resources'))).toEqual(['app.js', 'lib']);
  });

  test('fails at a syntax error, with its file and line and no stack trace', () => {
    writeFiles(dir, { 'Resources/app.js': '\nfoo(;' });
    const { status, output } = titanium(['build', '--platform', 'ios'], dir);
    expect(status).toBe(1);
    expect(output).toContain('Resources/app.js:2:5: Unexpected token');
    expect(output).not.toMatch(/^\s+at /m);
  });
});
