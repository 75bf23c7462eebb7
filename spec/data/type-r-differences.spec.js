// Each deliberate difference from Type-R 3.0.13, shown on both libraries, under the name that it
// has in docs/migrating.md.
const fs = require('node:fs');
const path = require('node:path');
const { kit, typeR } = require('./type-r-peers');

typeR.logger.off();
kit.logger.off();

const withIds = (...ids) => ids.map((id) => ({ id }));
const listOf = ({ record }, items, options) => new (record({ n: 0 }).Collection)(items, options);
const sorted = (peer, ...values) =>
  listOf(
    peer,
    values.map((n, id) => ({ id, n })),
    { comparator: 'n' },
  );

function eventsOf(object, action) {
  const names = [];
  object.on('all', (name) => names.push(name));
  action(object);
  return names.join(' ');
}

function outcomeOf(action) {
  try {
    return action();
  } catch {
    return 'throws';
  }
}

/** `[name, what to do, the result in Type-R, the result in the kit]` */
const DIFFERENCES = [
  [
    'Order of handlers',
    ({ Messenger }) => {
      const calls = [];
      new Messenger()
        .on('x', () => calls.push('old'))
        .on('x', () => calls.push('new'))
        .trigger('x');
      return calls;
    },
    ['new', 'old'],
    ['old', 'new'],
  ],
  [
    'A handler throws',
    ({ record }) => {
      const book = new (record({ n: 0 }))().once('change:n', () => {
        throw new Error('boom');
      });
      outcomeOf(() => book.n++);
      return eventsOf(book, () => book.n++);
    },
    'change:n',
    'change:n change',
  ],
  [
    '`off()` on a record',
    ({ record, type }) => {
      const seen = [];
      new (record({ n: type(Number).watcher((n) => seen.push(n)) }))().off().set({ n: 1 });
      return seen;
    },
    [],
    [1],
  ],
  [
    'Attribute names',
    ({ record }) => new (record({ 'first-name': 'Jane' }))()['first-name'],
    'throws',
    'Jane',
  ],
  ['A class with no attributes', ({ Record }) => new Record({ n: 1 }).get('n'), undefined, 1],
  ['`set(name, value)`', ({ record }) => new (record({ n: 0 }))().set('n', 1).n, 0, 1],
  ['A declared id', ({ record }) => new (record({ id: '' }))().isNew(), false, true],
  [
    'Boolean text',
    ({ record }) => new (record({ done: false }))({ done: 'false' }).done,
    true,
    false,
  ],
  ['Empty text', ({ record }) => new (record({ n: 0 }))({ n: '' }).n, 0, null],
  [
    'Unreadable input',
    ({ record }) => {
      const book = new (record({ n: 0, date: Date }))({ n: 'many', date: '03/04/2025' });
      return [book.isValid('date'), JSON.parse(JSON.stringify(book)).n];
    },
    [true, null],
    [false, 'many'],
  ],
  [
    'Input of the wrong shape',
    (peer) => listOf(peer, withIds(1, 2)).set({ error: 'Not found' }).length,
    1,
    'throws',
  ],
  [
    'Validation after a silent write',
    (peer) => {
      const shelf = new (peer.record({
        books: peer.record({ n: peer.type(Number).required }).Collection,
      }))();
      shelf.isValid();
      shelf.books.add({ n: 0 }, { silent: true });
      return shelf.isValid();
    },
    true,
    false,
  ],
  [
    '`validationError`',
    ({ record, type }) => new (record({ n: type(Number).required }))().validationError.length,
    1,
    undefined,
  ],
  [
    '`add()` returns',
    (peer) =>
      listOf(peer, withIds(1))
        .add(withIds(1, 2))
        .map(({ id }) => id),
    [2],
    [1, 2],
  ],
  [
    '`set()` with `merge: false`',
    (peer) => [
      listOf(peer, withIds(1))
        .set([{ id: 1, n: 5 }], { merge: false, remove: false })
        .at(0).n,
      eventsOf(listOf(peer, withIds(1, 2)), (list) => list.set(withIds(2, 1), { merge: false })),
    ],
    [5, ''],
    [0, 'sort changes'],
  ],
  [
    'The `sort` event',
    (peer) => [
      eventsOf(sorted(peer), (list) => list.push({ n: 0 })),
      eventsOf(listOf(peer, withIds(1, 2)), (list) => list.set(withIds(2))),
    ],
    ['add sort update changes', 'remove sort update changes'],
    ['add update changes', 'remove update changes'],
  ],
  [
    'An order that edits have broken',
    (peer) => {
      const list = sorted(peer, 1, 2);
      list.at(0).n = 3;
      const copy = list.clone();
      list.add({ n: 4 });
      return [list.pluck('n'), copy.pluck('n')];
    },
    [
      [2, 3, 4],
      [2, 3],
    ],
    [
      [3, 2, 4],
      [3, 2],
    ],
  ],
  [
    'A silent merge',
    (peer) => {
      const list = sorted(peer, 1, 2);
      list.add({ id: 0, n: 3 }, { merge: true, silent: true });
      return list.pluck('n');
    },
    [3, 2],
    [2, 3],
  ],
  ['Missing sort keys', (peer) => sorted(peer, null, 1).pluck('n'), [null, 1], [1, null]],
  [
    'Removing several members',
    (peer) => {
      const list = listOf(peer, withIds(1, 2));
      return eventsOf(list.at(0), () => list.remove([1, 2]));
    },
    '',
    'remove',
  ],
  [
    'Disposing a member',
    (peer) => {
      const list = listOf(peer, withIds(1));
      list.at(0).dispose();
      return list.length;
    },
    1,
    0,
  ],
  [
    "Writing to an owner in its child's transaction",
    ({ record }) => {
      const shelf = new (record({ books: record({ n: 0 }).Collection }))();
      return eventsOf(shelf, () =>
        shelf.books.transaction(() => {
          shelf.assignFrom(new shelf.constructor({ books: withIds(1) }));
          shelf.books.shift();
        }),
      );
    },
    'change:books change change:books change',
    'change:books change',
  ],
  [
    "What a transaction's block returns",
    (peer) => {
      const list = listOf(peer, withIds(1));
      list.transaction(() => []);
      return list.length;
    },
    0,
    1,
  ],
  [
    'A reference whose record is replaced',
    (peer) => {
      const list = listOf(peer, withIds(1));
      const desk = new (peer.record({ book: peer.memberOf(list) }))({ book: 1 });
      const before = desk.book;
      list.reset(withIds(1));
      return desk.book === before;
    },
    true,
    false,
  ],
  [
    'An id that the source lacks',
    (peer) => {
      const list = listOf(peer, withIds(1));
      const desk = new (peer.record({ picks: peer.subsetOf(list) }))({ picks: [1, 2] });
      return [desk.picks.length, desk.toJSON().picks];
    },
    [1, [1]],
    [1, [1, 2]],
  ],
  [
    'Nested data with another id',
    ({ record }) => {
      const Order = record({ owner: record({ admin: false }) });
      return new Order({ owner: { id: 7, admin: true } }).set({ owner: { id: 8 } }).owner.admin;
    },
    true,
    false,
  ],
  [
    '`.value(undefined)`',
    ({ record, type }) => new (record({ n: type(Number).value(undefined) }))().n,
    undefined,
    0,
  ],
  [
    'A parse hook and `null`',
    ({ record, type }) => {
      const Row = record({ text: type(String).parse(() => 'parsed') });
      return new Row({ text: null }, { parse: true }).text;
    },
    'parsed',
    null,
  ],
  [
    "A record's `parse` returns nothing",
    ({ record }) =>
      new (record({ n: 0 }, { parse() {} }).Collection)([{ n: 1 }], { parse: true }).length,
    1,
    'throws',
  ],
  ['`Book.from(x)`', ({ record }) => record({ n: 0 }).from({ n: 1 }).n, 1, 'throws'],
  [
    'A value of the wrong shape',
    ({ record }) => new (record({ list: Array }))({ list: 1 }).list,
    [],
    'throws',
  ],
  [
    '`set()` on Refs',
    ({ record }) => {
      const refs = new (record({ n: 0 }).Collection.Refs)([{ id: 1, n: 1 }]);
      return refs.set([{ id: 1, n: 2 }]).get(1).n;
    },
    1,
    2,
  ],
  [
    'A plain collection in a Refs attribute',
    ({ record }) => {
      const { Collection } = record({ n: 0 });
      const list = new Collection();
      return new (record({ refs: Collection.Refs }))({ refs: list }).refs === list;
    },
    true,
    'throws',
  ],
  [
    'Plain data in a shared attribute',
    ({ record, shared }) => {
      const desk = new (record({ book: shared(record({ n: 0 })) }))({ book: { n: 1 } });
      return desk.book.getOwner() === desk;
    },
    true,
    false,
  ],
];

