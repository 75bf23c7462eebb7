const {
  GUESSES,
  looksLike,
  VALUE_GUESSES,
  valueFor,
} = require('../../../src/tools/app-index/guesses');

/** For each guess, names that it takes and names that it leaves. */
const NAMES = {
  cleanUpMethod: [
    ['cleanup', 'tearDown', 'removeListeners'],
    ['close', 'open'],
  ],
  openingMethod: [
    ['open', 'showWindow'],
    ['openSettings', 'close'],
  ],
  endingCallback: [['close', 'onDestroy'], ['click']],
  flagArgument: [
    ['isNew', 'keep_alive'],
    ['island', 'title'],
  ],
  destructiveControl: [["tap 'Sign out'", "tap 'Delete'"], ["tap 'Sign in'"]],
  undoingNativeMethod: [['unsubscribe', 'stopScan'], ['subscribe']],
  callSelector: [
    ['method', 'action'],
    ['language', 'apiAction'],
  ],
  failure: [
    ['error', 'err', 'error_code', 'errorMessage', 'FAILED', 'expired'],
    ['ok', 'success', 'berry', 'default', 'expires_in'],
  ],
  windowVariable: [['win', 'mainWindow'], ['winner']],
  controllerVariable: [['ctrl', '$'], ['control']],
  screenVariable: [['currentPage'], ['id']],
  showingMethod: [['openWindow', 'showView'], ['close']],
  templateFile: [
    ['.sample.js', '-example.js'],
    ['.js', 'sampler.js'],
  ],
  scriptForAWebView: [["document.getElementById('a')"], ['doc.title']],
  scriptThatKnowsTheApp: [['Alloy.Globals.a', 'Ti.UI.createView()'], ['Ti.Network.online']],
};

/** For each table of values, a name with its value, and a name that gets none. */
const VALUES = {
  formText: [['E-mail', 'ada@example.com'], 'title'],
  placeholder: [['created_at', '2020-01-02T10:00:00Z'], 'status'],
  argumentSource: [['onDone', 'function () {}'], 'book'],
};

it('has examples and a reason for each guess', () => {
  expect(Object.keys(NAMES).sort()).toEqual(Object.keys(GUESSES).sort());
  expect(Object.keys(VALUES).sort()).toEqual(Object.keys(VALUE_GUESSES).sort());
  for (const { reason } of Object.values({ ...GUESSES, ...VALUE_GUESSES }))
    expect(reason).toMatch(/\w \w.*\.$/);
});

it.each(Object.entries(NAMES))('guesses %s', (guess, [taken, left]) => {
  expect([...taken, ...left].filter((name) => looksLike(guess, name))).toEqual(taken);
});

it.each(Object.entries(VALUES))('guesses a %s', (guess, [[name, value], other]) => {
  expect(valueFor(guess, name)).toBe(value);
  expect(valueFor(guess, other)).toBeUndefined();
});
