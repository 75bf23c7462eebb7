const { checkBoardDays, playBoardDay } = require('./support/board-model');
const { checkDays, playDay } = require('./support/model');
const { PLATFORMS } = require('./support/notes-phone');
const { NotesServer } = require('./support/notes-server');

it.each(PLATFORMS)('random edits, outages, lost replies and kills lose nothing on %s', (platform) =>
  checkDays(platform, { seed: platform.length, numRuns: 6 }),
);

it('the model notices the twin that a server makes when it ignores Idempotency-Key', async () => {
  const steps = [
    { kind: 'network', network: 'losing replies', status: 0, delay: 0 },
    { kind: 'create' },
  ];
  const server = Object.assign(new NotesServer(), { honoursKeys: false });
  await expect(playDay('ios', steps, { server })).rejects.toThrow('toEqual');
  await playDay('ios', steps);
});

it.each(PLATFORMS)(
  'two related endpoints, paging and a failing write lose nothing on %s',
  (platform) => checkBoardDays(platform, { seed: platform.length, numRuns: 4 }),
);

it('the model notices a destroy that reaches the server before the moves', async () => {
  const steps = [
    { kind: 'network', network: 'down', status: 0, delay: 0 },
    { kind: 'destroyProject', which: 0, savesTasks: true },
  ];
  const deleteEarly = ({ server }) => server.delete('projects', 1);
  await expect(playBoardDay('ios', [...steps, { kind: 'call', act: deleteEarly }])).rejects.toThrow(
    'toEqual',
  );
  await playBoardDay('ios', steps);
});
