// Each of these waits for the leak finder's timeout.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { anneal, KIT_DIR } = require('../../support/cli');
const { makeFolder, makeProject } = require('../../support/project');

const LONG = 300000;
const OTHER = { 'app/views/other.xml': '<Alloy><Window/></Alloy>' };

function leaks(files, settings = 'timeout: 5000') {
  const project = makeProject({
    'anneal.config.js': `module.exports = { cycles: 2, ${settings} };`,
    ...OTHER,
    ...files,
  });
  const { status, stdout } = anneal(['leaks', '--json'], project);
  expect(status).toBe(2);
  return JSON.parse(stdout);
}

it(
  'checks the other screens without an index that hangs',
  () => {
    const { screens, warnings } = leaks({
      'app/controllers/index.js': '\nwhile (true) { Math.random(); }',
    });
    expect(screens).toMatchObject([
      { status: 'error', file: 'app/controllers/index.js', line: 2 },
      { controller: 'other', status: 'clean' },
    ]);
    expect(warnings).toEqual([expect.stringContaining('app/controllers/index.js:2')]);
  },
  LONG,
);

it(
  'checks nothing if alloy.js hangs',
  () => {
    const error = { status: 'error', file: 'app/alloy.js', line: 1 };
    expect(leaks({ 'app/alloy.js': 'while (true) { Math.random(); }' }).screens).toMatchObject([
      error,
      error,
    ]);
  },
  LONG,
);

it(
  'names the line of an endless chain of promises',
  () => {
    const { screens } = leaks({
      'app/controllers/other.js': '\n(async () => { for (;;) await null; })();',
    });
    expect(screens[1]).toMatchObject({
      status: 'error',
      file: 'app/controllers/other.js',
      line: 2,
    });
  },
  LONG,
);

it(
  'names the line of a loop that fills the memory',
  () => {
    const { screens } = leaks(
      {
        'app/controllers/other.js':
          'const all = [];\nfor (;;) all.push(new Uint8Array(1e6).fill(1));',
      },
      'timeout: 200000',
    );
    expect(screens[1]).toMatchObject({
      status: 'error',
      line: 2,
      reason: expect.stringContaining('memory'),
    });
  },
  LONG,
);

it.each([
  ['never ends', 'new Promise(() => {})', 'hangs'],
  ['ends the process', 'process.exit(0)', 'ended with status 0'],
])(
  'reports a scenario that %s, and goes on',
  (_, code, reason) => {
    const { screens } = leaks({}, `timeout: 5000, screens: { index: { scenario: () => ${code} } }`);
    expect(screens).toMatchObject([
      { status: 'error', reason: expect.stringContaining(reason) },
      { status: 'clean' },
    ]);
  },
  LONG,
);

it(
  'removes its files when it is interrupted',
  async () => {
    const temporary = makeFolder();
    const project = makeProject({
      'anneal.config.js': "module.exports = { setup() { console.log('running'); for (;;); } };",
    });
    const child = spawn(process.execPath, [path.join(KIT_DIR, 'lib', 'cli.js'), 'leaks', project], {
      env: { ...process.env, TMPDIR: temporary },
    });
    await once(child.stderr, 'data');
    expect(fs.readdirSync(temporary)).not.toEqual([]);
    child.kill('SIGINT');
    expect(await once(child, 'close')).toEqual([130, null]);
    expect(fs.readdirSync(temporary)).toEqual([]);
  },
  LONG,
);
