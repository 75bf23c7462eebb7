const { repeats } = require('../support/sweep');
const { checkInterleavings } = require('./support/interleaving');

const RUNS = repeats(5000, 800);

test.each([1, 2, 3])(
  `${RUNS} more interleavings, from seed %i`,
  (seed) => checkInterleavings(seed, RUNS),
  300000,
);
