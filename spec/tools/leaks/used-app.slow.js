const { leaks } = require('./support');
const { usedProject } = require('./used-app');

require('./used-app-suite')('android');

it('gives the same report ten times', () => {
  const project = usedProject();
  const only = 'index,startButton,openerKeepsIt,libraryPoll,form*';
  const [first, ...others] = Array.from(
    { length: 10 },
    () => leaks(project, '--only', only).report,
  );
  expect(first.screens.filter(({ status }) => status === 'leaked')).toHaveLength(4);
  for (const other of others) expect(other).toEqual(first);
}, 900000);
