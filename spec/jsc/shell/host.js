// What Titanium adds to the engine and the jsc shell lacks: a console, and timers that repeat and
// can be cleared.
/* global print */
const { reportStray } = require('./suite');

const schedule = globalThis.setTimeout;
const active = new Set();
let lastId = 0;

const timer =
  (repeats) =>
  (callback, delay = 0, ...args) => {
    const id = ++lastId;
    const fire = () => {
      if (!active.has(id)) return;
      if (repeats) schedule(fire, delay);
      else active.delete(id);
      try {
        callback(...args);
      } catch (error) {
        reportStray(error);
      }
    };
    active.add(id);
    schedule(fire, delay);
    return id;
  };

const clear = (id) => void active.delete(id);

module.exports = {
  setTimeout: timer(false),
  setInterval: timer(true),
  clearTimeout: clear,
  clearInterval: clear,
  console: { debug: print, error: print, info: print, log: print, warn: print },
};
