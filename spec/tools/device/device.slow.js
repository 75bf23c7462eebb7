// No device takes part: `titanium` is a fake, or the real CLI without an SDK.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { setTimeout: delay } = require('node:timers/promises');
const { linesOf } = require('../../../src/probe/log-line');
const { runOnDevice } = require('../../../src/tools/device');
const { checkOnDevice } = require('../../../src/tools/device/check');
const { buildAndListen } = require('../../../src/tools/device/titanium-build');
const { KIT_DIR } = require('../../support/cli');
const { makeClassicProject, makeFolder, makeProject, snapshot } = require('../../support/project');

const savedEnv = { ...process.env };
const screens = [{ controller: 'index' }];

let printed;
beforeEach(() => {
  printed = [];
  jest.spyOn(console, 'log').mockImplementation((text) => printed.push(text));
  // So that a CLI or an SDK on this computer is never found.
  Object.assign(process.env, {
    PATH: makeFolder(),
    HOME: makeFolder(),
    TI_CLI_SKIP_ENV_PATHS: '1',
  });
});
afterEach(() => {
  jest.restoreAllMocks();
  process.env = { ...savedEnv };
});

/** A project whose own `titanium` command runs this code. */
function projectWith(code, files = {}) {
  const dir = makeProject({
    ...files,
    'node_modules/.bin/titanium': `#!${process.execPath}\n${code}`,
  });
  fs.chmodSync(path.join(dir, 'node_modules/.bin/titanium'), 0o755);
  return dir;
}

const printing = (lines) => `console.log(${JSON.stringify(lines.join('\n'))});`;

/** A process that has ended stays listed, as a zombie, until somebody adopts it. */
function isRunning(pid) {
  const { stdout } = spawnSync('ps', ['-o', 'stat=', '-p', pid], { env: savedEnv });
  return /^\s*[^Z\s]/.test(stdout.toString());
}

test('builds a copy of an app that has never heard of the kit, reads the probe and stops the build', async () => {
  const notes = (process.env.FAKE_TITANIUM_NOTES = path.join(makeFolder(), 'notes.json'));
  process.env.TMPDIR = makeFolder();
  const dir = projectWith(
    `require(${JSON.stringify(path.join(__dirname, 'fixtures/fake-titanium.js'))});`,
    {
      'app/alloy.js': '// no line end',
      'app/views/compass.xml': '<Alloy><Window/></Alloy>',
      'app/controllers/compass.js':
        'if ($.args.live) Ti.Geolocation.addEventListener("heading", () => $.getView());',
    },
  );
  const before = snapshot(dir);
  const run = {
    screens: [...screens, { controller: 'compass', args: { live: true } }],
    cycles: 2,
    buildArgs: ['--target', 'device'],
  };
  expect(await runOnDevice(dir, 'android', run)).toBe(1);
  expect(printed).toEqual([
    [
      'screen   status  controllers  subscriptions  timers  requests',
      'index    clean   0            0              0       0',
      'compass  leaked  2            0              0       0         2 of 2 visits stayed in memory',
      '',
      'On android: leaked. To find the line that leaks, run "anneal leaks" without --device.',
    ].join('\n'),
  ]);
  const { args, pid } = JSON.parse(fs.readFileSync(notes, 'utf8'));
  expect(args.join(' ')).toMatch(
    /^build --platform android --project-dir .* --no-prompt .*--target device$/,
  );
  expect(() => process.kill(pid, 0)).toThrow('ESRCH');
  expect(fs.existsSync(args[4])).toBe(false);
  expect(snapshot(dir)).toEqual(before);
});

test.each([
  ['clean', 0],
  ['inconclusive', 2],
  ['error', 2],
])('a report of %s gives status %i, and JSON', async (status, exitStatus) => {
  const report = { status, screens: Array(200).fill({ controller: 'index', status }) };
  expect(
    await runOnDevice(projectWith(printing(linesOf(report))), 'ios', { screens, json: true }),
  ).toBe(exitStatus);
  expect(printed.map((text) => JSON.parse(text))).toEqual([report]);
});

test.each([
  [
    'a failed build',
    'console.error("[ERROR] Unable to find Xcode"); process.exitCode = 1;',
    /status 1 before the probe[^]*find Xcode/,
  ],
  [
    'an app that ends without a report',
    printing(['<anneal-probe 1/2>{</anneal-probe>']),
    'ended with status 0 before the probe',
  ],
  ['a damaged report', printing(['<anneal-probe 1/1>{"sta</anneal-probe>']), 'damaged'],
  [
    'a probe that fails',
    `${printing(['[ERROR] The probe failed: no WeakRef'])} setInterval(() => {}, 1000);`,
    /^The probe failed: no WeakRef$/,
  ],
])('%s is an error that says so', (name, code, message) =>
  expect(runOnDevice(projectWith(code), 'ios', { screens })).rejects.toThrow(message),
);

