// `anneal fix` on the apps that the finder's and the runtime's specs plant their leaks in.
const fs = require('node:fs');
const path = require('node:path');
const twelve = require('../../alloy/fixtures/twelve-screens');
const { makeProject } = require('../../support/project');
const { PLANTED, plantedProject } = require('../leaks/planted');
const { fix } = require('./apps');

jest.setTimeout(900000);

const leaking = ({ screens }) =>
  screens.filter(({ status }) => status === 'leaked').map(({ controller }) => controller);
it.each([
  ['0.9.2', 'ios', []],
  ['1.6.0', 'android', ['--kit']],
])(
  'takes the twelve stock screens from 12 leaking to 0, with Backbone %s on %s %s',
  (backbone, platform, flags) => {
    const stock = Object.entries(twelve.files).filter(([file]) => !/\b(recipe|kit)\b/.test(file));
    const files = {
      ...Object.fromEntries(stock),
      'app/alloy.js': "Alloy.Collections.instance('book').add({ title: 'Emma' });",
      'anneal.config.js': "module.exports = { properties: { mode: 'stock' } };",
    };
    const { status, before, after } = fix(
      makeProject(files, { backbone }),
      '--platform',
      platform,
      ...flags,
    );
    expect(leaking(before).sort()).toEqual(twelve.SCREENS.map((name) => `plain/${name}`).sort());
    expect(leaking(after)).toEqual([]);
    expect(status).toBe(0);
  },
);

it('repairs every planted kind but those that need a decision', () => {
  const dir = plantedProject();
  // The finder's specs show that every twin is clean. Here one stands for all.
  for (const { twin } of PLANTED.slice(1))
    for (const file of [`app/views/${twin}.xml`, `app/controllers/${twin}.js`])
      fs.rmSync(path.join(dir, file));
  const { before, after, files, left } = fix(dir, '--cycles', '4');
  expect(leaking(before)).toHaveLength(PLANTED.length);
  expect(left.map(({ refusal }) => refusal).sort()).toEqual(['behaviour-changed', 'trimmed-list']);
  // The app trims the one's list itself, and the other's view is still to be seen.
  expect(leaking(after).sort()).toEqual(['last-two', 'view-left-in-main-window']);
  expect(files.filter((file) => file.includes('-repaired'))).toEqual([]);
});
