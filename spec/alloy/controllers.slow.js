// What controllers.spec.js leaves out: the other versions of Backbone, and the heap.
const { pairs, repeats } = require('../support/sweep');
const { files } = require('./fixtures/screens');
const { describeBehaviour, describeHeap } = require('./suites');
const { useSpiedApp } = require('./suites/spied-launch');

const BACKBONES = ['0.9.2', '1.1.2', '1.3.3', '1.6.0', '1.4.0'];
const IN_CONTROLLERS_SPEC = { ios: '0.9.2', android: '1.6.0' };

describe.each(pairs(BACKBONES, ['ios', 'android']))(
  'controllers with Backbone %s, on %s',
  (backbone, platform) => {
    const start = useSpiedApp(files, { platform, backbone });
    const hasRun = backbone === IN_CONTROLLERS_SPEC[platform];
    if (!hasRun) describeBehaviour(start, { platform, backbone });
    if (repeats(true, hasRun)) describeHeap(start);
  },
);
