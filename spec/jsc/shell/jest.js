// The part of the `jest` object that portable specs may use.
const spies = [];
let clock = null;

function fn(initial) {
  let implementation = initial;
  const mock = function (...args) {
    mock.mock.calls.push(args);
    mock.mock.contexts.push(this);
    return implementation?.apply(this, args);
  };
  return Object.assign(mock, {
    mock: { calls: [], contexts: [] },
    mockClear: () => Object.assign(mock, { mock: { calls: [], contexts: [] } }),
    mockImplementation(next) {
      implementation = next;
      return mock;
    },
    mockReturnValue: (value) => mock.mockImplementation(() => value),
  });
}

function spyOn(object, name) {
  const original = object[name];
  object[name] = Object.assign(fn(original), {
    mockRestore: () => {
      object[name] = original;
    },
  });
  spies.push(object[name]);
  return object[name];
}

function useRealTimers() {
  clock?.uninstall();
  clock = null;
}

function useFakeTimers() {
  useRealTimers();
  clock = require('@sinonjs/fake-timers').install({ now: Date.now() });
}

module.exports = {
  fn,
  spyOn,
  restoreAllMocks: () =>
    spies
      .splice(0)
      .reverse()
      .forEach((spy) => spy.mockRestore()),
  useFakeTimers,
  useRealTimers,
  advanceTimersByTime: (ms) => void clock.tick(ms),
  advanceTimersByTimeAsync: (ms) => clock.tickAsync(ms),
  runAllTimers: () => void clock.runAll(),
  getTimerCount: () => clock.countTimers(),
  setSystemTime: (time) => clock.setSystemTime(time),
};
