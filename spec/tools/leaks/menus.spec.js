// Which items of a shared menu are tried again on a later screen. No app is launched.
const { Menus, MenuTrial } = require('../../../src/tools/leaks/explore/menus');

const stepsOf = (key) => [{ kind: 'gesture', key, label: key }];
const move = (key, to, closed, owner = 'menu') => ({
  steps: stepsOf(key),
  to: to && { key: to },
  born: [to],
  owner,
  closed,
});

const menus = new Menus();
menus.note({
  moves: [
    ...['a', 'b', 'c', 'd'].map((key) => move(key, key, ['home'])),
    move('logout', 'login', ['home', 'index']),
    move('up', 'list', ['home'], 'header'),
  ],
});

/** The keys that are left to try on the screen `d`, once these controls have led to these places. */
function leftAfter(tried) {
  const trial = new MenuTrial(menus.items);
  for (const [key, to] of Object.entries(tried)) trial.note(move(key, to, ['d']), 'd');
  return ['a', 'b', 'c', 'd', 'logout', 'up'].filter(
    (key) => !(key in tried) && !trial.assume(stepsOf(key), 'd'),
  );
}

it.each([
  ['one item has led where it did', { a: 'a' }, ['b', 'c', 'd', 'logout', 'up']],
  ['two have', { a: 'a', b: 'b' }, ['d', 'logout', 'up']],
  ['one has led elsewhere', { a: 'a', b: 'confirm' }, ['c', 'd', 'logout', 'up']],
  ['the item for this screen did nothing', { d: undefined, a: 'a', b: 'b' }, ['logout', 'up']],
])('leaves the right controls to try if %s', (_, tried, left) => {
  expect(leftAfter(tried)).toEqual(left);
});

it('takes an item to close this screen, and to lead where it led before', () => {
  const trial = new MenuTrial(menus.items);
  for (const key of ['a', 'b']) trial.note(move(key, key, ['d']), 'd');
  const { moves } = menus.completed({ moves: [trial.assume(stepsOf('c'), 'd')] });
  expect(moves).toMatchObject([{ to: { key: 'c' }, born: ['c'], closed: ['d'] }]);
});
