// The baseline over made-up reports. command.slow.js has it under the real commands.
const fs = require('node:fs');
const path = require('node:path');
const { withBaseline } = require('../../../src/tools/baseline/accept');
const { annotationsOf } = require('../../../src/tools/baseline/annotations');
const {
  formatBaseline,
  parseBaseline,
  readBaseline,
  writeBaseline,
} = require('../../../src/tools/baseline/file');
const { afterRepairs, updated, withoutRepaired } = require('../../../src/tools/baseline/update');
const { exitStatus } = require('../../../src/tools/leaks/report');
const { makeFolder } = require('../../support/project');

const FILE = 'anneal-baseline.json';
const TICK = 'setInterval(tick, 1000);';

const leak = (line, more) => ({
  file: 'app/controllers/clock.js',
  line,
  code: TICK,
  kind: 'interval',
  holder: 'setInterval of 1000 ms',
  growth: 'grows',
  objectsPerVisit: 3,
  bytesPerVisit: 2048,
  fix: 'Clear it.',
  ...more,
});

const screen = (leaks, more) => ({
  controller: 'clock',
  platform: 'ios',
  status: leaks.length > 0 ? 'leaked' : 'clean',
  passed: leaks.length === 0,
  leaks,
  ...more,
});

const runOf = (screens, more) => ({
  report: { screens, warnings: [] },
  isSelected: () => true,
  expectedOf: () => undefined,
  ...more,
});

/** What an update writes, and the next run reads. */
const entriesFor = (...screens) => parseBaseline(formatBaseline(updated([], runOf(screens))));

// Projects have committed files of this text. Every later release has to read it.
const FORMAT_1 = `{
  "format": 1,
  "causes": [
    { "file": "app/controllers/clock.js", "kind": "interval", "code": "setInterval(tick, 1000);", "count": 2, "screens": ["clock"], "platforms": ["android","ios"] },
    { "file": "app/controllers/compass.js", "kind": "listener", "code": "Ti.Geolocation.addEventListener('heading', onHeading);", "count": 1, "screens": ["compass"], "platforms": ["ios"], "note": "Goes with the new map." }
  ]
}
`;

