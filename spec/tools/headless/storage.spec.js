/* global Ti */
const { inBothModes, plain } = require('./modes');

function rowsOf(result) {
  const rows = [];
  for (; result.isValidRow(); result.next())
    rows.push(Array.from({ length: result.fieldCount }, (_, index) => result.field(index)));
  result.close();
  return rows;
}

inBothModes('Ti.Database', (mode) => {
  const { either } = mode;
  let db;
  const select = (...args) => rowsOf(db.execute(...args));
  beforeEach(() => {
    db = mode.Ti.Database.open('books');
    db.execute('CREATE TABLE t (id INTEGER PRIMARY KEY, value)');
  });

  test('takes values one by one or as an array, and gives null for what is no query', () => {
    expect(db.execute('INSERT INTO t VALUES (?, ?)', 1, 'a')).toBeNull();
    db.execute('INSERT INTO t VALUES (?, ?), (?, ?)', [2, null, 7, 'c']);
    expect(db.lastInsertRowId).toBe(7);
    expect(db.rowsAffected).toBe(2);
    expect(select('SELECT * FROM t')).toEqual([
      [1, 'a'],
      [2, null],
      [7, 'c'],
    ]);
  });

  test('Android binds everything as text, and iOS numbers as doubles', () => {
    const bound = (value) => select('SELECT typeof(?1), ?1', value)[0];
    expect([true, 2, 'x'].map(bound)).toEqual([
      ...either(
        [
          ['integer', 1],
          ['real', 2],
        ],
        [
          ['text', 'true'],
          ['text', '2'],
        ],
      ),
      ['text', 'x'],
    ]);
    expect(bound(new Date(5000))).toEqual(either(['real', 5], ['text', String(new Date(5000))]));
    expect(bound(mode.Ti.Utils.base64decode('eA=='))[0]).toBe('blob');
  });

  test('Android gives rows only for SELECT and PRAGMA, and cannot bind null there', () => {
    expect(select('PRAGMA table_info(t)')).toHaveLength(2);
    expect(db.execute('WITH one AS (SELECT 1) SELECT * FROM one')?.rowCount).toBe(
      either(1, undefined),
    );
    const call = expect(() => select('SELECT ?', null));
    either(call.not, call).toThrow('cannot bind null');
  });

  test('safe integers survive, and lastInsertRowId has 32 bits on Android', () => {
    db.execute('INSERT INTO t (id) VALUES (?)', Number.MAX_SAFE_INTEGER);
    expect(select('SELECT id FROM t')).toEqual([[Number.MAX_SAFE_INTEGER]]);
    expect(db.lastInsertRowId).toEqual(either(Number.MAX_SAFE_INTEGER, -1));
  });

  test('bad SQL throws, and a transaction can be rolled back after it', () => {
    db.executeAll(['BEGIN', 'INSERT INTO t (id) VALUES (1)']);
    expect(() => db.execute('SELEKT')).toThrow('syntax error');
    expect(mode.app.running).toBe(true);
    expect(() => db.execute('INSERT INTO t (id) VALUES (1)')).toThrow('UNIQUE');
    db.execute('ROLLBACK');
    expect(select('SELECT * FROM t')).toEqual([]);
  });

  test('a statement that fails as it runs ends an iOS app, even inside try', async () => {
    mode.app.evaluate(() => {
      const books = Ti.Database.open('books');
      books.execute('INSERT INTO t (id) VALUES (1)');
      try {
        books.execute('INSERT INTO t (id) VALUES (1)');
      } catch {
        Ti.App.Properties.setBool('caught', true);
      }
    });
    expect(mode.app.running).toBe(either(false, true));
    const settled = mode.app.settle();
    if (mode.platform === 'ios') await expect(settled).rejects.toThrow(/crashed.*UNIQUE/);
    await mode.app.restart();
    expect(mode.app.Ti.App.Properties.hasProperty('caught')).toBe(either(false, true));
  });

  test('text in double quotes is a string, unless a column has that name', () => {
    db.execute('INSERT INTO t ("value") VALUES ("a lamp"), ("value"), ("it\'s ""on""?")');
    expect(select('SELECT "value" FROM t').flat()).toEqual(['a lamp', 'value', 'it\'s "on"?']);
    db.execute('UPDATE t SET value = "" WHERE "value" = "a lamp" AND id = ?', 1);
    expect(select('SELECT "id" FROM t WHERE value = ""')).toEqual([[1]]);
    expect(() => db.execute('SELECT missing FROM t')).toThrow('no such column');
  });

  test('refuses what SQLite 3.9 lacks, but not the same words in a string', () => {
    const upsert = 'INSERT INTO t (id) VALUES (1) ON CONFLICT (id) DO NOTHING';
    for (const sql of [
      upsert,
      'DELETE FROM t RETURNING id',
      'SELECT json_extract(value, 1) FROM t',
    ]) {
      expect(() => db.execute(sql)).toThrow('SQLite 3.9');
    }
    expect(() => db.execute(`SELECT 1 IN (${Array(1000).fill('?')})`, Array(1000).fill(1))).toThrow(
      'too many',
    );
    expect(select("SELECT 'json_extract(?)'")).toEqual([['json_extract(?)']]);
  });

  test('a result set starts on its first row, and is listed until it is closed', () => {
    const result = db.execute('SELECT 1 AS Id, 2 AS Id');
    expect(result.rowCount).toBe(1);
    expect(result.fieldCount).toBe(2);
    expect(result.validRow).toBe(true);
    expect(result.fieldName(1)).toBe('Id');
    expect(result.fieldByName('ID')).toBe(1);
    expect(result.next()).toBe(false);
    expect(result.validRow).toBe(false);
    expect(mode.app.openResultSets).toEqual(['SELECT 1 AS Id, 2 AS Id']);
    result.close();
    expect(mode.app.openResultSets).toEqual([]);
  });

  test('statements in the background keep their order on Android only', async () => {
    const callback = jest.fn();
    const first = db.executeAsync('INSERT INTO t (value) VALUES (?)', 'first');
    db.executeAsync('INSERT INTO t (value) VALUES (?)', 'second', callback);
    await mode.app.until(first);
    expect(select('SELECT value FROM t').flat()).toEqual(
      either(['second', 'first'], ['first', 'second']),
    );
    expect(callback.mock.calls).toEqual([[null, null]]);
  });

  test('a field without a current row is null on iOS, and throws on Android', () => {
    const result = db.execute('SELECT id FROM t');
    if (mode.platform === 'ios') expect(result.fieldByName('id')).toBeNull();
    else expect(() => result.fieldByName('id')).toThrow('no current row');
  });

  test('installs a database that was saved in WAL mode', () => {
    db.execute('INSERT INTO t (id) VALUES (7)');
    const fs = mode.app.require('fs');
    fs.writeFileSync('file:///temp/wal.db', fs.readFileSync(db.file.nativePath).fill(2, 18, 20));
    db = mode.Ti.Database.install('file:///temp/wal.db', 'installed');
    expect(select('SELECT id FROM t')).toEqual([[7]]);
  });

  test('foreign keys are off at first', () => {
    expect(select('PRAGMA foreign_keys')).toEqual([[0]]);
  });

  test('a batch says which statement failed', () => {
    const failure = expect.objectContaining({ index: 1, results: [null] });
    expect(() => db.executeAll(['DELETE FROM t', 'SELEKT'])).toThrow(failure);
  });

  test('what was committed survives a restart, and a closed database says so', async () => {
    db.executeAll(['INSERT INTO t (id) VALUES (1)', 'BEGIN', 'INSERT INTO t (id) VALUES (2)']);
    await mode.app.restart();
    expect(() => db.execute('SELECT 1')).toThrow('is closed');
    db = mode.app.Ti.Database.open('books');
    expect(select('SELECT id FROM t')).toEqual([[1]]);
  });
});

