const { attributes } = require('ti-anneal');
const { eventsOf } = require('./support');

class Row extends attributes({ name: '', size: 0 }) {}
const ids = (records) => records.map(({ id }) => id);

let rows;
let events;
beforeEach(() => {
  rows = new Row.Collection([
    { id: 1, size: 5 },
    { id: 2, size: 9 },
    { id: 3, size: 1 },
  ]);
  events = eventsOf(rows);
});

describe('writing', () => {
  it('add returns the added or already present records, and merges only on request', () => {
    const present = rows.get(2);
    const result = rows.add([{ id: 4 }, { id: 2, name: 'x' }]);
    expect(ids(result)).toEqual([4, 2]);
    expect(result[1]).toBe(present);
    expect(present.name).toBe('');
    expect(events.splice(0)).toEqual(['add', 'update', 'changes']);
    rows.add({ id: 2, name: 'x' }, { merge: true });
    expect(present.name).toBe('x');
    expect(present.size).toBe(9);
    expect(events).toEqual(['change', 'changes']);
  });

  it.each([
    [0, [8, 9, 1, 2, 3]],
    [1, [1, 8, 9, 2, 3]],
    [99, [1, 2, 3, 8, 9]],
    [-1, [1, 2, 3, 8, 9]],
    [-2, [1, 2, 8, 9, 3]],
    [-99, [8, 9, 1, 2, 3]],
  ])('add inserts at %d', (at, expected) => {
    rows.add([{ id: 8 }, { id: 9 }], { at });
    expect(ids(rows)).toEqual(expected);
  });

  it('remove takes one reference or several, and ignores strangers', () => {
    expect(rows.remove(9)).toBe(undefined);
    expect(rows.remove([])).toEqual([]);
    expect(events).toEqual([]);
    expect(rows.remove('2').id).toBe(2);
    expect(ids(rows.remove([rows.at(0), 1, { id: 3 }, 9]))).toEqual([1, 3]);
    expect(rows.length).toBe(0);
    expect(events).toEqual([
      'remove',
      'update',
      'changes',
      'remove',
      'remove',
      'update',
      'changes',
    ]);
  });

  it('set adds, merges, removes and reorders, keeping the survivors', () => {
    const [first, , third] = rows.models;
    rows.set([{ id: 3, name: 'x' }, { id: 4 }, { id: 1 }]);
    expect(ids(rows)).toEqual([3, 4, 1]);
    expect(rows.get(1)).toBe(first);
    expect(rows.get(3)).toBe(third);
    expect(third.name).toBe('x');
    expect(third.size).toBe(1);
    expect(events).toEqual(['change', 'add', 'remove', 'sort', 'update', 'changes']);
  });

  it('set takes remove: false and merge: false', () => {
    rows.set([{ id: 4 }, { id: 1, name: 'x' }], { remove: false });
    rows.set([{ id: 1, name: 'y' }, { id: 4 }], { merge: false });
    expect(ids(rows)).toEqual([1, 4]);
    expect(rows.get(1).name).toBe('x');
  });

  it('set takes add: false', () => {
    const stranger = new Row({ id: 5 });
    rows.set([{ id: 4 }, { id: 1, name: 'x' }, stranger, { id: 2 }], { add: false });
    expect(ids(rows)).toEqual([1, 2]);
    expect(rows.get(1).name).toBe('x');
    expect(rows.has(4)).toBe(false);
    expect(stranger.collection).toBe(undefined);
    expect(events).toEqual(['change', 'remove', 'update', 'changes']);
  });

  it('set with equal data triggers nothing', () => {
    rows.set(rows.toJSON()).set(rows.slice()).set(rows);
    expect(ids(rows)).toEqual([1, 2, 3]);
    expect(events).toEqual([]);
  });

  it('reset replaces the members, or empties, with reset and changes alone', () => {
    const old = rows.get(1);
    rows.reset([{ id: 1 }, { id: 5 }]);
    expect(ids(rows)).toEqual([1, 5]);
    expect(rows.get(1)).not.toBe(old);
    expect(old.collection).toBe(undefined);
    rows.reset();
    expect(rows.length).toBe(0);
    expect(rows.get(5)).toBe(undefined);
    expect(events).toEqual(['reset', 'changes', 'reset', 'changes']);
  });

  it('reset keeps alive the members that it is given again', () => {
    const own = eventsOf(rows.get(2));
    rows.reset(rows.filter({ size: 9 }));
    rows.at(0).size = 0;
    expect(own).toEqual(['change:size', 'change']);
    expect(events.slice(2)).toEqual(['change', 'changes']);
  });

  it('push, unshift, pop and shift work on the ends', () => {
    rows.push({ id: 4 });
    rows.unshift({ id: 0 });
    expect(ids(rows)).toEqual([0, 1, 2, 3, 4]);
    expect(rows.pop().id).toBe(4);
    expect(rows.shift().id).toBe(0);
    expect(ids(rows)).toEqual([1, 2, 3]);
    expect(new Row.Collection().pop()).toBe(undefined);
  });

  it('silent suppresses the events of every write', () => {
    const silent = { silent: true };
    rows.comparator = 'size';
    rows.add({ id: 4 }, silent);
    rows.remove(1, silent);
    rows.set([{ id: 2, size: 7 }, { id: 5 }], silent).sort(silent);
    expect(ids(rows)).toEqual([5, 2]);
    rows.reset([], silent);
    expect(events).toEqual([]);
  });
});

