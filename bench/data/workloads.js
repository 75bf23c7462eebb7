// A workload prepares its input and returns `run`, which is timed, and `result`, which must be the
// same in every library.
const { bookRows, orderRows } = require('./rows');

const rows = bookRows(10000);
const editedRows = bookRows(10000).map((row) =>
  row.id % 10 ? row : { ...row, year: row.year + 1 },
);
const orders = orderRows(200, 10);

function counter() {
  const count = {
    calls: 0,
    handler: () => {
      count.calls++;
    },
  };
  return count;
}

module.exports = {
  'trigger, two listeners (x100,000)'({ newMessenger }) {
    const source = newMessenger();
    let sum = 0;
    source.on('tick', (value) => {
      sum += value;
    });
    source.on('tick', (value, step) => {
      sum += step;
    });
    return {
      run() {
        for (let index = 0; index < 100000; index++) source.trigger('tick', index & 7, 1);
      },
      result: () => sum,
    };
  },

  'new listener, listenTo x3, stopListening (x10,000)'({ newMessenger }) {
    const source = newMessenger();
    const count = counter();
    return {
      run() {
        for (let index = 0; index < 10000; index++) {
          const listener = newMessenger();
          listener.listenTo(source, 'a', count.handler);
          listener.listenTo(source, 'b', count.handler);
          listener.listenTo(source, 'c', count.handler);
          if (index < 9999) listener.stopListening();
        }
      },
      result: () => [source.trigger('b') && count.calls],
    };
  },

  'tear down 2,000 listeners of one source'({ newMessenger }) {
    const source = newMessenger();
    const count = counter();
    const listeners = Array.from({ length: 2001 }, newMessenger);
    for (const listener of listeners) listener.listenTo(source, 'tick', count.handler);
    return {
      run() {
        for (let index = 0; index < 2000; index++) listeners[index].stopListening();
      },
      result: () => [source.trigger('tick') && count.calls],
    };
  },

  'create 10,000 records'({ Book }) {
    const books = new Array(rows.length).fill(null);
    return {
      run() {
        for (let index = 0; index < rows.length; index++) books[index] = new Book(rows[index]);
      },
      result: () => books.map((book) => book.toJSON()),
    };
  },

  'assign, with a change listener (x50,000)'({ Book, assignYears }) {
    const book = new Book(rows[0]);
    const count = counter();
    book.on('change', count.handler);
    return { run: () => assignYears(book, 1, 50001), result: () => [count.calls, book.toJSON()] };
  },

  'load 10,000 rows'({ Books }) {
    const books = new Books();
    return {
      run: () => books.reset(rows),
      result: () => [books.toJSON(), books.get(5000).toJSON()],
    };
  },

  'set 10,000 rows, a tenth changed'({ Books }) {
    const books = new Books(rows);
    const count = counter();
    books.on('change', count.handler);
    return { run: () => books.set(editedRows), result: () => [count.calls, books.toJSON()] };
  },

  'add 500 one by one, sorted'({ Books }) {
    const books = new Books([], { comparator: 'year' });
    return {
      run() {
        for (let index = 0; index < 500; index++) books.add(rows[index]);
      },
      result: () => books.toJSON(),
    };
  },

  'toJSON of 10,000 records'({ Books }) {
    const books = new Books(rows);
    let json;
    return {
      run() {
        json = books.toJSON();
      },
      result: () => json,
    };
  },

  'build 200 trees, edit each leaf'({ Order }) {
    if (!Order) return null;
    const count = counter();
    let all;
    return {
      run() {
        all = new Order.Collection(orders);
        all.on('changes', count.handler);
        for (const order of all.models) for (const line of order.lines.models) line.quantity++;
      },
      result: () => [count.calls, all.toJSON()],
    };
  },

  'edit a leaf, revalidate the tree (x2,000)'({ Order }) {
    if (!Order) return null;
    const all = new Order.Collection(orders);
    const lines = all.models.flatMap((order) => order.lines.models);
    let invalid = Number(!all.isValid());
    return {
      run() {
        for (let index = 0; index < 2000; index++) {
          lines[(index >> 1) * 2].text = index % 2 ? 'Valid again' : '';
          if (!all.isValid()) invalid++;
        }
      },
      result: () => invalid,
    };
  },
};
