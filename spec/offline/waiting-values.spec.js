// What waits in the queue stays right through migrations and discard, and stays readable.
const { boardPhone } = require('./support/board-phone');
const { plain, PLATFORMS } = require('./support/notes-phone');

const OLD = { specs: { title: '', price: 0, sold: false } };
const NEW_SPECS = { name: '', cents: 0, sold: false, stock: 5 };

const STEPS = {
  'renameColumn and convert': {
    1: (table) => table.renameColumn('title', 'name'),
    2: (table) => {
      table.renameColumn('price', 'cents');
      table.convert('cents', (price) => price * 100);
    },
  },
  SQL: {
    1: (table) => table.renameColumn('title', 'name'),
    2: 'UPDATE tasks SET cents = tasks.price * 100 WHERE sold IN (0, 1)',
  },
};

/** An app with four writes waiting, whose next version has these migrations. */
async function beforeUpgrade(migrations, platform) {
  const phone = await boardPhone({ platform, tasks: OLD, values: { price: 1 } });
  phone.server.network = 'down';
  await phone.run(phone.tasks.get(1).save({ title: 'A', price: 2, sold: true }));
  await phone.run(phone.tasks.get(2).save({ price: 3 }, { patch: true }));
  await phone.run(phone.tasks.get(3).destroy());
  await phone.add(phone.tasks, { title: 'new', price: 4 });
  phone.options.tasks = { specs: NEW_SPECS, sqlite: { migrations } };
  return phone;
}

const EXPECTED_BODIES = [
  { name: 'A', cents: 200, sold: true },
  { cents: 300 },
  undefined,
  { name: 'new', cents: 400 },
];
const sentBodies = ({ server }) => server.received.map(({ json }) => json);

describe.each(PLATFORMS)('on %s', (platform) => {
  describe.each(Object.keys(STEPS))('after a migration with %s', (name) => {
    it('the writes go out with the new names and values', async () => {
      const phone = await beforeUpgrade(STEPS[name], platform);
      phone.server.network = 'up';
      await phone.restart();
      await phone.load({ local: true });
      expect(sentBodies(phone)).toMatchObject(EXPECTED_BODIES);
      expect(JSON.stringify(sentBodies(phone))).not.toContain('title');
      expect(plain(phone.tasks.pluck('cents'))).toEqual([200, 300, 400]);
      expect(phone.sql("SELECT name FROM sqlite_master WHERE name LIKE '%copies%'")).toEqual([]);
    });

    it.each([true, false])(
      'discard gives the old values in the new form (class first: %s)',
      async (isClassFirst) => {
        const phone = await beforeUpgrade(STEPS[name], platform);
        await phone.restart();
        if (isClassFirst) await phone.load({ local: true });
        for (const { id } of phone.endpoint.waiting) await phone.run(phone.endpoint.discard(id));
        await phone.load({ local: true, order: 'id' });
        expect(plain(phone.tasks)).toEqual(
          [...'abc'].map((title, index) => ({
            id: index + 1,
            name: title,
            cents: 100,
            sold: false,
            stock: 5,
          })),
        );
      },
    );
  });
});

it.each([
  'INTO "anneal_copies',
  'REPLACE INTO anneal_migrations VALUES (?, (2))',
  'UPDATE anneal_queue',
])('a kill at %s in a migration converts each value once', async (statement) => {
  const phone = await beforeUpgrade(STEPS['renameColumn and convert']);
  await phone.restart();
  let isDead = false;
  phone.beforeStatement = (sql) => {
    isDead ||= sql.includes(statement);
    if (isDead) throw new Error('killed');
  };
  await expect(phone.run(phone.tasks.fetch({ local: true }))).rejects.toThrow('killed');
  phone.beforeStatement = () => {};
  phone.server.network = 'up';
  await phone.restart();
  await phone.load({ local: true });
  expect(sentBodies(phone)).toMatchObject(EXPECTED_BODIES);
});