describe('a comparator', () => {
  it.each([
    ['name', 'size'],
    ['key', (row) => row.size],
    ['compare', (a, b) => a.size - b.size],
  ])('of the %s kind orders added records, after their ties', (_, comparator) => {
    class Sorted extends Row.Collection {}
    Sorted.comparator = comparator;
    for (const sorted of [
      new Sorted(rows.toJSON()),
      new Row.Collection(rows.toJSON(), { comparator }),
    ]) {
      sorted.add({ id: 4, size: 5 });
      sorted.add([
        { id: 5, size: 9 },
        { id: 6, size: 0 },
        { id: 7, size: 5 },
        { id: 8, size: 5 },
      ]);
      expect(ids(sorted)).toEqual([6, 3, 1, 4, 7, 8, 2, 5]);
    }
  });

  it('is not applied by editing a member, but by sort()', () => {
    rows.comparator = 'size';
    rows.sort().get(3).size = 100;
    expect(ids(rows)).toEqual([3, 1, 2]);
    expect(ids(rows.sort())).toEqual([1, 2, 3]);
    expect(events).toEqual(['sort', 'changes', 'change', 'changes', 'sort', 'changes']);
  });

  it('yields to sort: false and at, and puts missing keys last', () => {
    const sorted = new Row.Collection(
      [
        { id: 1, size: null },
        { id: 2, size: 'unknown' },
        { id: 3, size: 3 },
      ],
      { comparator: 'size' },
    );
    sorted.add({ id: 4, size: 0 }, { sort: false });
    sorted.add({ id: 5, size: 9 }, { at: 0 });
    expect(ids(sorted)).toEqual([5, 3, 2, 1, 4]);
  });

  it('is asked about log n members for one insertion', () => {
    const key = jest.fn((row) => row.size);
    const sorted = new Row.Collection(
      Array.from({ length: 1024 }, (_, size) => ({ size })),
      { comparator: (row) => key(row) },
    );
    key.mockClear();
    sorted.add({ size: 300 });
    expect(key.mock.calls.length).toBeLessThan(14);
  });
});

describe('collection events', () => {
  it("carry their arguments and the write's options", () => {
    const calls = {};
    const options = { mine: 1 };
    const label = (value) => (value === rows ? 'rows' : (value.id ?? value.mine));
    rows.on('all', (name, ...args) => (calls[name] = args.map(label)));
    rows.set([{ id: 2, size: 0 }, { id: 1 }, { id: 4 }], options);
    rows.reset([], options);
    expect(calls).toEqual({
      add: [4, 'rows', 1],
      remove: [3, 'rows', 1],
      change: [2, 1],
      update: ['rows', 1],
      sort: ['rows', 1],
      reset: ['rows', 1],
      changes: ['rows', 1],
    });
  });

  it('end a transaction in one changes, which tells what was added, removed and changed', () => {
    const seen = [];
    rows.on('changes', (_, { changes }) =>
      seen.push([changes.added, changes.removed, changes.changed].map(ids)),
    );
    rows.transaction(() => {
      rows.add([{ id: 4 }, { id: 5 }]);
      rows.get(4).size = rows.get(1).size = rows.get(2).size = 50;
      rows.remove([2, 5]);
    });
    rows.transaction(() => {});
    rows.reset([{ id: 9 }]);
    expect(seen).toEqual([
      [[4], [2], [1]],
      [[9], [1, 3, 4], []],
    ]);
  });

  it('take in the writes of handlers', () => {
    rows.on('add', (row) => {
      row.name = 'new';
      rows.remove(1);
    });
    rows.add({ id: 4 });
    expect(ids(rows)).toEqual([2, 3, 4]);
    expect(events.filter((name) => name === 'changes').length).toBe(1);
    expect(events.pop()).toBe('changes');
  });

  it('are one change per member and one changes for updateEach', () => {
    rows.updateEach((row, index) => {
      row.name = 'x';
      row.size = index;
    });
    expect(rows.pluck('size')).toEqual([0, 1, 2]);
    expect(events).toEqual(['change', 'change', 'change', 'changes']);
  });

  it("include the members' own through itemEvents, while they are members", () => {
    const calls = [];
    class Watching extends Row.Collection {
      onPick(value) {
        calls.push(['method', this === watching, value]);
      }
    }
    Watching.itemEvents = {
      pick: 'onPick',
      'change:size': (row, size) => calls.push(['function', size]),
      ring: true,
    };
    const watching = new Watching([{ id: 1 }]);
    const [added] = watching.on('ring', (...args) => calls.push(['again', ...args])).add({ id: 2 });
    const poke = (row, size) => row.trigger('pick', 'p').trigger('ring', 1, 2).set({ size });
    poke(added, 3);
    poke(watching.pop(), 4);
    const [first] = watching.models;
    watching.reset([], { unset: true });
    poke(first, 5);
    expect(calls).toEqual([
      ['method', true, 'p'],
      ['again', 1, 2],
      ['function', 3],
    ]);
  });
});
