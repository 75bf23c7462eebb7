// Adopts the kit as a user does, with npm and its registry, outside the checkout.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { KIT_DIR, node } = require('../support/cli');
const { makeClassicProject, makeFolder, writeFiles } = require('../support/project');
const { pairs, repeats } = require('../support/sweep');
const { alloyNew, npm, pack } = require('./support');
const { installTitanium } = require('./titanium');

const TIMEOUT = 900000;
const NOT_COMMITTED = ['.git', 'node_modules', 'lib', 'build', 'Resources', 'coverage'];

const ALLOY_FILES = {
  'app/lib/book.ts': `import { define, Record } from 'ti-anneal';
    @define export class Book extends Record { static attributes = { title: 'Emma' }; }`,
  'app/views/tidy.xml': '<Alloy><Window><Label id="title"/></Window></Alloy>',
  'app/controllers/tidy.js': `const { Book } = require('book');
    $.bind($.title, new Book(), { text: 'title' });
    $.listenTo(Ti.App, 'resumed', () => $.title.show());`,
  'app/views/leaky.xml': '<Alloy><Window/></Alloy>',
  'app/controllers/leaky.ts': `type Listener = () => void;
    const close: Listener = () => $.getView().close();
    Ti.App.addEventListener('paused', close);`,
};

const CLASSIC_FILES = {
  'Resources/screen.js': `const { Scope } = require('ti-anneal');
    module.exports = class Screen {
      window = Ti.UI.createWindow();
      constructor(useScope) {
        const close = () => this.window.close();
        if (useScope) new Scope().disposeWith(this.window).listenTo(Ti.App, 'paused', close);
        else Ti.App.addEventListener('paused', close);
        this.window.open();
      }
    };`,
  'check.js': `require('ti-anneal/testing').launch('.').then(async (app) => {
      const screens = [true, false].map((useScope) => new WeakRef(new (app.require('/screen'))(useScope)));
      await app.settle();
      await app.emit(app.Ti.App, 'paused');
      await app.wait(1);
      await new Promise(setImmediate);
      gc();
      console.log(screens.map((screen) => (screen.deref() ? 'leaked' : 'clean')).join());
      app.stop();
    });`,
};

let repository, titanium;

beforeAll(() => {
  titanium = installTitanium();
  repository = makeFolder();
  for (const name of fs.readdirSync(KIT_DIR).filter((each) => !NOT_COMMITTED.includes(each))) {
    fs.cpSync(path.join(KIT_DIR, name), path.join(repository, name), { recursive: true });
  }
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=spec', '-c', 'user.email=spec@example.com', ...args], {
      cwd: repository,
    });
  git('init', '--quiet');
  git('add', '.');
  git('commit', '--quiet', '--no-gpg-sign', '--message', 'Snapshot');
}, TIMEOUT);

/** Packs sources that were never built, so that `prepare` has to do it. */
function packSources() {
  fs.symlinkSync(
    path.join(KIT_DIR, 'node_modules'),
    path.join(repository, 'node_modules'),
    'junction',
  );
  const dir = makeFolder();
  npm(['pack', '--pack-destination', dir], repository);
  return path.join(dir, fs.readdirSync(dir)[0]);
}

const SOURCES = {
  // An install from git packs unbuilt sources too.
  'npm pack': repeats(packSources, pack),
  'a git URL': () => `git+${pathToFileURL(repository)}`,
};

const PROJECTS = {
  "into Alloy's default template, it builds the app and finds its one leak"(source) {
    const dir = adopt(writeFiles(alloyNew(makeClassicProject()), ALLOY_FILES), source);
    const { status, stdout, stderr } = node(
      [path.join('node_modules', 'ti-anneal', 'lib', 'cli.js'), 'leaks', '--json'],
      dir,
    );
    expect(stderr).toBe('');
    expect(status).toBe(1);
    expect(JSON.parse(stdout).screens).toMatchObject([
      { controller: 'index', status: 'clean' },
      {
        controller: 'leaky',
        status: 'leaked',
        leaks: [{ file: 'app/controllers/leaky.ts', line: 3 }],
      },
      { controller: 'tidy', status: 'clean' },
    ]);
  },

  'into a classic project, it builds the app, and only the screen with a scope is collected'(
    source,
  ) {
    const dir = adopt(makeClassicProject(CLASSIC_FILES), source);
    expect(node(['--expose-gc', 'check.js'], dir)).toEqual({
      status: 0,
      stdout: 'clean,leaked\n',
      stderr: '',
    });
  },
};

function adopt(dir, source) {
  writeFiles(dir, { 'package.json': '{ "private": true }' });
  npm(['install', '--save-dev', '--prefer-offline', source], dir);
  expect(npm(['exec', '--no', '--', 'anneal', 'init'], dir)).toContain('updated tiapp.xml');
  expect(fs.existsSync(path.join(dir, 'node_modules/ti-anneal/lib/types/index.d.ts'))).toBe(true);

  const { packages } = JSON.parse(fs.readFileSync(path.join(dir, 'package-lock.json'), 'utf8'));
  expect(
    Object.keys(packages).filter(
      (each) => each && (packages[each].hasInstallScript || !packages[each].dev),
    ),
  ).toEqual([]);
  expect(titanium(['build', '--platform', 'ios'], dir)).toEqual({
    status: 0,
    output: expect.stringContaining('Using ti-anneal'),
  });
  return dir;
}

const located = new Map();

test.each(pairs(Object.keys(SOURCES), Object.keys(PROJECTS)))(
  'installed from %s %s',
  (source, project) => {
    if (!located.has(source)) located.set(source, SOURCES[source]());
    PROJECTS[project](located.get(source));
  },
  TIMEOUT,
);
