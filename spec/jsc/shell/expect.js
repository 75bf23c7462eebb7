// The matchers that portable specs may use.
class Pattern {
  constructor(test) {
    this.test = test;
  }
}

const isObject = (value) => typeof value === 'object' && value !== null;
const tagOf = (value) => Object.prototype.toString.call(value);

/** `mode` is 'loose' (toEqual), 'strict' (toStrictEqual) or 'partial' (toMatchObject). */
function equal(actual, expected, mode = 'loose', ancestors = []) {
  if (expected instanceof Pattern) return expected.test(actual);
  if (Object.is(actual, expected)) return true;
  if (!isObject(actual) || !isObject(expected)) return false;
  const isPartial = mode === 'partial' && tagOf(expected) === '[object Object]';
  if (!isPartial && tagOf(actual) !== tagOf(expected)) return false;
  if (mode === 'strict' && actual.constructor !== expected.constructor) return false;
  if (ancestors.some(([a, b]) => a === actual && b === expected)) return true;
  const same = (a, b) => equal(a, b, mode, [...ancestors, [actual, expected]]);

  if (expected instanceof Date) return Object.is(+actual, +expected);
  if (expected instanceof Error || expected instanceof RegExp)
    return String(actual) === String(expected);
  if (expected instanceof Set || expected instanceof Map) {
    return (
      actual.size === expected.size &&
      [...expected].every((wanted) => [...actual].some((item) => same(item, wanted)))
    );
  }
  if (Array.isArray(expected) && actual.length !== expected.length) return false;
  if (isPartial)
    return Object.keys(expected).every((key) => key in actual && same(actual[key], expected[key]));
  const keysOf = (object) =>
    Object.keys(object).filter((key) => mode === 'strict' || object[key] !== undefined);
  const keys = keysOf(actual);
  return (
    keys.length === keysOf(expected).length &&
    keysOf(expected).every((key) => keys.includes(key) && same(actual[key], expected[key]))
  );
}

function show(value) {
  if (value?.mock) return `calls ${show(value.mock.calls)}`;
  try {
    return (
      value instanceof Error || typeof value === 'function'
        ? String(value)
        : (JSON.stringify(value) ?? String(value))
    ).slice(0, 600);
  } catch {
    return tagOf(value);
  }
}

const matchesText = (text, wanted) =>
  typeof wanted === 'string' ? text.includes(wanted) : wanted.test(text);

function isWantedError(error, wanted) {
  if (wanted === undefined) return true;
  if (typeof wanted === 'function') return error instanceof wanted;
  if (wanted instanceof Pattern) return wanted.test(error);
  return wanted instanceof Error
    ? error.message === wanted.message
    : matchesText(String(error?.message ?? error), wanted);
}

const MATCHERS = {
  toBe: Object.is,
  toEqual: (actual, expected) => equal(actual, expected),
  toStrictEqual: (actual, expected) => equal(actual, expected, 'strict'),
  toMatchObject: (actual, expected) => equal(actual, expected, 'partial'),
  toBeNull: (actual) => actual === null,
  toBeUndefined: (actual) => actual === undefined,
  toBeDefined: (actual) => actual !== undefined,
  toBeNaN: Number.isNaN,
  toBeTruthy: (actual) => !!actual,
  toBeFalsy: (actual) => !actual,
  toBeInstanceOf: (actual, Class) => actual instanceof Class,
  toBeGreaterThan: (actual, limit) => actual > limit,
  toBeGreaterThanOrEqual: (actual, limit) => actual >= limit,
  toBeLessThan: (actual, limit) => actual < limit,
  toBeLessThanOrEqual: (actual, limit) => actual <= limit,
  toHaveLength: (actual, length) => actual.length === length,
  toContain: (actual, item) => (typeof actual === 'string' ? actual : [...actual]).includes(item),
  toContainEqual: (actual, item) => [...actual].some((each) => equal(each, item)),
  toMatch: matchesText,
  toThrow: (outcome, wanted) => 'threw' in outcome && isWantedError(outcome.threw, wanted),
  toHaveBeenCalled: ({ mock }) => mock.calls.length > 0,
  toHaveBeenCalledTimes: ({ mock }, count) => mock.calls.length === count,
  toHaveBeenCalledWith: ({ mock }, ...args) => mock.calls.some((call) => equal(call, args)),
  toHaveBeenLastCalledWith: ({ mock }, ...args) => equal(mock.calls[mock.calls.length - 1], args),
};

function outcomeOf(action) {
  if (typeof action !== 'function')
    throw new Error(`toThrow needs a function, but got ${show(action)}.`);
  try {
    action();
    return {};
  } catch (threw) {
    return { threw };
  }
}

function check(name, negated, subject, args) {
  const actual = name === 'toThrow' ? outcomeOf(subject) : subject;
  if (MATCHERS[name](actual, ...args) !== negated) return;
  const shown = args.map((each) => (each instanceof RegExp ? each : show(each))).join(', ');
  throw new Error(
    `expect(${show(name === 'toThrow' ? actual.threw : actual)})${negated ? '.not' : ''}.${name}(${shown})`,
  );
}

function matchersFor(run) {
  const build = (negated) =>
    Object.fromEntries(
      Object.keys(MATCHERS).map((name) => [name, (...args) => run(name, negated, args)]),
    );
  return Object.defineProperty(build(false), 'not', { get: () => build(true) });
}

function expect(actual) {
  const resolves = () =>
    matchersFor(async (name, negated, args) => check(name, negated, await actual, args));
  const rejects = () =>
    matchersFor((name, negated, args) =>
      actual.then(
        (value) => Promise.reject(new Error(`Expected a rejection, but got ${show(value)}.`)),
        (error) =>
          check(
            name,
            negated,
            name === 'toThrow'
              ? () => {
                  throw error;
                }
              : error,
            args,
          ),
      ),
    );
  const matchers = matchersFor((name, negated, args) => check(name, negated, actual, args));
  return Object.defineProperties(matchers, {
    resolves: { get: resolves },
    rejects: { get: rejects },
  });
}

module.exports = Object.assign(expect, {
  anything: () => new Pattern((actual) => actual != null),
  any: (Class) => new Pattern((actual) => actual != null && Object(actual) instanceof Class),
  stringContaining: (text) =>
    new Pattern((actual) => typeof actual === 'string' && actual.includes(text)),
  stringMatching: (pattern) =>
    new Pattern((actual) => typeof actual === 'string' && new RegExp(pattern).test(actual)),
  objectContaining: (shape) =>
    new Pattern(
      (actual) =>
        isObject(actual) && Object.keys(shape).every((key) => equal(actual[key], shape[key])),
    ),
});
