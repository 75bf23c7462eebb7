const { anneal } = require('../../support/cli');
const { makeClassicProject, makeProject } = require('../../support/project');

describe('a mistake in the command or the config file', () => {
  it.each([
    [['--cycles', '1'], {}, 'at least 2'],
    [['--platform', 'windows'], {}, 'ios, android or both'],
    [['--only', 'nothing'], {}, 'No controller matches "nothing". The controllers are index.'],
    [['--config', 'absent.js'], {}, 'There is no config file'],
    [['--device', 'ios', '--html'], {}, 'cannot be used with'],
    [['my', 'app'], {}, "unexpected argument 'app'"],
    [[], { 'anneal.config.js': "module.exports = { routes: 'no.har' };" }, 'There is no HAR file'],
    [
      [],
      { 'anneal.config.js': 'module.exports = { explore: { hosts: [] } };' },
      'There is no setting explore.hosts.',
    ],
    [['--html', 'app'], {}, 'app is a folder'],
    [
      [],
      { 'anneal.config.js': 'module.exports = { screens: { indx: {} } };' },
      'The app has no controller "indx"',
    ],
    [[], { 'anneal.config.js': 'module.exports = { cycle: 2 };' }, 'There is no setting cycle.'],
    [
      [],
      { 'anneal.config.js': 'module.exports = { screens: { index: { scenario: [] } } };' },
      'screens.index.scenario must be a function, not [].',
    ],
    [
      [],
      { 'anneal.config.js': 'module.exports = {\n  cycles: 2\n  grace: 1 };' },
      'anneal.config.js:3: SyntaxError',
    ],
    [
      [],
      { 'anneal.config.js': Buffer.from('// café', 'latin1') },
      'anneal.config.js:1: This line is in another encoding',
    ],
    [[], { 'anneal.config.js': 'const config = {};' }, 'exports nothing'],
  ])('is named: %j %j', (flags, files, message) => {
    expect(anneal(['leaks', ...flags], makeProject(files))).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });

  it('is named for a classic project that is not to be explored', () => {
    expect(anneal(['leaks', '--no-explore'], makeClassicProject())).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('is a classic project'),
    });
  });
});
