const { files } = require('./fixtures/screens');
const { describeBehaviour, describeHeap } = require('./suites');
const { useSpiedApp } = require('./suites/spied-launch');

const BACKBONES = ['0.9.2', '1.1.2', '1.3.3', '1.4.0', '1.6.0'];
const IN_CONTROLLERS_SPEC = { ios: '0.9.2', android: '1.6.0' };

describe.each(['ios', 'android'])('controllers on %s', (platform) => {
  describe.each(BACKBONES)('with Backbone %s', (backbone) => {
    const start = useSpiedApp(files, { platform, backbone });
    if (backbone !== IN_CONTROLLERS_SPEC[platform])
      describeBehaviour(start, { platform, backbone });
    describeHeap(start);
  });
});
