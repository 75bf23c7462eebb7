/** An endpoint whose calls wait in `calls` until a spec answers them. */
function manualEndpoint() {
  const calls = [];
  const method =
    (name, describe) =>
    (...args) => {
      const call = { name, aborted: false, ...describe(...args) };
      const reply = new Promise((resolve, reject) => {
        call.answer = (json) => (resolve(json), drain());
        call.fail = (error = new Error('offline')) => (reject(error), drain());
      });
      calls.push(call);
      return Object.assign(reply, { abort: () => (call.aborted = true) });
    };
  return {
    calls,
    list: method('list', (options) => ({ options })),
    read: method('read', (id, options) => ({ id, options })),
    create: method('create', (json, options) => ({ json, options })),
    update: method('update', (id, json, options) => ({ id, json, options })),
    destroy: method('destroy', (id, options) => ({ id, options })),
  };
}

/** Lets every chain of promises run to its end. It needs no timer, so it works in jsc too. */
async function drain() {
  for (let turn = 0; turn < 20; turn++) await null;
}

/** The error that a promise rejects with. */
const failureOf = (promise) =>
  promise.then(
    () => {
      throw new Error('The promise was fulfilled.');
    },
    (error) => error,
  );

module.exports = { drain, failureOf, manualEndpoint };
