const { repeats } = require('../../support/sweep');
const { leaks } = require('./support');
const { usedProject } = require('./used-app');

require('./used-app-suite')('android');

it('gives the same report each time', () => {
  const project = usedProject();
  const only = 'index,startButton,openerKeepsIt,libraryPoll,form*';
  const [first, ...others] = Array.from(
    { length: repeats(10, 2) },
    () => leaks(project, '--only', only, '--platform', 'ios').report,
  );
  expect(first.screens.filter(({ status }) => status === 'leaked')).toHaveLength(4);
  for (const other of others) expect(other).toEqual(first);
}, 900000);