it.each(DIFFERENCES)('%s', (name, action, inTypeR, inKit) => {
  expect({ typeR: outcomeOf(() => action(typeR)), kit: outcomeOf(() => action(kit)) }).toEqual({
    typeR: inTypeR,
    kit: inKit,
  });
});

describe('docs/migrating.md', () => {
  const page = fs.readFileSync(path.join(__dirname, '../../docs/migrating.md'), 'utf8');

  it('has a row for each of them', () => {
    expect(
      DIFFERENCES.map(([name]) => name).filter((name) => !page.includes(`\n| ${name} |`)),
    ).toEqual([]);
  });

  it.each(['Record', 'Collection'])(
    "names each method of Type-R's %s that the kit lacks",
    (name) => {
      const INTERNAL = /^(_|[A-Z]|modelId$|cidPrefix$|forceAttributeChange$)/;
      const ours = new kit[name]();
      const missing = [];
      for (
        let layer = typeR[name].prototype;
        layer !== Object.prototype;
        layer = Object.getPrototypeOf(layer)
      ) {
        missing.push(
          ...Object.getOwnPropertyNames(layer).filter(
            (member) => !INTERNAL.test(member) && !(member in ours),
          ),
        );
      }
      expect(missing.length).toBeGreaterThan(0);
      expect(missing.filter((member) => !new RegExp(`\`${member}\\b`).test(page))).toEqual([]);
    },
  );
});
