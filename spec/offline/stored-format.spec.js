// Apps have queues in this format, which docs/offline-reference.md describes.
// These rows must always be sent.
const { notesPhone, plain, PLATFORMS } = require('./support/notes-phone');

const TEMPORARY_ID = -738000000000042;
const KEY = '0b9c6f3e-52d4-4c1a-8e77-1f2a3b4c5d6e';

const DEFINITIONS = [
  'CREATE TABLE anneal_ids (temporary_id TEXT PRIMARY KEY, table_name TEXT, server_id TEXT)',
  'CREATE TABLE anneal_queue (position INTEGER PRIMARY KEY AUTOINCREMENT, format INTEGER, table_name TEXT, record_id TEXT, action TEXT, idempotency_key TEXT, body TEXT, details TEXT)',
  'CREATE INDEX anneal_queue_record ON anneal_queue (record_id)',
  'CREATE TABLE anneal_values (position INTEGER PRIMARY KEY, table_name TEXT, record_id TEXT, row_values TEXT)',
];

const row = (position, id, action, body, details) => ({
  position,
  format: 1,
  table_name: 'notes',
  record_id: JSON.stringify(id),
  action,
  idempotency_key: action === 'create' ? KEY : null,
  body,
  details: { idAttribute: 'id', references: [], options: {}, ...details },
});

const QUEUE = [
  row(
    1,
    TEMPORARY_ID,
    'create',
    { text: 'milk', done: false },
    {
      values: { id: TEMPORARY_ID, text: 'milk', done: false },
      edited: ['text', 'done'],
      base: null,
    },
  ),
  row(
    2,
    TEMPORARY_ID,
    'patch',
    { done: true },
    {
      values: { id: TEMPORARY_ID, text: 'milk', done: true },
      edited: ['done'],
      options: { params: { notify: 1 } },
    },
  ),
  row(
    3,
    1,
    'update',
    { id: 1, text: 'edited', done: false },
    {
      values: { id: 1, text: 'edited', done: false },
      edited: ['text'],
      base: { id: 1, text: 'a', done: false },
    },
  ),
  row(4, 2, 'destroy', null, { values: null, edited: [], base: { id: 2, text: 'b', done: false } }),
];

function insert(phone, table, cells) {
  const literal = (value) => {
    if (typeof value === 'number' || value === null) return `${value}`;
    return `'${value}'`;
  };
  phone.sql(
    `INSERT INTO ${table} (${Object.keys(cells)}) VALUES (${Object.values(cells).map(literal)})`,
  );
}

function insertWrite(phone, write) {
  const { body, details } = write;
  insert(phone, 'anneal_queue', {
    ...write,
    body: JSON.stringify(body),
    details: JSON.stringify(details),
  });
}

describe.each(PLATFORMS)('the stored format on %s', (platform) => {
  it('is what a save writes', async () => {
    const phone = await notesPhone(platform, { seed: ['a', 'b'] });
    phone.server.network = 'down';
    const note = await phone.create({ text: 'milk' });
    await phone.run(note.save({ done: true }, { patch: true, params: { notify: 1 } }));
    await phone.run(phone.notes.get(1).save({ text: 'edited' }));
    await phone.run(phone.notes.get(2).destroy());

    const definitions = phone.sql(
      "SELECT sql FROM sqlite_master WHERE name LIKE 'anneal%' ORDER BY name",
    );
    expect(definitions.map(({ sql }) => sql)).toEqual(expect.arrayContaining(DEFINITIONS));
    const rows = phone.sql('SELECT * FROM anneal_queue');
    expect(`${note.id}`).toMatch(/^-738\d{12}$/);
    expect(rows[0].idempotency_key).toMatch(/^[\da-f-]{36}$/);
    const text = JSON.stringify(rows)
      .replaceAll(note.id, TEMPORARY_ID)
      .replace(rows[0].idempotency_key, KEY);
    const parsed = JSON.parse(text).map((each) => ({
      ...each,
      body: JSON.parse(each.body),
      details: JSON.parse(each.details),
    }));
    expect(parsed).toEqual(QUEUE);

    const temporaryId = `${note.id}`;
    await phone.reconnect();
    expect(phone.sql('SELECT * FROM anneal_ids')).toEqual([
      { temporary_id: temporaryId, table_name: 'notes', server_id: '3' },
    ]);
  });

  it('is read and sent', async () => {
    const phone = await notesPhone(platform, { seed: ['a', 'b'] });
    for (const write of QUEUE) insertWrite(phone, write);
    const error = { name: 'HttpError', message: 'No.', status: 403 };
    insertWrite(phone, {
      ...QUEUE[3],
      position: 5,
      record_id: '8',
      details: { ...QUEUE[3].details, refusal: error },
    });
    insert(phone, 'anneal_ids', {
      temporary_id: '-738000000000007',
      table_name: 'notes',
      server_id: '"x"',
    });
    insert(phone, 'anneal_values', {
      table_name: 'notes',
      record_id: '9',
      row_values: '{"text":"kept"}',
    });
    await phone.restart();

    expect(phone.server.writes).toEqual([
      'POST /notes',
      'PATCH /notes/3',
      'PUT /notes/1',
      'DELETE /notes/2',
    ]);
    expect(phone.server.received[1].headers['idempotency-key']).toBe(KEY);
    expect(plain(phone.endpoint.refusals)).toEqual([
      { id: 8, action: 'destroy', values: null, error },
    ]);
    expect(phone.endpoint.currentId(-738000000000007)).toBe('x');
    await phone.fetch({ local: true });
    expect(phone.notes.get(9).text).toBe('kept');
  });

  it.each([
    ['format = 2', 'stored by a newer version'],
    ["details = '{\"val'", 'is damaged'],
    ["body = 'null'", 'is damaged'],
  ])('is left alone, with an error, after SET %s', async (assignment, message) => {
    const phone = await notesPhone(platform, { seed: ['a'] });
    insertWrite(phone, QUEUE[0]);
    phone.sql(`UPDATE anneal_queue SET ${assignment}`);
    const before = phone.sql('SELECT * FROM anneal_queue');
    await phone.restart();
    expect(phone.logged).toEqual(['offline-failed']);
    await expect(phone.create({ text: 'milk' })).rejects.toThrow(message);
    expect(phone.sql('SELECT * FROM anneal_queue')).toEqual(before);
    expect(phone.server.writes).toEqual([]);

    await phone.run(phone.endpoint.clear());
    expect((await phone.create({ text: 'milk' })).id).toBe(2);
  });
});
