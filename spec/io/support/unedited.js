// Fetch, edit one attribute, save: every other stored value must be as it was, byte for byte.
const fc = require('fast-check');
const { execute, fetchAll, logCodes, phone, storedBy } = require('./devices');

const oneOf = (...values) => fc.constantFrom(...values);

const date = oneOf(
  ...['2024-03-05T10:30:00.000Z', '2024-03-05T10:30:00Z', '2024-03-05 10:30:00', '1990-05-17'],
  ...['2024-03-05T12:30:00.123456+02:00', '/Date(1709634600000)/', '20240305', 'soon', ''],
  ...[1709634600, 1709634600000, '1709634600000', 0, null],
);
const number = fc.oneof(
  oneOf('19.90', '007', '1e3', '', ' 5', '0.12345678901234567890', 'many', true, null),
  fc.maxSafeInteger(),
  fc.double({ noNaN: true, min: 0.0001, max: 1e9 }),
);
const author = fc.record({ name: oneOf('Austen', 7), born: date });

/** What other software may have stored under each attribute. */
const STORED = {
  text: fc.oneof(fc.string(), oneOf(501, 1.5, 'true', null)),
  number,
  flag: oneOf(true, false, 1, 0, 'true', 'FALSE', '1', '', null),
  date,
  day: oneOf('1990-05-17', '1990-05-17T23:00:00-05:00', null),
  seconds: oneOf(1709634600, '1709634600', 1709634600.5, '2024-03-05T10:30:00Z', null),
  money: oneOf('9.5', '9.50', 9, null),
  list: fc.option(fc.array(oneOf(1, '1', null))),
  any: oneOf('a', 1, null, true, { a: [] }),
  author: fc.option(author),
  lines: fc.array(fc.record({ count: number }), { maxLength: 3 }),
};

const EDITS = {
  text: 'edited',
  number: 123.25,
  date: '2001-02-03T04:05:06.789Z',
  seconds: 1000000000,
  list: ['edited'],
  any: 'edited',
};

const TYPES = ['', 'TEXT', 'INTEGER', 'REAL', 'NUMERIC'];

const cases = fc.record({
  stored: fc.record(STORED),
  types: fc.record(Object.fromEntries(Object.keys(STORED).map((key) => [key, oneOf(...TYPES)]))),
  edited: oneOf(...Object.keys(EDITS)),
  way: oneOf('save', 'patch', 'wait', 'collection', 'twice'),
});

class Money {
  constructor(amount = 0) {
    this.amount = Number(amount);
  }

  toJSON() {
    return this.amount.toFixed(2);
  }
}

const specsFor = ({ attributes, type }) => ({
  text: '',
  number: 0,
  flag: false,
  date: Date,
  day: type(Date).storedAs('day'),
  seconds: type(Date).storedAs('seconds'),
  money: Money,
  list: [],
  any: null,
  author: attributes({ name: '', born: Date, alive: false }),
  lines: attributes({ count: 0 }).Collection,
});

const literalOf = (value) => {
  if (value === null || typeof value === 'number') return `${value}`;
  const text = typeof value === 'string' ? value : JSON.stringify(value, null, 1);
  return `'${text.replaceAll("'", "''")}'`;
};

function server(kit, routes, stored, options) {
  let row = { id: 1, ...stored };
  routes['*'] = ({ method, body }) => {
    if (method !== 'GET') row = { ...(method === 'PATCH' && row), ...JSON.parse(body) };
    return { json: method === 'GET' ? [row] : row };
  };
  return { endpoint: kit.restIO('https://api.test/books', options), read: () => row };
}

/** Each puts a record into storage, and gives its endpoint and a way to see what is stored. */
const STORAGES = {
  sqliteIO(kit, _routes, stored, types) {
    const { app } = kit;
    const keys = Object.keys(stored);
    execute(app, 'DROP TABLE IF EXISTS books');
    execute(
      app,
      `CREATE TABLE books (id INTEGER PRIMARY KEY, ${keys.map((key) => `"${key}" ${types[key]}`)})`,
    );
    execute(app, `INSERT INTO books VALUES (1, ${Object.values(stored).map(literalOf)})`);
    function read() {
      const [row] = execute(app, `SELECT ${keys.map((key) => `quote("${key}")`)} FROM books`);
      return Object.fromEntries(keys.map((key, index) => [key, row[index]]));
    }
    return { endpoint: kit.sqliteIO('books'), read };
  },
  propertiesIO(kit, _routes, stored) {
    const { Properties } = kit.app.Ti.App;
    Properties.setObject('books-1', { id: 1, ...stored, undeclared: 1 });
    return { endpoint: kit.propertiesIO('books'), read: () => Properties.getObject('books-1') };
  },
  memoryIO(kit, _routes, stored) {
    const endpoint = kit.memoryIO([{ id: 1, ...stored, undeclared: 1 }]);
    return { endpoint, read: () => endpoint.read(1, {}, new kit.Record()) };
  },
  restIO: (kit, routes, stored) => server(kit, routes, stored),
  'restIO with patch': (kit, routes, stored) =>
    server(kit, routes, { ...stored, undeclared: 1 }, { patch: true }),
  'a resource'(kit, routes, stored) {
    class Books extends kit.ResourceCollection {
      url = 'https://api.test/books';
    }
    return { ...server(kit, routes, stored), endpoint: undefined, Books };
  },
};

// Some of the stored values cannot be read, and those must stay too.
const options = { validate: false };

const WAYS = {
  save: (book, values) => book.save(values, options),
  patch: (book, values) => book.save(values, { ...options, patch: true }),
  wait: (book, values) => book.save(values, { ...options, wait: true }),
  collection: (book, values) => book.set(values).collection.save(options),
  twice: (book, values) => book.save(null, options).then(() => book.save(values, options)),
};

async function checkUneditedValues(name, platform, seed, numRuns) {
  const routes = {};
  const kit = await phone(platform, { routes });
  logCodes(kit);
  const snapshot = async (read) => JSON.parse(JSON.stringify(await read()));
  const property = fc.asyncProperty(cases, async ({ stored, types, edited, way }) => {
    const { endpoint, read, Books } = STORAGES[name](kit, routes, stored, types);
    const Book = storedBy(kit, endpoint, specsFor(kit));
    const fetchBook = async () =>
      (Books ? (await new Books([], { Model: Book }).fetch())[0] : await fetchAll(Book)).at(0);
    const before = await snapshot(read);
    await kit.app.until(fetchBook().then((book) => WAYS[way](book, { [edited]: EDITS[edited] })));
    expect({ ...(await snapshot(read)), [edited]: null }).toEqual({ ...before, [edited]: null });
    const json = (await kit.app.until(fetchBook())).toJSON();
    expect(JSON.stringify(json[edited])).toBe(JSON.stringify(EDITS[edited]));
  });
  await fc.assert(property, { seed, numRuns });
}

module.exports = { checkUneditedValues, STORAGE_NAMES: Object.keys(STORAGES) };
