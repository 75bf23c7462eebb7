// How repairs reach the disk: as a diff, or as whole files.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { openProject } = require('../../../src/tools/build/project');
const { unifiedDiff } = require('../../../src/tools/fix/diff');
const { Workspace } = require('../../../src/tools/fix/workspace');
const { obstacleTo, writeChanges } = require('../../../src/tools/fix/write');
const { makeFolder, makeProject, snapshot } = require('../../support/project');

const change = (file, before, after) => ({
  file,
  before: before === undefined ? undefined : Buffer.from(before),
  after: Buffer.from(after),
});

afterEach(() => jest.restoreAllMocks());

describe.each([
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-8 with a byte-order mark', (text) => Buffer.from(`\uFEFF${text}`)],
  ['Latin-1', (text) => Buffer.from(text, 'latin1')],
  ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
])('a file in %s', (_, encode) => {
  const FILE = 'app/lib/café menu.js';

  it.each(['\n', '\r\n'])('keeps its encoding, and git applies its diff (line end %j)', (eol) => {
    const dir = makeProject({ [FILE]: encode(`// é${eol}a();${eol}b();`) });
    const edited = `// é${eol}a();${eol}c();${eol}b();`;
    const workspace = new Workspace(openProject(dir));
    const changes = [
      workspace.changeFor(FILE, edited),
      workspace.changeFor('plugins/a.js', 'new\n'),
    ];
    workspace.dispose();

    const git = spawnSync('git', ['apply'], { cwd: dir, input: unifiedDiff(changes) });
    expect(git.status).toBe(0);
    expect(fs.readFileSync(path.join(dir, FILE))).toEqual(encode(edited));
    expect(fs.readFileSync(path.join(dir, 'plugins/a.js'), 'utf8')).toBe('new\n');
  });
});

describe('obstacleTo', () => {
  it('has nothing against a file that is as it was, or a new one', () => {
    const dir = makeFolder({ 'a.js': 'old' });
    expect(obstacleTo(dir, change('a.js', 'old', 'new'))).toBeUndefined();
    expect(obstacleTo(dir, change('b/c.js', undefined, 'new'))).toBeUndefined();
  });

  it.each([
    ['edited', { 'a.js': 'mine' }, 'old'],
    ['deleted', {}, 'old'],
    ['created', { 'a.js': 'mine' }, undefined],
  ])('names a file that was %s meanwhile', (_, files, before) => {
    expect(obstacleTo(makeFolder(files), change('a.js', before, 'new'))).toBe(
      'a.js changed while anneal fix was running.',
    );
  });

  it('names a read-only file, even for root', () => {
    const dir = makeFolder({ 'a.js': 'old' });
    fs.chmodSync(path.join(dir, 'a.js'), 0o444);
    expect(obstacleTo(dir, change('a.js', 'old', 'new'))).toBe('a.js is read-only.');
  });

  it('follows links, into node_modules or out of the project', () => {
    const dir = makeFolder({ 'node_modules/clock/a.js': 'old' });
    fs.symlinkSync(path.join(dir, 'node_modules/clock'), path.join(dir, 'widget'));
    fs.symlinkSync(makeFolder({ 'a.js': 'old' }), path.join(dir, 'shared'));
    expect(obstacleTo(dir, change('widget/a.js', 'old', 'new'))).toMatch('is in node_modules');
    expect(obstacleTo(dir, change('shared/a.js', 'old', 'new'))).toMatch('outside the project');
  });
});

describe('writeChanges', () => {
  const CHANGES = [
    change('a.js', 'old', 'new'),
    change('plugins/b.js', undefined, 'new'),
    change('c.js', 'old', 'new'),
  ];

  it("keeps a file's mode, and leaves nothing else behind", () => {
    const dir = makeFolder({ 'a.js': 'old', 'c.js': 'old' });
    fs.chmodSync(path.join(dir, 'a.js'), 0o750);
    writeChanges(dir, CHANGES);
    expect(snapshot(dir)).toEqual({ 'a.js': 'new', 'c.js': 'new', 'plugins/b.js': 'new' });
    expect(fs.statSync(path.join(dir, 'a.js')).mode & 0o777).toBe(0o750);
  });

  it.each(['writeFileSync', 'renameSync'])('changes nothing if the last %s fails', (method) => {
    const dir = makeFolder({ 'a.js': 'old', 'c.js': 'old' });
    const real = fs[method];
    jest.spyOn(fs, method).mockImplementation((file, ...rest) => {
      if (file.includes('c.js')) throw new Error('The disk is full.');
      return real(file, ...rest);
    });
    expect(() => writeChanges(dir, CHANGES)).toThrow('The disk is full.');
    expect(snapshot(dir)).toEqual({ 'a.js': 'old', 'c.js': 'old' });
    expect(fs.readdirSync(dir)).toEqual(['a.js', 'c.js']);
  });
});
