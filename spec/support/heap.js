const v8 = require('node:v8');
const { collectGarbage } = require('./gc');

// Machine code comes and goes with the optimizer, so it is left out.
async function dataBytes() {
  await collectGarbage();
  const spaces = v8
    .getHeapSpaceStatistics()
    .filter((space) => !space.space_name.startsWith('code'));
  return spaces.reduce((sum, space) => sum + space.space_used_size, 0);
}

/** The bytes that one run of `action` adds to the heap. It is the median of five batches, since caches grow in rare steps. */
async function heapGrowthPerRun(action, runs) {
  const batch = runs / 5;
  const growths = [];
  for (let before = await dataBytes(); growths.length < 5;) {
    for (let run = 0; run < batch; run++) await action();
    const after = await dataBytes();
    growths.push((after - before) / batch);
    before = after;
  }
  return growths.sort((a, b) => a - b)[2];
}

module.exports = { heapGrowthPerRun };
