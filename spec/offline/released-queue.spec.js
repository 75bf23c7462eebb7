// A queue that a released build has written is sent whole.
const fixture = require('./fixtures/queue-cd120fd.json');
const { boardPhone } = require('./support/board-phone');
const { plain, PLATFORMS } = require('./support/notes-phone');

/** That build stored cells of any length. With this text, one row of its queue has over 2 MB. */
const LONG_TEXT = 'é😀 '.repeat(160000);

function restore({ Ti }) {
  const database = Ti.Database.open('_alloy_');
  database.remove();
  const fresh = Ti.Database.open('_alloy_');
  for (const statement of fixture.schema) fresh.execute(statement);
  for (const [table, rows] of Object.entries(fixture.rows)) {
    for (const cells of rows) {
      // Android would bind a number as text.
      const marks = cells.map((cell) => (typeof cell === 'string' ? '?' : `${cell}`));
      const texts = cells.filter((cell) => typeof cell === 'string');
      const values = texts.map((text) => text.replaceAll('LONG TEXT', LONG_TEXT));
      fresh.execute(`INSERT INTO ${table} VALUES (${marks})`, values);
    }
  }
  fresh.close();
}

describe.each(PLATFORMS)('the queue of cd120fd on %s', (platform) => {
  it.each([
    ['knows one of its keys', true],
    ['takes keys only in quotes', false],
  ])('is sent whole and in order to a server that %s', async (_, takesBareKeys) => {
    const phone = await boardPhone({ platform });
    const { server } = phone;
    server.takesBareKeys = takesBareKeys;
    server.route(fixture.lostRequest);
    server.received.length = 0;
    restore(phone);
    await phone.restart();

    expect([...new Set(server.writes)]).toEqual([
      'POST /projects',
      'POST /tasks',
      'PATCH /tasks/4',
      'PUT /tasks/1',
      'PUT /tasks/2',
      'DELETE /tasks/3',
      'DELETE /projects/1',
      'PUT /projects/p-1',
    ]);
    const inShort = (task) => ({ ...task, title: task.title.replace(LONG_TEXT, 'long') });
    const tasks = [
      { id: 1, title: 'a', projectId: 3 },
      { id: 2, title: 'long', projectId: 2 },
      { id: 4, title: 'newer', projectId: 3 },
    ];
    expect([...server.tasks.values()].map(inShort)).toEqual(tasks);
    expect([...server.projects.keys()]).toEqual(['2', '3', 'p-1']);
    await phone.load({ local: true, order: 'id' });
    expect(plain(phone.tasks).map(inShort)).toEqual(tasks);
    expect(plain(phone.Project.endpoint.refusals)).toMatchObject([
      { id: 2, error: { status: 403 } },
    ]);
    expect(phone.pending).toBe(1);
  });

  it('has its long cells cut into pieces before they are read', async () => {
    const phone = await boardPhone({ platform });
    restore(phone);
    const longest = () =>
      phone.sql('SELECT max(length(CAST(body || details AS BLOB))) AS size FROM anneal_queue')[0]
        .size;
    expect(longest()).toBeGreaterThan(2 ** 21);
    phone.server.network = 'down';
    await phone.restart();
    expect(longest()).toBeLessThan(1000);
    expect(phone.endpoint.waiting.some(({ values }) => values?.title === LONG_TEXT)).toBe(true);
  });
});
