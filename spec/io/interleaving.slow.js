const { checkInterleavings } = require('./support/interleaving');

test.each([1, 2, 3])(
  '5,000 more interleavings, from seed %i',
  (seed) => checkInterleavings(seed, 5000),
  300000,
);
