const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const babel = require('@babel/core');
const { hasJsc } = require('../jsc/run-in-jsc');
const { makeFolder } = require('../support/project');

const moduleOf = (name) => `(function (exports, require) {
  ${
    babel.transformFileSync(path.join(__dirname, `../../src/probe/${name}.ts`), {
      babelrc: false,
      configFile: false,
      presets: ['@babel/preset-typescript'],
      plugins: ['@babel/plugin-transform-modules-commonjs'],
    }).code
  }
  return exports;
})({}, () => timing)`;

// The collector is not exported, so its source is put in front of the scenarios.
const script = path.join(
  makeFolder({
    'main.js': `var timing = ${moduleOf('timing')};
    var collector = ${moduleOf('collector')};
    ${fs.readFileSync(path.join(__dirname, 'fixtures/scenarios.js'))}`,
  }),
  'main.js',
);

const ENGINES = [
  ['V8', process.execPath, []],
  ['JavaScriptCore without a JIT', 'jsc', ['--useJIT=false']],
];

for (const [engine, command, flags] of ENGINES) {
  (command !== 'jsc' || hasJsc ? describe : describe.skip)(
    `the probe's collector on ${engine}`,
    () => {
      let outcomes;
      beforeAll(
        () =>
          (outcomes = JSON.parse(execFileSync(command, [...flags, script], { encoding: 'utf8' }))),
      );

      test('has old garbage collected, and leaves what is held', () => {
        expect(outcomes.oldObjects).toEqual({ wasCollected: true, dropped: 0, held: 20 });
      });

      test('reports no collection while its sentinels stay', () => {
        expect(outcomes.pinnedSentinels).toBe(false);
      });

      test('does not take one collection for proof', () => {
        expect(outcomes.onlyFirstRound).toBe(false);
      });
    },
  );
}

test('a report of any length and in any script survives the log', () => {
  const { linesOf, reportReader } = require('../../src/probe/log-line');
  const report = {
    screens: Array.from({ length: 300 }, (_, index) => ({
      controller: `画面 😀 ${index}`,
      reason: '</anneal-probe>\n',
    })),
  };
  const lines = linesOf(report);
  expect(Math.max(...lines.map((line) => Buffer.byteLength(line)))).toBeLessThan(4000);
  const results = lines.flatMap((line) => ['[INFO] other', `[INFO] ${line} `]).map(reportReader());
  expect(results.pop()).toEqual(report);
  expect(results.filter(Boolean)).toEqual([]);
});
