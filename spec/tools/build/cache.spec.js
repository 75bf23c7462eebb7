const fs = require('node:fs');
const path = require('node:path');
const { fingerprintOf } = require('../../../src/tools/build/cache/fingerprints');
const { kept, trimStore } = require('../../../src/tools/build/cache/store');
const { makeFolder, writeFiles } = require('../../support/project');

let store;
const entries = () => fs.readdirSync(store).filter((name) => name.endsWith('.json'));

beforeEach(() => {
  store = makeFolder();
  process.env.ANNEAL_CACHE = store;
});

describe('a result', () => {
  test('is made once for the same inputs, even if it is undefined', () => {
    const make = jest.fn();
    for (const inputs of [['a', 'b'], ['a', 'b'], ['ab']]) kept(inputs, make);
    expect(make).toHaveBeenCalledTimes(2);
  });

  test('is made again if its step failed', () => {
    expect(() => kept(['a'], () => JSON.parse('{'))).toThrow();
    expect(kept(['a'], () => 'second')).toBe('second');
  });

  test.each([
    ['its file is cut short', () => fs.truncateSync(path.join(store, entries()[0]), 12)],
    ['its file is empty', () => fs.truncateSync(path.join(store, entries()[0]))],
    ['the store is deleted', () => fs.rmSync(store, { recursive: true })],
    ['the store is off', () => (process.env.ANNEAL_CACHE = 'off')],
    ['the store cannot be written', () => (process.env.ANNEAL_CACHE = __filename)],
  ])('is made again if %s', (_, damage) => {
    kept(['a'], () => 'first');
    damage();
    trimStore();
    expect(kept(['a'], () => 'second')).toBe('second');
  });
});

test('trimming keeps the entries that were used last, and files that are not entries', () => {
  writeFiles(store, { 'notes.json': 'mine' });
  for (const name of ['used', 'unused']) kept([name], () => name);
  for (const name of entries()) fs.utimesSync(path.join(store, name), 1000, 1000);
  kept(['used'], () => 'again');
  trimStore(4096);
  expect(['used', 'unused'].map((name) => kept([name], () => 'again'))).toEqual(['used', 'again']);
  expect(entries()).toContain('notes.json');
});

describe('a fingerprint', () => {
  const manifest = (name, version, ...needs) =>
    JSON.stringify({ name, version, dependencies: Object.fromEntries(needs.map((n) => [n, '*'])) });

  test.each([
    ['the version', 'alloy/package.json', manifest('alloy', '2', '@babel/core')],
    ['a patched script', 'alloy/steps/optimize.js', 'patched'],
    ['an indirect part of Babel', '@babel/types/package.json', manifest('@babel/types', '2')],
    ['a nested Babel', 'alloy/node_modules/@babel/core/package.json', manifest('@babel/core', '2')],
  ])('changes with %s', (_, file, content) => {
    const packages = writeFiles(path.join(makeFolder(), 'node_modules'), {
      'alloy/package.json': manifest('alloy', '1', '@babel/core'),
      'alloy/steps/optimize.js': '',
      '@babel/core/package.json': manifest('@babel/core', '1', '@babel/types'),
      '@babel/types/package.json': manifest('@babel/types', '1'),
    });
    const alloy = path.join(packages, 'alloy');
    const fingerprint = () => fingerprintOf(alloy, [path.join(alloy, 'steps')]);
    const before = fingerprint();
    expect(fingerprint()).toBe(before);
    writeFiles(packages, { [file]: content });
    expect(fingerprint()).not.toBe(before);
  });
});
