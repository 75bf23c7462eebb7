// A property: a reader that no trip reaches does not throw after `anneal fix`, unless it did before.
// ANNEAL_SEED gives other apps.
const fs = require('node:fs');
const path = require('node:path');
const { launch } = require('../../../lib/testing');
const { openProject } = require('../../../src/tools/build/project');
const { formatResult } = require('../../../src/tools/fix/output');
const { NO_FACTS } = require('../../../src/tools/fix/proof/protocol');
const { splicesOf } = require('../../../src/tools/fix/repairs/clean-ups');
const { planRepairs } = require('../../../src/tools/fix/repairs/plan');
const { situationOf } = require('../../../src/tools/fix/situation');
const { AppSource } = require('../../../src/tools/fix/source/app-source');
const { applySplices } = require('../../../src/tools/fix/source/splices');
const { appWith, fix } = require('./apps');
const { randomCases } = require('./unreached-readers');

jest.setTimeout(600000);

const SEED = Number(process.env.ANNEAL_SEED ?? 1);
const scriptOf = (name) => `app/controllers/${name}.js`;

function appOf({ cases, files }) {
  return appWith(Object.fromEntries(cases.map(({ name, screen }) => [name, screen])), files);
}

/** Visits each screen, closes it, and runs its reader. Gives the cases whose readers threw. */
async function throwingIn(dir, cases) {
  const app = await launch(dir);
  const throwing = [];
  for (const { name, screen, reader } of cases) {
    await app.tap(`#${name}`);
    await app.back();
    try {
      app.require(`/${name}`).read();
    } catch {
      throwing.push(`${screen}\n${reader}`);
    }
  }
  app.stop();
  return throwing;
}

/** Makes the best repair of each case, with no run to take one back. Gives how many it made. */
function repairByReading(dir, cases) {
  const app = new AppSource(openProject(dir));
  const situation = { ...situationOf(app, NO_FACTS), kit: 'unavailable' };
  const repaired = cases.filter(({ name, kind }) => {
    const file = scriptOf(name);
    const leak = { file, line: 2, kind, growth: 'grows', holder: '', path: [], stack: [] };
    const plan = planRepairs([leak], situation);
    if (plan instanceof Error) return false;
    const { text } = applySplices(app.text(file), splicesOf(plan[0].edits, false));
    fs.writeFileSync(path.join(dir, file), text);
    return true;
  });
  return repaired.length;
}

it('holds for the repairs that reading alone allows, in 120 random screens', async () => {
  const random = randomCases(SEED, 120);
  const dir = appOf(random);
  const before = await throwingIn(dir, random.cases);
  const repaired = repairByReading(dir, random.cases);
  expect(before).toEqual(expect.arrayContaining(await throwingIn(dir, random.cases)));
  // Leaving everything would pass too.
  expect(repaired).toBeGreaterThan(20);
});

it('holds for the command', async () => {
  const random = randomCases(SEED + 1, 8);
  const dir = appOf(random);
  const before = await throwingIn(dir, random.cases);
  const result = fix(dir);
  const { repaired, left } = result;
  expect(repaired.length).toBeGreaterThan(0);
  // The command says that these readers were only read.
  const { file, onlyRead } = repaired.find((entry) => entry.onlyRead.length > 0);
  expect(onlyRead[0].file).toBe(file.replace('controllers', 'lib'));
  expect(formatResult(result, false)).toMatch(`${file}:2, for ${onlyRead[0].file}:2`);
  expect(left.map(({ refusal }) => refusal)).toContain('reader-would-fail');
  expect(before).toEqual(expect.arrayContaining(await throwingIn(dir, random.cases)));
});
