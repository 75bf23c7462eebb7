// The suites share one compiled app. controllers.slow.js runs all of them for every Backbone
// version on both platforms.
const { files } = require('./fixtures/screens');
const { describeCore, describeEverything } = require('./suites');
const { useSpiedApp } = require('./suites/spied-launch');

describe.each(['ios', 'android'])('controllers on %s, with Backbone 0.9.2', (platform) => {
  describeEverything(useSpiedApp(files, { platform }), { platform, backbone: '0.9.2' });
});

describe.each([
  ['ios', '1.1.2'],
  ['android', '1.3.3'],
  ['ios', '1.4.0'],
  ['android', '1.6.0'],
])('controllers on %s, with Backbone %s', (platform, backbone) =>
  describeCore(useSpiedApp(files, { platform, backbone }), { platform, backbone }),
);
