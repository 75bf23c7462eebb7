// sqliteIO beside Alloy's sql adapter, in one app on the headless Titanium and so on one SQLite.
// Time is CPU time. The contenders take turns, and each round gives a ratio to Alloy's time: the
// table has their median and their middle half. That SQLite does not wait for the disk, so a commit
// costs far less than on a phone.
const assert = require('node:assert');
const { compileProject, launch } = require('ti-anneal/testing');
const { makeProject } = require('../spec/support/project');
const { printTable } = require('./table');

const ROUNDS = 5;
/** Single saves are quick, so they get more rounds, and some before those for the compiler. */
const SINGLE_ROUNDS = 21;
const WARM_UP_ROUNDS = 5;
const SINGLE_SAVES = 100;

const FILES = {
  'app/models/book.js': `exports.definition = { config: {
    columns: {
      id: 'integer primary key autoincrement',
      title: 'text', author: 'text', year: 'integer', price: 'real', read: 'integer',
    },
    adapter: { type: 'sql', collection_name: 'books', db_name: 'alloy', idAttribute: 'id' },
  } };`,
  // Each contender gives the same few operations, and has a database of its own.
  'app/lib/contenders.js': `
    const { attributes } = require('ti-anneal');
    const { sqliteIO } = require('ti-anneal/io');

    const rows = (length) => Array.from({ length }, (_, index) => ({
      title: 'Book ' + index, author: 'Author ' + (index % 50),
      year: 1800 + (index % 200), price: index / 4, read: index % 2,
    }));

    const alloy = {
      database: 'alloy',
      make: (length) => Alloy.createCollection('book', rows(length)),
      fetch(books) { books.fetch(); return books; },
      saveAll: (books) => books.each((book) => book.save()),
      saveOne: (book) => book.save(),
    };

    function kit(database, keepOpen) {
      const Book = attributes({ id: Number, title: '', author: '', year: 0, price: 0, read: false });
      Book.endpoint = sqliteIO('books', { database, keepOpen });
      return {
        database,
        make: (length) => new Book.Collection(rows(length)),
        fetch: (books) => books.fetch().then(() => books),
        saveAll: (books) => books.save(),
        saveOne: (book) => book.save(),
      };
    }

    module.exports = { Alloy: alloy, sqliteIO: kit('kit', false), keepOpen: kit('open', true) };`,
};

let edits = 0;

function edit(book) {
  book.set({ title: `Edited ${++edits}` });
  return book;
}

async function saveEach(contender, books, change) {
  for (const book of books.models) await contender.saveOne(change(book));
}

// `prepare` is not measured. `size` is the rows before it, and `check` counts the rows after it.
const WORKLOADS = {
  'fetch 10,000': {
    size: 10000,
    prepare: (contender) => contender.make(0),
    run: async (contender, books) => assert.equal((await contender.fetch(books)).length, 10000),
    check: ['1', 10000],
  },
  'save 1,000 new': {
    size: 0,
    prepare: (contender) => contender.make(1000),
    run: (contender, books) => contender.saveAll(books),
    check: ["title LIKE 'Book %'", 1000],
  },
  'save 1,000 edited': {
    size: 1000,
    async prepare(contender) {
      const books = await contender.fetch(contender.make(0));
      books.models.forEach(edit);
      return books;
    },
    run: (contender, books) => contender.saveAll(books),
    check: ["title LIKE 'Edited %'", 1000],
  },
  'save one new': {
    size: 0,
    repeats: SINGLE_SAVES,
    prepare: (contender) => contender.make(SINGLE_SAVES),
    run: (contender, books) => saveEach(contender, books, (book) => book),
    check: ["title LIKE 'Book %'", SINGLE_SAVES],
  },
  'save one edited': {
    size: SINGLE_SAVES,
    repeats: SINGLE_SAVES,
    prepare: (contender) => contender.fetch(contender.make(0)),
    run: (contender, books) => saveEach(contender, books, edit),
    check: ["title LIKE 'Edited %'", SINGLE_SAVES],
  },
};

function query(app, { database }, text) {
  const connection = app.Ti.Database.open(database);
  const result = connection.execute(text);
  const value = result?.field(0);
  result?.close();
  connection.close();
  return value;
}

function fill(app, contender, size) {
  query(app, contender, 'DELETE FROM books');
  query(
    app,
    contender,
    `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${size})
    INSERT INTO books (title, author, year, price, read)
    SELECT 'Book ' || i, 'Author ' || (i % 50), 1800 + i % 200, i / 4.0, i % 2 FROM n WHERE i <= ${size}`,
  );
}

/** Counting slows each native call, so a round either counts or times. */
async function round(app, contender, { size, prepare, run, check }, counts) {
  fill(app, contender, size);
  const books = await prepare(contender);
  const start = process.cpuUsage();
  const traffic = await (counts ? app.measure(() => run(contender, books)) : run(contender, books));
  const { user, system } = process.cpuUsage(start);
  const [condition, expected] = check;
  assert.equal(query(app, contender, `SELECT count(*) FROM books WHERE ${condition}`), expected);
  return counts ? traffic.calls : (user + system) / 1000;
}

const quantile = (values, share) =>
  [...values].sort((a, b) => a - b)[Math.round((values.length - 1) * share)];
const figure = (value) => value.toLocaleString('en', { maximumSignificantDigits: 3 });

async function rowFor(app, contenders, workload) {
  const { repeats = 1 } = workload;
  const calls = [];
  const times = contenders.map(() => []);
  const [first, end] = repeats > 1 ? [-WARM_UP_ROUNDS, SINGLE_ROUNDS] : [0, ROUNDS];
  for (let count = first; count < end; count++) {
    // Each goes first in turn, so that none always pays for another's garbage.
    for (const turn of contenders.keys()) {
      const index = (turn + count - first) % contenders.length;
      const time = (await round(app, contenders[index], workload, false)) / repeats;
      if (count >= 0) times[index].push(time);
    }
  }
  for (const contender of contenders)
    calls.push((await round(app, contender, workload, true)) / repeats);
  return times.map((own, index) => {
    const ratios = own.map((time, count) => times[0][count] / time);
    const [low, middle, high] = [0.25, 0.5, 0.75].map((share) =>
      quantile(ratios, share).toFixed(2),
    );
    const ratio = index > 0 ? ` (${middle}x, ${low} to ${high})` : '';
    return `${Math.round(calls[index]).toLocaleString('en')} / ${figure(quantile(own, 0.5))}${ratio}`;
  });
}

async function main(only) {
  const compiled = await compileProject(makeProject(FILES, { backbone: '1.6.0' }), {
    platform: 'ios',
  });
  const app = await launch(compiled);
  try {
    const named = app.require('/contenders');
    const contenders = Object.values(named);
    // This creates the tables.
    for (const contender of contenders) await contender.fetch(contender.make(0));
    const rows = [];
    for (const [name, workload] of Object.entries(WORKLOADS))
      if (!only || name.includes(only))
        rows.push([name, ...(await rowFor(app, contenders, workload))]);
    const title =
      "Storage: native calls / milliseconds (speed against Alloy's sql adapter, and its spread)";
    printTable(title, ['', ...Object.keys(named)], rows);
    console.log(
      'Reads of properties are not counted: the kit makes one for each write statement, and Alloy one for each new row.\n',
    );
  } finally {
    app.stop();
    compiled.dispose();
  }
}

main(process.argv[2]);
