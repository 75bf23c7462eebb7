const { repeats } = require('../support/sweep');
const { checkBoardDays } = require('./support/board-model');
const { checkDays } = require('./support/model');
const { PLATFORMS } = require('./support/notes-phone');

jest.setTimeout(600000);

const days = (platform, numRuns) => ({
  seed: Number(process.env.SEED ?? 100) + platform.length,
  numRuns,
});

it.each(PLATFORMS)('more random days lose nothing on %s', (platform) =>
  checkDays(platform, days(platform, repeats(100, 15))),
);

it.each(PLATFORMS)('more random days with two related endpoints lose nothing on %s', (platform) =>
  checkBoardDays(platform, days(platform, repeats(40, 12))),
);