describe('format 1', () => {
  const heading = leak(5, {
    file: 'app/controllers/compass.js',
    kind: 'listener',
    code: "Ti.Geolocation.addEventListener('heading', onHeading);",
  });
  const run = runOf([
    screen([heading], { controller: 'compass' }),
    screen([leak(9), leak(2)]),
    screen([leak(2)], { platform: 'android' }),
  ]);

  test('is read, and accepts its causes', () => {
    const report = withBaseline(parseBaseline(FORMAT_1), run);
    expect(report.baseline).toEqual({ file: FILE, accepted: 3, unmatched: [] });
    expect(exitStatus(report)).toBe(0);
  });

  test('is what an update writes, which keeps a note', () => {
    expect(formatBaseline(updated(parseBaseline(FORMAT_1), run))).toBe(FORMAT_1);
    expect(formatBaseline([])).toBe('{\n  "format": 1,\n  "causes": []\n}\n');
  });

  test('is what the manual shows', () => {
    const page = fs.readFileSync(path.join(__dirname, '../../../docs/ci.md'), 'utf8');
    expect(page).toContain(FORMAT_1);
  });

  test.each([
    ['a byte-order mark and CRLF', Buffer.from(`\uFEFF${FORMAT_1.replaceAll('\n', '\r\n')}`)],
    ['UTF-16', Buffer.from(`\uFEFF${FORMAT_1}`, 'utf16le')],
    ['backslashes', FORMAT_1.replaceAll('/', '\\\\')],
    ['an entry that a merge has doubled', FORMAT_1.replace(/ {4}\{.*\n/, '$&$&')],
  ])('is read with %s', (_, content) => {
    expect(readBaseline(makeFolder({ [FILE]: content }))).toEqual(parseBaseline(FORMAT_1));
  });

  test('is not read in a legacy code page', () => {
    const dir = makeFolder({ [FILE]: Buffer.from(FORMAT_1.replace('map', 'café'), 'latin1') });
    expect(() => readBaseline(dir)).toThrow(`${FILE}:5: some characters are not UTF-8`);
  });

  test('keeps its line ends', () => {
    const dir = makeFolder({ [FILE]: FORMAT_1.replaceAll('\n', '\r\n') });
    writeBaseline(dir, []);
    expect(fs.readFileSync(path.join(dir, FILE), 'utf8')).toMatch(/^\{\r\n[^]*\[\]\r\n\}\r\n$/);
  });

  test.each([
    ['', 'it is empty'],
    [FORMAT_1.slice(0, 90), 'not valid JSON at line 4'],
    [FORMAT_1.replace('    {', '<<<<<<< HEAD\n    {'), 'line 4 has the mark of a merge conflict'],
    ['[]', 'must be an object'],
    ['{ "causes": [] }', '"format" must be 1'],
    ['{ "format": 2 }', 'has format 2, and this ti-anneal reads format 1'],
    ['{ "format": 1 }', '"causes" must be a list'],
    ['{ "format": 1, "causes": [], "more": [] }', 'it has "more"'],
    ['{ "format": 1, "causes": [null] }', 'entry 1 of "causes" is not an object'],
    [FORMAT_1.replace('"count": 1', '"count": 0'), 'entry 2 of "causes", "count" must be'],
    [FORMAT_1.replace('"count"', '"cuont"'), 'entry 1 of "causes" has "cuont"'],
    [FORMAT_1.replace('"kind": "interval", ', ''), '"kind" must be a text'],
    [FORMAT_1.replace('"android"', '"web"'), '"platforms" must be'],
  ])('damage %# is named', (text, message) => {
    expect(() => parseBaseline(text)).toThrow(message);
    expect(() => parseBaseline(text)).toThrow(FILE);
  });
});

describe('a run against a baseline of one cause', () => {
  const entries = entriesFor(screen([leak(2)]));
  const other = (leaks, more) => screen(leaks, { controller: 'other', ...more });

  test.each([
    ['the line has moved', [screen([leak(40)])], 0, 1, 0],
    ['it has other spaces', [screen([leak(2, { code: '\tsetInterval(tick,   1000);' })])], 0, 1, 0],
    ['the holder has new words', [screen([leak(2, { holder: 'A timer' })])], 0, 1, 0],
    [
      'it shows on more screens',
      [screen([leak(2)]), other([leak(2)], { platform: 'android' })],
      0,
      1,
      0,
    ],
    ['it was copied', [screen([leak(2), leak(3)])], 1, 1, 0],
    ['it was edited', [screen([leak(2, { code: 'setInterval(tock, 1000);' })])], 1, 0, 1],
    ['it is in another file', [screen([leak(2, { file: 'app/lib/clock.js' })])], 1, 0, 1],
    ['the line has a second kind', [screen([leak(2), leak(2, { kind: 'variable' })])], 1, 1, 0],
    ['it was repaired', [screen([])], 0, 0, 1],
    ['its screen was deleted', [other([])], 0, 0, 1],
    [
      'another screen threw',
      [screen([leak(2)]), other([], { status: 'error', passed: false })],
      2,
      1,
      0,
    ],
  ])('%s', (_, screens, status, accepted, unmatched) => {
    const report = withBaseline(entries, runOf(screens));
    expect(exitStatus(report)).toBe(status);
    expect(report.baseline.accepted).toBe(accepted);
    expect(report.baseline.unmatched).toHaveLength(unmatched);
  });

  test('says that any of equal lines may be the new one', () => {
    const { warnings } = withBaseline(entries, runOf([screen([leak(2), leak(3)])]));
    expect(warnings).toEqual([expect.stringContaining('Lines 2, 3 are equal')]);
  });

  test.each([
    ['another platform', runOf([screen([], { platform: 'android' })])],
    ['--only', runOf([other([])], { isSelected: (name) => name === 'other' })],
    ['an error in its screen', runOf([screen([], { status: 'error' }), other([])])],
    ['a skipped screen', runOf([screen([], { status: 'skipped' }), other([])])],
  ])('an entry that was not looked for, because of %s, is not named and is kept', (_, run) => {
    expect(withBaseline(entries, run).baseline.unmatched).toEqual([]);
    expect(updated(entries, run)).toEqual(entries);
  });

  test('an update drops an entry that was looked for', () => {
    expect(updated(entries, runOf([screen([])]))).toEqual([]);
  });

  test("the config file's expected leaks stay its own", () => {
    const control = leak(7, { code: 'leakOnPurpose();', holder: 'the control' });
    const runWith = (...leaks) =>
      runOf([screen(leaks, { reason: 'A surprise.' })], { expectedOf: () => 'the control' });
    expect(updated([], runWith(leak(2), control))).toEqual(entries);
    expect(exitStatus(withBaseline(entries, runWith(leak(2), control)))).toBe(0);
    expect(exitStatus(withBaseline(entries, runWith(leak(2))))).toBe(1);
  });
});

describe('repairs', () => {
  const resultOf = (found, repaired) => ({
    before: { screens: [screen(found.map((line) => leak(line)))] },
    repaired: repaired.map((line) => leak(line)),
    files: [],
    notes: [],
  });

  test.each([
    // The entry's count, the equal lines that leaked, those that were repaired, the count after.
    [1, [2], [2], undefined],
    [2, [2, 3], [3], 1],
    [2, [2], [2], 1],
    [1, [2, 3], [2], 1],
    [1, [2], [], 1],
  ])('count %i, lines %j, repaired %j: %s', (count, found, repaired, left) => {
    const entries = [{ ...entriesFor(screen([leak(2)]))[0], count }];
    expect(withoutRepaired(entries, resultOf(found, repaired))[0]?.count).toBe(left);
  });

  test('change the file, but not in a dry run, and make none', () => {
    const dir = makeFolder({ [FILE]: FORMAT_1 });
    afterRepairs(dir, { ...resultOf([2, 3], [2, 3]), dryRun: true });
    expect(readBaseline(dir)).toHaveLength(2);
    expect(afterRepairs(dir, resultOf([2, 3], [2, 3]))).toMatchObject({
      files: [FILE],
      notes: [`Took 2 causes out of ${FILE}.`],
    });
    expect(readBaseline(dir)).toMatchObject([{ kind: 'listener' }]);

    const without = makeFolder();
    afterRepairs(without, resultOf([2], [2]));
    expect(fs.readdirSync(without)).toEqual([]);
  });

  test('leave a damaged file as it is, and say so', () => {
    const dir = makeFolder({ [FILE]: '{' });
    expect(afterRepairs(dir, resultOf([2], [2])).notes[0]).toContain('is damaged');
    expect(fs.readFileSync(path.join(dir, FILE), 'utf8')).toBe('{');
  });
});

describe('annotations', () => {
  const workspace = makeFolder({ 'mobile/tiapp.xml': '' });
  const project = path.join(workspace, 'mobile');
  const fresh = leak(3, { code: 'new', file: 'app/a,b.js', holder: 'x: 100%', fix: 'a\r\n::b' });
  const report = withBaseline(entriesFor(screen([leak(2)])), runOf([screen([leak(2), fresh])]));

  test('are for new causes, with a path in the repository, and escaped', () => {
    const env = { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: workspace };
    expect(annotationsOf(report, project, env)).toEqual([
      '::error file=mobile/app/a%2Cb.js,line=3,title=Leak%3A x%3A 100%25::Screens: clock (ios)%0A' +
        'Grows with every visit, by 3 controllers and views, 2.0 kB.%0AFix: a%0D%0A::b',
    ]);
  });

  test('are only for GitHub Actions', () => {
    expect(annotationsOf(report, project, { CI: 'true' })).toEqual([]);
  });
});
