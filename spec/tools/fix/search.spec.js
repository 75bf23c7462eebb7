// The search for repairs, against a proof that follows rules in place of running an app.
const { REFUSAL_IDS } = require('../../../src/tools/fix/refusals');
const { Search } = require('../../../src/tools/fix/search');

const fileOf = (name) => `${name}.js`;
const SET_UP = { installs: true, notes: [], texts: new Map() };

/** `causes` has, by name, the repairs to try, and the growth and screens if they are unusual. */
function reportOf(causes) {
  const screens = Object.entries(causes).flatMap(([name, { growth = 'grows', on = [name] }]) =>
    on.map((controller) => ({
      controller,
      status: 'leaked',
      leaks: [{ file: fileOf(name), line: 1, growth }],
    })),
  );
  return { screens };
}

/**
 * A repair is `{ action, kit, also, breaks, loses, leaves }`. `also` are the other files that it
 * edits, and `leaves` is what is left of its cause.
 */
async function search(causes, { kit = 'if needed', setUp = SET_UP, isApart = false } = {}) {
  const compared = [];
  const proof = {
    covers: () => true,
    involves: ({ screen }, file) => !isApart || file === fileOf(screen),
    async differencesWith({ repairs }) {
      compared.push(repairs.length);
      return repairs
        .filter(({ breaks, loses }) => breaks || loses)
        .map(({ name, loses }) => ({
          text: `${name} differs`,
          isLostWork: Boolean(loses),
          screen: name,
          closed: [],
          usedAfterClose: [],
        }));
    },
    async reportWith({ repairs }) {
      const rest = Object.entries(causes).flatMap(([name, cause]) => {
        const repair = repairs.find((each) => each.name === name);
        return !repair || repair.leaves ? [[name, { ...cause, ...repair?.leaves }]] : [];
      });
      return reportOf(Object.fromEntries(rest));
    },
  };
  const plan = ({ file }, situation) => {
    const name = file.replace('.js', '');
    return causes[name].repairs
      .filter((repair) => !repair.kit || situation.kit !== 'unavailable')
      .map((repair) => ({
        ...repair,
        name,
        needsKit: Boolean(repair.kit),
        edits: [name, ...(repair.also ?? [])].map((each) => ({
          file: fileOf(each),
          text: repair.action,
        })),
      }));
  };
  const draft = (repairs) => ({ repairs, changes: [], originOf: (position) => position });
  const situation = { kit, reopened: new Set(), lingering: new Set() };
  const searcher = new Search(reportOf(causes), situation, {
    proof,
    setUp,
    plan,
    draft,
    obstacleTo() {},
  });
  const { choices } = await searcher.run();
  const outcome = Object.keys(causes).map((name) => {
    const choice = choices.find(({ repair }) => repair.name === name);
    return choice?.repair.action ?? searcher.refusals.get(`${fileOf(name)}:1`).id;
  });
  return { outcome, compared, searcher };
}

const GOOD = { action: 'good' };
const KIT = { action: 'kit', kit: true };
const THREE = ['x', 'y', 'z'];

it.each([
  ['takes the first repair', { a: { repairs: [GOOD, KIT] } }, ['good']],
  [
    'goes on from one that changes the app',
    { a: { repairs: [{ action: 'bad', breaks: true }, GOOD] } },
    ['good'],
  ],
  [
    'goes on from one that does not work',
    { a: { repairs: [{ action: 'idle', leaves: {} }, KIT] } },
    ['kit'],
  ],
  [
    'tries no other after lost work',
    { a: { repairs: [{ action: 'bad', loses: true }, GOOD] } },
    ['work-lost'],
  ],
  [
    'keeps the others when one is taken back',
    {
      a: { repairs: [GOOD] },
      b: { repairs: [{ action: 'bad', breaks: true }] },
      c: { repairs: [GOOD] },
    },
    ['good', 'behaviour-changed', 'good'],
  ],
  [
    'keeps one that works on most screens',
    { a: { on: THREE, repairs: [{ ...GOOD, leaves: { on: ['x'] } }] } },
    ['good'],
  ],
  [
    'but not on few',
    { a: { on: THREE, repairs: [{ ...GOOD, leaves: { on: ['x', 'y'] } }] } },
    ['still-leaks'],
  ],
  [
    'keeps one that ends the growth',
    { a: { repairs: [{ ...GOOD, leaves: { growth: 'latest' } }] } },
    ['good'],
  ],
  [
    'makes a small edit for a cause that does not grow',
    { a: { growth: 'latest', repairs: [GOOD] } },
    ['good'],
  ],
  [
    'but tries no second one for it',
    { a: { growth: 'latest', repairs: [{ action: 'idle', leaves: {} }, GOOD] } },
    ['still-leaks'],
  ],
  [
    'but does not set the kit up for it',
    { a: { growth: 'latest', repairs: [KIT] } },
    ['not-worth-it'],
  ],
  [
    'nor edit three files',
    { a: { growth: 'latest', repairs: [{ ...GOOD, also: ['b', 'c'] }] } },
    ['not-worth-it'],
  ],
  [
    'uses the kit for it if another cause needs that',
    { a: { growth: 'latest', repairs: [KIT] }, b: { repairs: [KIT] } },
    ['kit', 'kit'],
  ],
])('%s', async (_, causes, outcome) => {
  expect((await search(causes)).outcome).toEqual(outcome);
});

it('uses the kit for any cause if it is asked to', async () => {
  const causes = { a: { growth: 'latest', repairs: [KIT] } };
  expect((await search(causes, { kit: 'preferred' })).outcome).toEqual(['kit']);
});

it('speaks of a kit that cannot be set up only if a repair wanted it', async () => {
  const setUp = { ...SET_UP, trouble: 'tiapp.xml is read-only.' };
  const wanted = await search({ a: { repairs: [KIT, GOOD] } }, { setUp });
  expect([wanted.outcome, wanted.searcher.kitTrouble]).toEqual([['good'], setUp.trouble]);
  const unwanted = await search({ a: { repairs: [GOOD, KIT] } }, { setUp });
  expect(unwanted.searcher.kitTrouble).toBeUndefined();
});

it('needs no halving to blame the only repair whose files a run loads', async () => {
  const causes = Object.fromEntries([...'abcdef'].map((name) => [name, { repairs: [GOOD] }]));
  causes.c = causes.e = { repairs: [{ action: 'bad', breaks: true }] };
  expect((await search(causes, { isApart: true })).compared).toEqual([6, 4]);
});

it('has each refusal in the manual', () => {
  const manual = require('node:fs').readFileSync(`${__dirname}/../../../docs/fix.md`, 'utf8');
  expect(REFUSAL_IDS.filter((id) => !manual.includes(`\`${id}\``))).toEqual([]);
});
