// Two connections to one database.
const { inBothModes } = require('./modes');

inBothModes('a second connection', (mode) => {
  const { either } = mode;
  let first, second;
  const open = () => mode.Ti.Database.open('books');
  const messages = () => mode.app.logs.map(({ message }) => message);

  function count(db) {
    const result = db.execute('SELECT count(*) FROM t');
    const rows = result.field(0);
    result.close();
    return rows;
  }

  beforeEach(() => {
    [first, second] = [open(), open()];
    first.execute('CREATE TABLE t (id)');
    first.execute('INSERT INTO t VALUES (1), (2)');
  });

  describe("during the first one's transaction", () => {
    beforeEach(() => {
      first.execute('BEGIN');
      first.execute('INSERT INTO t VALUES (3)');
    });

    test('opens, and reads what was committed', () => {
      expect([first, second, open()].map(count)).toEqual([3, 2, 2]);
      first.execute('COMMIT');
      expect(count(second)).toBe(3);
    });

    test('cannot write, which ends an iOS app', () => {
      expect(() => second.execute('INSERT INTO t VALUES (4)')).toThrow('database is locked');
      expect(mode.app.running).toBe(either(false, true));
    });

    test('still hears of its own mistakes', () => {
      expect(() => second.execute('SELECT * FROM nothing_')).toThrow('no such table: nothing_');
      expect(() => first.execute('SELECT * FROM nothing_')).toThrow('no such table: nothing_');
    });
  });

  test('is warned once on iOS, if it writes while the first has a result set open', () => {
    first.execute('SELECT id FROM t');
    second.execute('DELETE FROM t');
    second.execute('DELETE FROM t');
    expect(messages()).toEqual(either([expect.stringMatching(/locked.*SELECT id FROM t/)], []));
  });

  test.each([
    ['is closed', (result) => result.close()],
    ['has been read to its end', (result) => result.next() && result.next()],
    ['has lost its connection', () => first.close()],
    ["is the writer's own", () => (second = first)],
  ])('is not warned of a result set that %s', (_, release) => {
    release(first.execute('SELECT id FROM t'));
    second.execute('DELETE FROM t');
    expect(messages()).toEqual([]);
  });
});
