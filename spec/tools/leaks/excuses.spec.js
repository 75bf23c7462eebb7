const { EXCUSES, rulingOn } = require('../../../src/tools/leaks/run/excuses');

const GROWS = { grows: true };
const KEEPS = { keepsScreen: true, keepsPart: true };
const BY_OTHER = { maker: 'list' };

const RULINGS = [
  [
    'windows that wait in a stack which is not open',
    { ...GROWS, isInUnopenedStack: true },
    { excuse: 'unopened-stack' },
  ],
  ['the screen, kept on each visit', { ...GROWS, ...KEEPS }, { owner: 'detail' }],
  ['the latest screen', KEEPS, { owner: 'detail' }],
  ['the latest of its views', { keepsPart: true }, { owner: 'detail' }],
  [
    'the latest dialog of a screen that stays open',
    { trip: 'stay', keepsPart: true },
    { excuse: 'still-open' },
  ],
  ['a pile on a screen that stays open', { trip: 'stay', ...GROWS }, { owner: 'detail' }],
  ['a window that is opened again', { isReopened: true, ...KEEPS }, { excuse: 'reopened' }],
  ['a pile in a window that is opened again', { isReopened: true, ...GROWS }, { owner: 'detail' }],
  [
    'a list that Back pops',
    { trip: 'stay', ...GROWS, isOnBackStack: true },
    { excuse: 'back-stack' },
  ],
  [
    'such a list after the screen has closed',
    { ...GROWS, isOnBackStack: true },
    { owner: 'detail' },
  ],
  [
    'a spinner from the first visit',
    { isFromFirstVisit: true, keepsPart: true },
    { excuse: 'shared' },
  ],
  ['the first screen itself', { isFromFirstVisit: true, ...KEEPS }, { owner: 'detail' }],
  [
    'the latest overlay, closed by its own method',
    { isClosedForItsOwner: true, ...KEEPS },
    { excuse: 'closed-for-owner' },
  ],
  [
    'every overlay, closed by its own method',
    { isClosedForItsOwner: true, ...KEEPS, ...GROWS },
    { owner: 'detail' },
  ],
  [
    'requests without end for a made-up list',
    { isMadeUpFlood: true, ...KEEPS, ...GROWS },
    { excuse: 'made-up-loop' },
  ],
  [
    'popovers beneath a directly opened screen',
    { isDirect: true, isOnDisplay: true, phase: 0, ...KEEPS, ...GROWS },
    { excuse: 'out-of-reach' },
  ],
  [
    'panels that it adds there as it opens',
    { isDirect: true, isOnDisplay: true, phase: 'enter', ...KEEPS, ...GROWS },
    { owner: 'detail' },
  ],
  ['a panel in another window', { isOnDisplay: true, ...KEEPS }, { excuse: 'on-display' }],
  [
    'one more such panel on each visit',
    { isOnDisplay: true, ...GROWS, ...KEEPS },
    { owner: 'detail' },
  ],
  [
    'the pages on the way to a page',
    { isPage: true, isOnDisplay: true, ...GROWS },
    { excuse: 'on-display' },
  ],
  [
    'old copies of the page itself',
    { isPage: true, isOnDisplay: true, ...GROWS, ...KEEPS },
    { owner: 'detail' },
  ],
  [
    'a screen that the visit opened',
    { ...GROWS, ...BY_OTHER, hasCreatedMaker: true },
    { excuse: 'other-screen' },
  ],
  [
    'the latest such screen, which refers to this one',
    { ...KEEPS, ...BY_OTHER, keepsMaker: true },
    { excuse: 'other-screen' },
  ],
  [
    'a pile of the opener, as it gets the focus',
    { ...GROWS, ...BY_OTHER, phase: 'leave' },
    { owner: 'list' },
  ],
  [
    'a pile of the opener, as it opens the screen',
    { ...GROWS, ...BY_OTHER, phase: 'enter' },
    { owner: 'detail' },
  ],
  [
    'anything, on a trip that only opens and closes',
    { isWholesale: true, ...BY_OTHER, keepsMaker: true },
    { owner: 'detail' },
  ],
];

it.each(RULINGS)('rules on %s', (_, facts, ruling) => {
  expect(rulingOn({ screen: 'detail', trip: 'round', ...facts })).toEqual(ruling);
});

it.each(Object.keys(EXCUSES))('has a case and a row in the manual for the rule %s', (id) => {
  expect(RULINGS.map(([, , { excuse }]) => excuse)).toContain(id);
  expect(
    require('node:fs').readFileSync(require.resolve('../../../docs/leak-reference.md'), 'utf8'),
  ).toContain(`| \`${id}\` |`);
});
