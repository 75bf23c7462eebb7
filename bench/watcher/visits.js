// Runs in jsc, after the app. A user visits one screen again and again, and never rests. So the time
// includes the watcher's waiting, its sentinels and its verdicts, after the engine's own collections.
/* global $vm, Alloy, drainMicrotasks, load, print, readline, releaseWeakRefs */
const job = JSON.parse(globalThis.arguments[0]);
const VISIT_TIME = 1000;

let now = 0;
let lastTimer = 0;
/** The timers by the time at which they are due, rounded up to a visit. */
const timers = new Map();
const callbacks = new Map();

Date.now = () => now;
globalThis.console = {};
globalThis.clearTimeout = (id) => callbacks.delete(id);
globalThis.setTimeout = (callback, delay) => {
  const at = now + VISIT_TIME * Math.max(Math.ceil(delay / VISIT_TIME), 1);
  if (!timers.has(at)) timers.set(at, []);
  timers.get(at).push(++lastTimer);
  callbacks.set(lastTimer, callback);
  return lastTimer;
};

function passTime() {
  now += VISIT_TIME;
  const due = timers.get(now) ?? [];
  timers.delete(now);
  for (let index = 0; index < due.length; index++) {
    const callback = callbacks.get(due[index]);
    callbacks.delete(due[index]);
    callback?.();
  }
  // What the end of a turn of the event loop does.
  drainMicrotasks();
  releaseWeakRefs();
}

function visit() {
  const window = Alloy.createController(job.screen).getView();
  window.open();
  window.close();
}

/** Gives the seconds of CPU time. */
function takeTurn(visits) {
  const before = $vm.currentCPUTime();
  for (let left = visits; left > 0; left--) {
    visit();
    passTime();
  }
  const seconds = $vm.currentCPUTime() - before;
  if (Alloy.Globals.watcher?.leaks().length > 0) throw new Error('The screen leaks.');
  return seconds;
}

globalThis.installs = job.installs;
load('/app');
for (let line = readline(); line; line = readline())
  print(JSON.stringify({ answer: takeTurn(...JSON.parse(line)) }));
