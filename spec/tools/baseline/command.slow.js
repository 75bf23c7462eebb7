// One project's way with a baseline, under the real commands. Each test goes on from the one before.
const fs = require('node:fs');
const path = require('node:path');
const { KIT_DIR, node } = require('../../support/cli');
const { makeProject, writeFiles } = require('../../support/project');

const WINDOW = '<Alloy><Window id="win"><Label id="label"/></Window></Alloy>';
const SHOW = 'function show() { $.label.text = "now"; }';
const LISTEN = "Ti.App.addEventListener('resumed', show);";
const TICK = 'setInterval(show, 1000);';

const project = makeProject({
  'app/controllers/index.js':
    "$.getView().open();\nexports.clock = () => Alloy.createController('clock');",
  'app/views/clock.xml': WINDOW,
  'app/controllers/clock.js': `${SHOW}\n${LISTEN}\n`,
});
const file = path.join(project, 'anneal-baseline.json');
const causes = () => JSON.parse(fs.readFileSync(file, 'utf8')).causes;

function anneal(command, ...flags) {
  const args = [command, '--no-explore', '--platform', 'ios', '--cycles', '3', ...flags];
  const env = { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: project };
  return node([path.join(KIT_DIR, 'lib/cli.js'), ...args], project, env);
}

test('--update-baseline writes the cause, and exits with 0', () => {
  const { status, stdout, stderr } = anneal('leaks', '--update-baseline');
  expect(stderr).toContain('Wrote anneal-baseline.json, with 1 cause.');
  expect(stdout).toContain('1 cause accepted by anneal-baseline.json.');
  expect(stdout).not.toContain('::error');
  expect(causes()).toMatchObject([{ file: 'app/controllers/clock.js', code: LISTEN, count: 1 }]);
  expect(status).toBe(0);
});

test('after the line has moved, only a new cause fails and is annotated', () => {
  writeFiles(project, { 'app/controllers/clock.js': `${SHOW}\n${TICK}\n  ${LISTEN}\n` });
  const { status, stdout, stderr } = anneal('leaks', '--json', '--html');
  const { baseline, screens } = JSON.parse(stdout);
  const { leaks } = screens.find(({ controller }) => controller === 'clock');
  expect(leaks.map(({ line, accepted }) => [line, accepted])).toEqual([
    [2, undefined],
    [3, true],
  ]);
  expect(baseline).toMatchObject({ accepted: 1, unmatched: [] });
  expect(stderr.match(/^::error \S+?,\S+?,/gm)).toEqual([
    '::error file=app/controllers/clock.js,line=2,',
  ]);
  expect(fs.readFileSync(path.join(project, 'leaks.html'), 'utf8')).toContain(
    'Accepted by anneal-baseline.json',
  );
  expect(status).toBe(1);
});

test('an entry that no longer matches is named, and fails nothing', () => {
  writeFiles(project, { 'app/controllers/clock.js': SHOW });
  const { status, stdout } = anneal('leaks');
  expect(stdout).toMatch(
    /no longer match.*\n {2}app\/controllers\/clock\.js: Ti\.App\.addEventListener/,
  );
  expect(status).toBe(0);
});

test('a damaged file stops the run, unless the baseline is turned off', () => {
  writeFiles(project, {
    'app/controllers/clock.js': `${SHOW}\n${LISTEN}\n`,
    'anneal-baseline.json': '{',
  });
  expect(anneal('leaks', '--update-baseline')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('anneal-baseline.json is damaged'),
  });
  expect(fs.readFileSync(file, 'utf8')).toBe('{');
  expect(anneal('leaks', '--no-baseline').status).toBe(1);
});

test('anneal fix takes out the entry that it repairs', () => {
  const entry = { file: 'app/controllers/clock.js', kind: 'listener', code: LISTEN };
  const other = { ...entry, file: 'app/controllers/other.js' };
  fs.writeFileSync(file, JSON.stringify({ format: 1, causes: [entry, other] }));
  expect(anneal('fix').stdout).toContain('Took 1 cause out of anneal-baseline.json.');
  expect(causes()).toMatchObject([other]);
});
