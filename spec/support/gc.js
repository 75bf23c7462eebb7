const v8 = require('node:v8');
const vm = require('node:vm');

v8.setFlagsFromString('--expose-gc');
v8.setFlagsFromString('--allow-natives-syntax');
const gc = vm.runInNewContext('gc');
// A function that V8 is optimizing in the background holds its closure, which looks like a leak on a busy machine.
const finishOptimizing = vm.runInNewContext('() => %FinalizeOptimization()');

// A WeakRef keeps its target alive until the current job ends, so each collection waits a turn first.
// A collection is slow, so the rounds end early once all of `weakRefs` have gone.
async function collectGarbage(weakRefs) {
  for (let round = 0; round < 3; round++) {
    await new Promise((resolve) => setImmediate(resolve));
    finishOptimizing();
    gc();
    if (weakRefs?.every((ref) => ref.deref() === undefined)) return;
  }
}

async function countSurvivors(weakRefs) {
  await collectGarbage(weakRefs);
  return weakRefs.filter((ref) => ref.deref() !== undefined).length;
}

module.exports = { collectGarbage, countSurvivors };