it('a migration makes no twin of a create that had got through', async () => {
  const phone = await boardPhone({ tasks: OLD });
  phone.server.network = 'losing replies';
  await phone.add(phone.tasks, { title: 'new', price: 4 });
  phone.options.tasks = { specs: NEW_SPECS, sqlite: { migrations: STEPS.SQL } };
  phone.server.network = 'up';
  await phone.restart();
  await phone.load({ local: true });
  expect([phone.server.tasks.size, phone.pending]).toEqual([4, 0]);
  expect(plain(phone.tasks.get(4))).toMatchObject({ name: 'new', cents: 400 });
});

it("a class that keeps the server's names in toJSON has its bodies sent as they were saved", async () => {
  const phone = await beforeUpgrade(STEPS.SQL);
  phone.options.tasks.base = ({ attributes }) =>
    class extends attributes(NEW_SPECS) {
      toJSON() {
        return { id: this.id, title: this.name, price: this.cents / 100, sold: this.sold };
      }
    };
  phone.server.network = 'up';
  await phone.restart();
  await phone.load({ local: true });
  expect(sentBodies(phone).slice(0, 2)).toEqual([
    { id: 1, title: 'A', price: 2, sold: true },
    { price: 3 },
  ]);
});

describe('discard', () => {
  it('gives an attribute that was added since its default', async () => {
    const phone = await beforeUpgrade(undefined);
    phone.options.tasks = { specs: { ...OLD.specs, stock: 5 } };
    await phone.restart();
    await phone.load({ local: true });
    await phone.run(phone.tasks.get(1).save({ stock: 9 }));
    await phone.run(phone.endpoint.discard(1));
    expect(plain(phone.tasks.get(1))).toEqual({
      id: 1,
      title: 'a',
      price: 1,
      sold: false,
      stock: 5,
    });
  });

  it('goes back to what a fetch has brought while the write waited', async () => {
    const phone = await boardPhone();
    phone.server.intercept = ({ method }) => (method === 'GET' ? undefined : { status: 403 });
    for (const id of [1, 2]) await phone.run(phone.tasks.get(id).save({ title: 'mine' }));
    await phone.run(phone.tasks.get(3).destroy());
    phone.server.put('tasks', { id: 1, title: 'theirs' });
    for (const id of [2, 3]) phone.server.delete('tasks', id);
    await phone.load();
    await phone.restart();
    await phone.run(phone.endpoint.discard());
    await phone.load({ local: true });
    expect(phone.titles).toEqual(['theirs']);
  });
});

describe('a large record', () => {
  const text = 'a😀"\n'.repeat(120000);
  const largestRow = (phone) =>
    phone.sql(`SELECT max(size) AS size FROM (
      SELECT coalesce(length(CAST(body AS BLOB)), 0) + coalesce(length(CAST(details AS BLOB)), 0) AS size
      FROM anneal_queue UNION ALL SELECT length(CAST(piece AS BLOB)) FROM anneal_pieces)`)[0].size;

  it('waits in rows that Android can read, and is sent whole', async () => {
    const phone = await boardPhone({ tasks: OLD });
    await phone.run(phone.tasks.get(1).save({ title: text }));
    phone.server.network = 'down';
    await phone.run(phone.tasks.get(1).save({ sold: true }));
    await phone.run(phone.tasks.get(1).save({ price: 2 }));
    expect(largestRow(phone)).toBeLessThan(1000000);
    phone.server.network = 'up';
    await phone.restart();
    const { title, ...others } = phone.server.tasks.get('1');
    expect([title === text, others]).toEqual([true, { id: 1, projectId: 1, price: 2, sold: true }]);
    expect(phone.sql('SELECT * FROM anneal_pieces')).toEqual([]);
  });

  it('is refused on Android if its own row could not be read', async () => {
    const phone = await boardPhone();
    const title = 'é'.repeat(1100000);
    await expect(phone.run(phone.tasks.get(1).save({ title }))).rejects.toThrow(
      'record 1 is too large',
    );
    expect([phone.pending, phone.storedTitles]).toEqual([0, [...'abc']]);
  });
});
