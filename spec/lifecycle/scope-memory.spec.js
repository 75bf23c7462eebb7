const { Messenger, Record, Scope } = require('ti-anneal');
const { countSurvivors } = require('../support/gc');

// The engine may still hold a closure or two of a hot loop.
const FEW = 5;

const nextTurn = () => new Promise((resolve) => setTimeout(resolve, 5));

/** Calls `use` with 1,000 objects, and counts those that are still reachable once `end` has run. */
async function survivorsOf(use, end = () => {}) {
  const refs = Array.from({ length: 1000 }, () => {
    const payload = {};
    use(payload);
    return new WeakRef(payload);
  });
  end();
  await nextTurn();
  return countSurvivors(refs);
}

describe('a long-lived scope', () => {
  let scope;
  beforeEach(() => {
    scope = new Scope();
  });
  afterEach(() => scope.dispose());

  it('holds what has not ended (control)', async () => {
    expect(await survivorsOf((payload) => scope.own(() => payload))).toBe(1000);
  });

  it.each(
    Object.entries({
      'a child scope': (payload) =>
        scope.own(Object.assign(new Scope(), { payload })).off().dispose(),
      'a messenger': (payload) => scope.own(Object.assign(new Messenger(), { payload })).dispose(),
      'a record': (payload) => scope.own(Object.assign(new Record(), { payload })).dispose(),
      'a request': (payload) =>
        scope.own(Object.assign(Promise.resolve(), { abort: () => payload })),
      'a guard': (payload) => scope.guard(Promise.resolve(payload)),
      'a timeout that fired': (payload) => scope.setTimeout(() => payload),
      'a cancelled interval': (payload) => scope.setInterval(() => payload, 1000)(),
      'an idle debounce': (payload) => scope.debounce(() => payload)(),
    }),
  )('forgets %s', async (name, use) => {
    expect(await survivorsOf(use)).toBeLessThan(FEW);
  });

  it('keeps a bounded number of finished HTTP clients, which do not announce their end', async () => {
    const use = (payload) => {
      scope.own({ readyState: 1, abort: () => payload }).readyState = 4;
    };
    expect(await survivorsOf(use)).toBeLessThan(16 + FEW);
  });
});

describe('a promise that is still pending', () => {
  const pending = new Promise(() => {});
  const scope = new Scope();
  const use = (payload) => scope.guard(pending).then(() => payload);

  it('holds guarded callbacks until the scope is disposed', async () => {
    expect(await survivorsOf(use)).toBe(1000);
    expect(await survivorsOf(use, () => scope.dispose())).toBeLessThan(FEW);
  });
});
