// The table of codes in docs/events.md, held against the calls of `log` in the runtime.
const fs = require('node:fs');
const path = require('node:path');
const { ROOT } = require('./pages');

const CALL = /(?<![.\w]|function )log\(\s*(?:'(\w+)',\s*'([\w-]+)')?/g;
const ROW = /^\| `([\w-]+)` \| `(warn|error)` \|/gm;

const read = (...parts) => fs.readFileSync(path.join(ROOT, ...parts), 'utf8');

const calls = fs
  .readdirSync(path.join(ROOT, 'src'), { recursive: true })
  .filter((file) => file.endsWith('.ts') && !file.startsWith('tools'))
  .flatMap((file) =>
    [...read('src', file).matchAll(CALL)].map(([, level, code]) => ({ file, level, code })),
  );

it('every call of log() spells out its level and code', () => {
  expect(calls.filter(({ code }) => !code)).toEqual([]);
});

it('the table has each code that the source logs, with its level, and no other', () => {
  const logged = new Set(calls.map(({ code, level }) => `${code} (${level})`));
  const rows = [...read('docs', 'events.md').matchAll(ROW)];
  const documented = rows.map(([, code, level]) => `${code} (${level})`);
  expect(documented.sort()).toEqual([...logged].sort());
  expect(documented).toContain('cleanup-failed (error)');
});
