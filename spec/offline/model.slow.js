const { checkDays } = require('./support/model');
const { PLATFORMS } = require('./support/notes-phone');

jest.setTimeout(600000);

it.each(PLATFORMS)('100 random days lose nothing on %s', (platform) =>
  checkDays(platform, { seed: Number(process.env.SEED ?? 100) + platform.length, numRuns: 100 }),
);
