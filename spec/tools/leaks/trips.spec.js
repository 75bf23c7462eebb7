// Planning trips from a map that is written out, with no run of an app.
const { TripPlanner } = require('../../../src/tools/leaks/explore/trips');

const step = (key) => ({ kind: 'gesture', key, label: key });
const sight = (screen, more) => ({
  screen,
  key: screen,
  companions: [],
  since: 0,
  groups: [],
  ...more,
});
const move = (key, more) => ({
  steps: [step(key)],
  group: key,
  closed: [],
  born: [],
  sets: [],
  ...more,
});
const opens = (key, to, more) => move(key, { to, opens: true, born: [to.screen], ...more });

const HOME = sight('home', { since: -1 });
const DETAIL = sight('detail');
const PAGE = sight('page', { host: HOME });
const OTHER_PAGE = sight('other', { host: HOME });
const leaves = (key, from, more) => move(key, { to: HOME, closed: [from.screen], ...more });

/** The trips of a screen that `entrance` leads to from home, each as 'kind: enter / actions / exit'. */
function tripsOf(entrance, moves, homeMoves = []) {
  const home = {
    place: { start: {}, legs: [] },
    exploration: { sight: HOME, moves: [entrance ?? [], homeMoves].flat() },
  };
  const stop = entrance && {
    place: { start: {}, legs: [entrance.steps] },
    exploration: { sight: entrance.to, moves },
    from: { stop: home, move: entrance },
    root: home,
  };
  const stops = [home, stop].filter(Boolean);
  const map = {
    stops,
    firstStopAt: ({ key }) => stops.find(({ exploration }) => exploration.sight.key === key),
  };
  const keys = (steps) =>
    steps
      .flat()
      .map(({ key }) => key)
      .join(' ');
  const judged = stop ?? home;
  return new TripPlanner(
    map,
    () => true,
    () => true,
  )
    .tripsAt(judged, judged.exploration.sight.screen)
    .map(({ kind, enter, actions, exit }) =>
      `${kind}: ${[enter, actions, exit].map(keys).join(' / ')}`.replace(/ +/g, ' ').trim(),
    );
}

it.each([
  [
    'a screen without controls',
    opens('go', DETAIL),
    [leaves('back', DETAIL)],
    ['round: go / / back'],
  ],
  [
    'a control that another may undo',
    opens('go', DETAIL),
    [move('start', { subscribes: true }), move('stop'), leaves('back', DETAIL)],
    [
      'round: go / start stop / back',
      'round: go / / back',
      'round: go / start / back',
      'round: go / stop start / back',
    ],
  ],
  [
    'each way out',
    opens('go', DETAIL),
    [leaves('done', DETAIL), leaves('back', DETAIL)],
    ['round: go / / back', 'round: go / / done'],
  ],
  [
    'a Back that a user may not have',
    opens('go', DETAIL),
    [leaves('back', DETAIL, { isDoubtful: true }), leaves('done', DETAIL)],
    ['round: go / / done'],
  ],
  [
    'a screen that replaces its opener for good',
    opens('go', DETAIL, { closed: ['home'] }),
    [],
    ['permanent: go / /'],
  ],
  [
    'a screen that replaces its opener, and comes back to it',
    opens('go', DETAIL, { closed: ['home'] }),
    [leaves('out', DETAIL)],
    ['loop: out go / /', 'once: go / / out'],
  ],
  [
    'a page with its own way out',
    opens('go', PAGE),
    [opens('menu', OTHER_PAGE, { closed: ['page'], isDoubtful: true }), leaves('done', PAGE)],
    ['loop: done go / /'],
  ],
  [
    'a page that is only ever covered',
    opens('go', PAGE),
    [opens('menu', OTHER_PAGE)],
    ['loop: menu go / /'],
  ],
  ['a page that is never left', opens('go', PAGE), [move('like')], ['stay: / like /']],
])('plans for %s', (_, entrance, moves, trips) => {
  expect(tripsOf(entrance, moves)).toEqual(trips);
});

it('repeats no staged event on a screen that stays open', () => {
  expect(tripsOf(undefined, [], [move('tap'), move('push', { isStaged: true })])).toEqual([
    'stay: / tap /',
    'permanent: / tap push /',
  ]);
});
