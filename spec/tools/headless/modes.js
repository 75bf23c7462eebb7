const { launchEmpty } = require('ti-anneal/testing');

/**
 * Describes behaviour on iOS and on Android. `mode.app` and `mode.Ti` are fresh for each test, and
 * so is `mode.options`, which the app keeps reading. `either(ios, android)` picks the value for the
 * platform.
 */
function inBothModes(title, describeMode) {
  describe.each(['ios', 'android'])(`${title} on %s`, (platform) => {
    const mode = { platform, either: (ios, android) => (platform === 'ios' ? ios : android) };
    beforeEach(async () => {
      mode.options = { platform, routes: {}, allowHosts: [] };
      mode.app = await launchEmpty(mode.options);
      mode.Ti = mode.app.Ti;
    });
    afterEach(() => mode.app.stop());
    describeMode(mode);
  });
}

/** The app's arrays and objects have other prototypes than the spec's. */
const plain = (value) => JSON.parse(JSON.stringify(value));

module.exports = { inBothModes, plain };