test('gives up on a build that has gone silent', () =>
  expect(
    buildAndListen({
      projectDir: projectWith('setInterval(() => {}, 1000);'),
      args: [],
      patience: 50,
      onLine() {},
    }),
  ).rejects.toThrow('was silent'));

test('ends the programs that the build started, even one that ignores the request', async () => {
  const stubborn =
    "process.on('SIGTERM', () => {}); console.log(process.pid); setInterval(() => {}, 1000);";
  const report = linesOf({ status: 'clean', screens: [] });
  const projectDir = projectWith(`
    const gradle = require('child_process').spawn(process.execPath, ['-e', ${JSON.stringify(stubborn)}]);
    gradle.stdout.once('data', (pid) => { console.log(String(pid).trim()); ${printing(report)} });`);
  const lines = [];
  await buildAndListen({
    projectDir,
    args: [],
    patience: 30000,
    onLine: (line) => lines.push(line),
  });
  const pid = Number(lines[0]);
  expect(pid).toBeGreaterThan(0);
  for (let tries = 0; tries < 100 && isRunning(pid); tries++) await delay(50);
  expect(isRunning(pid)).toBe(false);
});

describe('anneal leaks --device', () => {
  const counts = {
    retained: 0,
    controllers: 0,
    views: 0,
    subscriptions: 0,
    timers: 0,
    requests: 0,
  };
  const report = {
    status: 'leaked',
    platform: 'ios',
    cycles: 3,
    screens: [
      { ...counts, controller: 'clock', status: 'leaked', controllers: 3, views: 9, timers: 3 },
      { ...counts, controller: 'map', status: 'inconclusive', reason: 'No collection.' },
    ],
  };
  const computed = [...screens, { controller: 'detail', args: () => ({}) }];
  let told;

  beforeEach(() => {
    told = [];
    jest.spyOn(console, 'error').mockImplementation((text) => told.push(text));
    jest.spyOn(os, 'tmpdir').mockReturnValue(makeFolder());
  });

  test("prints the leak finder's table, and saves a record of the run", async () => {
    const dir = projectWith(printing(['[INFO] Building', ...linesOf(report)]));
    expect(await checkOnDevice(dir, 'ios', { screens })).toBe(1);
    const [text] = printed;
    expect(text).toMatch(/^Screen +Platform +Controllers +Views +Status/m);
    expect(text).toMatch(/^clock +ios +3 +9 +leaked/m);
    expect(text).toContain('Still running after its visits: timers 3.');
    expect(text).toContain('No collection.');
    const record = fs.readFileSync(/attach (.+) to an issue/.exec(told.join())[1], 'utf8');
    expect(record).toContain(process.version);
    expect(record).toMatch(/^map +inconclusive/m);
    expect(record).toContain('[INFO] Building');
  });

  test('does not pass a run that left out a screen whose arguments are a function', async () => {
    const dir = projectWith(printing(linesOf({ ...report, status: 'clean' })));
    expect(await checkOnDevice(dir, 'ios', { screens: computed })).toBe(2);
    expect(told[0]).toBe('Not visited, because a function gives their arguments: detail.');
  });

  test('leaves such a screen to app/specs/probe.js, if there is one', async () => {
    const code = printing(linesOf({ ...report, status: 'clean' }));
    const dir = projectWith(code, { 'app/specs/probe.js': '' });
    expect(await checkOnDevice(dir, 'ios', { screens: computed })).toBe(0);
    expect(told).toEqual([]);
  });
});

test('without the CLI, it says how to install one', () =>
  expect(runOnDevice(makeProject(), 'ios', { screens })).rejects.toThrow(
    /no "titanium" command[^]*npm install --global titanium/,
  ));

test('with the real CLI and no SDK, it says how to install one', () => {
  const dir = projectWith(
    `import(${JSON.stringify(path.join(KIT_DIR, 'node_modules/titanium/src/main.js'))});`,
  );
  return expect(runOnDevice(dir, 'android', { screens })).rejects.toThrow(
    /No Titanium SDK is installed[^]*titanium sdk install/,
  );
});

test.each([
  ['another platform', 'web', { screens }, 'ios or android'],
  ['no screens', 'ios', { screens: [] }, 'no screen'],
  [
    'arguments that are a function',
    'ios',
    { screens: [{ controller: 'index', args: () => ({}) }] },
    'plain data',
  ],
  [
    'a build for a store',
    'ios',
    { screens, buildArgs: ['-T', 'dist-appstore'] },
    'With -T dist-appstore',
  ],
  ['a classic project', 'ios', { screens }, 'needs an Alloy project'],
])('refuses %s', (name, platform, run, message) =>
  expect(runOnDevice(makeClassicProject(), platform, run)).rejects.toThrow(message),
);
