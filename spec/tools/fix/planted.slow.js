// `anneal fix` on the screens that the finder's and the runtime's specs plant their leaks in.
const { snapshot } = require('../../support/project');
const { PLANTED, plantedProject } = require('../leaks/planted');
const { appOf, fix, leakingIn } = require('./apps');
const { TWELVE } = require('./screens');

/** The finder's specs show that every twin is clean. Here the first stands for all. */
function plantedFiles() {
  const isSpare = (file) => PLANTED.slice(1).some(({ twin }) => file.includes(twin));
  const files = Object.entries(snapshot(plantedProject()));
  return Object.fromEntries(files.filter(([file]) => !isSpare(file) && file !== 'app/config.json'));
}

let result;

beforeAll(() => {
  result = fix(appOf([TWELVE, { files: plantedFiles() }], { backbone: '0.9.2' }), '--cycles', '4');
}, 900000);

it('finds every planted kind, and the twelve stock screens', () => {
  expect(leakingIn(result.before)).toEqual(
    [...PLANTED.map(({ name }) => name), ...TWELVE.names].sort(),
  );
});

it('repairs all but those that need a decision', () => {
  expect(result.left.map(({ refusal }) => refusal).sort()).toEqual([
    'behaviour-changed',
    'trimmed-list',
  ]);
  // The app trims the one's list itself, and the other's view is still to be seen.
  expect(leakingIn(result.after)).toEqual(['last-two', 'view-left-in-main-window']);
});

it('leaves a screen that cleans up as it is', () => {
  expect(result.files.filter((file) => file.includes('-repaired'))).toEqual([]);
});