inBothModes('Ti.App.Properties', (mode) => {
  const { either } = mode;

  test.each([
    ['Bool', false, false],
    ['Int', 2 ** 32 + 5, 5],
    ['Double', 1.5, 1.5],
    ['String', '', ''],
    ['List', [1, 'a'], [1, 'a']],
    ['Object', { a: [1] }, { a: [1] }],
  ])('%s survives a restart', async (type, value, expected) => {
    const before = mode.Ti.App.Properties;
    expect(before[`get${type}`]('key')).toBe(null);
    expect(before[`get${type}`]('key', 'fallback')).toBe('fallback');
    before[`set${type}`]('key', value);
    await mode.app.restart();
    expect(plain(mode.app.Ti.App.Properties[`get${type}`]('key'))).toEqual(expected);
  });

  test('Android stores JSON text, and iOS an archive that null deletes', () => {
    const { Properties } = mode.Ti.App;
    Properties.setObject('key', { when: new Date(0) });
    expect(typeof Properties.getObject('key').when).toBe(either('object', 'string'));
    Properties.setObject('key', null);
    expect(Properties.hasProperty('key')).toBe(either(false, true));
  });

  test('iOS lists keys of the system too', () => {
    const { Properties } = mode.Ti.App;
    for (const key of 'abc') Properties.setInt(key, 1);
    Properties.removeProperty('a');
    expect([...Properties.listProperties()].filter((key) => key.length === 1)).toEqual(['b', 'c']);
    Properties.removeAllProperties();
    expect(Properties.listProperties().length > 0).toBe(either(true, false));
  });
});

inBothModes('Ti.Filesystem', (mode) => {
  test('keeps files over a restart, and cannot write to the resources', async () => {
    const fileIn = (directory) =>
      mode.app.Ti.Filesystem.getFile(mode.app.Ti.Filesystem[directory], 'note.txt');
    expect(fileIn('applicationDataDirectory').write('é')).toBe(true);
    expect(fileIn('resourcesDirectory').write('é')).toBe(false);
    await mode.app.restart();
    expect(fileIn('applicationDataDirectory').read().text).toBe('é');
    expect(fileIn('tempDirectory').exists()).toBe(false);
  });
});
