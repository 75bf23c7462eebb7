const { checkBoardDays } = require('./support/board-model');
const { checkDays } = require('./support/model');
const { PLATFORMS } = require('./support/notes-phone');

jest.setTimeout(600000);

it.each(PLATFORMS)('50 random days lose nothing on %s', (platform) =>
  checkDays(platform, { seed: Number(process.env.SEED ?? 100) + platform.length, numRuns: 50 }),
);

it.each(PLATFORMS)('40 random days with two related endpoints lose nothing on %s', (platform) =>
  checkBoardDays(platform, {
    seed: Number(process.env.SEED ?? 100) + platform.length,
    numRuns: 40,
  }),
);
