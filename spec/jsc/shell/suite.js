// describe, it and the hooks, as jest has them.
/* global setUnhandledRejectionCallback */
const TIMEOUT_MS = 45000;
const schedule = globalThis.setTimeout;

const createSuite = (names) => ({
  names,
  children: [],
  beforeAll: [],
  afterAll: [],
  beforeEach: [],
  afterEach: [],
});

let current = createSuite([]);
let errors = [];

const reportStray = (error) => void errors.push(error);

function withTable(declare) {
  declare.each = (rows) => (title, body) =>
    rows.forEach((row) => {
      const args = Array.isArray(row) ? row : [row];
      let next = 0;
      const name = title.replace(/%[sdijp]|\$(\w+)/g, (mark, key) => {
        if (key) return key in Object(row) ? String(row[key]) : mark;
        return mark === '%s' ? String(args[next++]) : JSON.stringify(args[next++]);
      });
      declare(name, () => body(...args));
    });
  return declare;
}

const describe = withTable((name, body) => {
  const parent = current;
  parent.children.push((current = createSuite([...parent.names, name])));
  body();
  current = parent;
});

const it = withTable((name, body) =>
  current.children.push({ names: [...current.names, name], body }),
);

async function attempt(steps) {
  for (const step of steps) {
    try {
      if (step.length > 0)
        throw new Error('The "done" callback is not supported under jsc: return a promise.');
      await new Promise((resolve, reject) => {
        schedule(() => reject(new Error(`Timed out after ${TIMEOUT_MS} ms.`)), TIMEOUT_MS);
        Promise.resolve(step()).then(resolve, reject);
      });
    } catch (error) {
      errors.push(error);
    }
  }
}

async function report(names, steps) {
  await attempt(steps);
  // Unhandled rejections are only reported between turns.
  await new Promise((resolve) => schedule(resolve, 0));
  const result = { name: names.join(' > '), errors: errors.map(String) };
  errors = [];
  return result;
}

async function runSuite(suite, before, after, results) {
  const aside = async (hook) => {
    const result = await report([...suite.names, hook], suite[hook]);
    if (result.errors.length > 0) results.push(result);
  };
  await aside('beforeAll');
  for (const child of suite.children) {
    if (child.body)
      results.push(
        await report(child.names, [
          ...before,
          ...suite.beforeEach,
          child.body,
          ...suite.afterEach,
          ...after,
        ]),
      );
    else
      await runSuite(
        child,
        [...before, ...suite.beforeEach],
        [...suite.afterEach, ...after],
        results,
      );
  }
  await aside('afterAll');
  return results;
}

/** Runs the tests that `declare` declares, and gives `{ name, errors }` for each. */
async function run(declare) {
  setUnhandledRejectionCallback((promise, reason) => reportStray(`Unhandled rejection: ${reason}`));
  const loading = await report(['loading the spec'], [declare]);
  return loading.errors.length > 0 ? [loading] : runSuite(current, [], [], []);
}

const hooks = ['beforeAll', 'afterAll', 'beforeEach', 'afterEach'].map((name) => [
  name,
  (hook) => current[name].push(hook),
]);

module.exports = { run, reportStray, describe, it, test: it, ...Object.fromEntries(hooks) };
