// Each platform with one Backbone. controllers.slow.js has the other pairs, and the heap.
const { files } = require('./fixtures/screens');
const { describeBehaviour } = require('./suites');
const { useSpiedApp } = require('./suites/spied-launch');

describe.each([
  ['ios', '0.9.2'],
  ['android', '1.6.0'],
])('controllers on %s, with Backbone %s', (platform, backbone) => {
  describeBehaviour(useSpiedApp(files, { platform, backbone }), { platform, backbone });
});
