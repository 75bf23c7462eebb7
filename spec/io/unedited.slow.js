const { PLATFORMS } = require('./support/devices');
const { checkUneditedValues, STORAGE_NAMES } = require('./support/unedited');

describe.each(PLATFORMS)('on %s', (platform) => {
  test.each(STORAGE_NAMES)(
    'with %s, 300 more edits leave every other stored value as it was',
    (name) => checkUneditedValues(name, platform, 1, 300),
    120000,
  );
});
