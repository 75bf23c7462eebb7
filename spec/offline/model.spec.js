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
