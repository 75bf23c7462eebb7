const { repeats } = require('../support/sweep');
const { PLATFORMS } = require('./support/devices');
const { checkUneditedValues, STORAGE_NAMES } = require('./support/unedited');

const EDITS = repeats(300, 80);

describe.each(PLATFORMS)('on %s', (platform) => {
  test.each(STORAGE_NAMES)(
    `with %s, ${EDITS} more edits leave every other stored value as it was`,
    (name) => checkUneditedValues(name, platform, 1, EDITS),
    120000,
  );
});
