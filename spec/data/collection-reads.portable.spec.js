const { attributes, Collection, define, Messenger, Record } = require('ti-anneal');
const { captureLogs, eventsOf } = require('./support');

captureLogs();

class Row extends attributes({ name: '', size: 0 }) {}
const ids = (records) => records.map(({ id }) => id);

let rows;
beforeEach(() => {
  rows = new Row.Collection([
    { id: 1, name: 'b', size: 5 },
    { id: 2, name: 'a', size: 9 },
    { id: 3, name: 'b', size: 1 },
  ]);
});

describe('a collection class', () => {
  it('comes with every record class, and makes records of plain objects', () => {
    class Wide extends Row {}
    expect(Row.Collection).toBe(Row.Collection);
    expect(Collection.of(Row)).toBe(Row.Collection);
    expect(rows instanceof Messenger).toBe(true);
    expect(new Wide.Collection([{}]).at(0)).toBeInstanceOf(Wide);
    expect(new Collection([{ any: 1 }]).at(0).any).toBe(1);
  });

  it('may name its model, or be named by it', () => {
    class Rows extends Collection {}
    Rows.model = Row;
    class Pages extends Collection {}
    class Page extends Record {}
    Object.assign(Page, { attributes: { n: 0 }, Collection: Pages });
    define(Page);
    expect(new Rows([{}]).at(0) instanceof Row).toBe(true);
    expect(Page.Collection).toBe(Pages);
    expect(new Pages([{}]).at(0) instanceof Page).toBe(true);
  });

  it('ends its constructor with initialize', () => {
    const calls = [];
    class Rows extends Row.Collection {
      initialize(...args) {
        calls.push([this.length, ...args]);
      }
    }
    new Rows([{ id: 1 }], { mine: 1 });
    expect(calls).toEqual([[1, [{ id: 1 }], { mine: 1 }]]);
  });

  it('clones its members, and keeps their order and its comparator', () => {
    rows.comparator = 'size';
    const copy = rows.clone();
    copy.at(0).name = 'x';
    expect(ids(copy)).toEqual([1, 2, 3]);
    expect(rows.at(0).name).toBe('b');
    expect(ids(copy.sort())).toEqual([3, 1, 2]);
  });

  it("takes another's members with assignFrom, keeping its own records", () => {
    const source = new Row.Collection([{ id: 4 }, { id: 2, name: 'x' }]);
    const kept = rows.get(2);
    const events = eventsOf(rows);
    expect(rows.assignFrom(source).toJSON()).toEqual(source.toJSON());
    expect(rows.get(2)).toBe(kept);
    expect(rows.get(4)).not.toBe(source.get(4));
    expect(events.filter((name) => name === 'changes').length).toBe(1);
  });
});

describe('reading', () => {
  it('finds by id, cid, record and data', () => {
    const row = rows.at(1);
    for (const reference of [2, '2', row.cid, row, { id: 2 }, new Row({ id: 2 })]) {
      expect(rows.get(reference)).toBe(row);
      expect(rows.has(reference)).toBe(true);
      expect(rows.includes(reference)).toBe(true);
      expect(rows.indexOf(reference)).toBe(1);
    }
    for (const reference of [9, null, undefined, {}, new Row(), new Row().cid, 'toString']) {
      expect(rows.get(reference)).toBe(undefined);
      expect(rows.has(reference)).toBe(false);
      expect(rows.indexOf(reference)).toEqual(-1);
    }
  });

  it('by position', () => {
    expect(ids([rows.at(0), rows.at(-1), rows.first(), rows.last()])).toEqual([1, 3, 1, 3]);
    expect(rows.at(3)).toBe(undefined);
    expect(rows.at(-4)).toBe(undefined);
    expect(rows.length).toBe(3);
    expect(rows.isEmpty()).toBe(false);
    expect(new Collection().isEmpty()).toBe(true);
    expect(
      [
        rows.models,
        [...rows],
        rows.slice(1),
        rows.slice(0, -1),
        rows.first(2),
        rows.last(2),
        rows.last(0),
      ].map(ids),
    ).toEqual([[1, 2, 3], [1, 2, 3], [2, 3], [1, 2], [1, 2], [2, 3], []]);
  });

  it.each([
    ['a function', (row) => row.name === 'b'],
    ['values', { name: 'b' }],
  ])('tests with %s', (_, test) => {
    expect(
      [rows.filter(test), rows.reject(test), [rows.find(test)], ...rows.partition(test)].map(ids),
    ).toEqual([[1, 3], [2], [1], [1, 3], [2]]);
    expect(rows.some(test)).toBe(true);
    expect(rows.every(test)).toBe(false);
    expect(rows.createSubset([1, 3]).every(test)).toBe(true);
    expect(rows.createSubset([2]).some(test)).toBe(false);
  });

  it('matches, plucks, maps and reduces', () => {
    expect(ids(rows.where({ name: 'b', size: 1 }))).toEqual([3]);
    expect(rows.findWhere({ name: 'a' }).id).toBe(2);
    expect(rows.findWhere({ name: 'z' })).toBe(undefined);
    expect(rows.pluck('size')).toEqual([5, 9, 1]);
    expect(rows.map((row, index) => (row.id === 2 ? undefined : index))).toStrictEqual([0, 2]);
    expect(rows.reduce((sum, row) => sum + row.size, 0)).toBe(15);
    expect(rows.reduce((a, b) => (a.size > b.size ? a : b)).id).toBe(2);
  });

  it.each([
    ['a name', (name) => name],
    ['a function', (name) => (row) => row[name]],
  ])('sorts, groups and compares by %s', (_, by) => {
    expect(ids(rows.sortBy(by('name')))).toEqual([2, 1, 3]);
    expect(ids(rows)).toEqual([1, 2, 3]);
    expect(ids(rows.groupBy(by('name')).b)).toEqual([1, 3]);
    expect(rows.indexBy(by('name')).b.id).toBe(3);
    expect(rows.countBy(by('name'))).toEqual({ a: 1, b: 2 });
    expect(rows.min(by('size')).id).toBe(3);
    expect(rows.max(by('size')).id).toBe(2);
    expect(new Row.Collection().max(by('size'))).toBe(undefined);
  });

  it.each([
    'each',
    'forEach',
    'map',
    'filter',
    'reject',
    'partition',
    'find',
    'every',
    'some',
    'sortBy',
    'groupBy',
    'indexBy',
    'countBy',
    'min',
    'max',
  ])('%s takes a context', (method) => {
    const [visit, context] = [jest.fn(), {}];
    rows[method](visit, context);
    expect(visit.mock.contexts[0]).toBe(context);
  });

  it('visits every member even if the visitor removes them', () => {
    const seen = [];
    rows.each((row) => seen.push(rows.remove(row).id));
    expect(seen).toEqual([1, 2, 3]);
    expect(rows.length).toBe(0);
  });

  it.each(['__proto__', 'constructor', 'toString', 'length', '', 'c1', 0, -1, 1.5])(
    'takes %j as an id like any other',
    (id) => {
      expect(new Row.Collection().get(id)).toBeUndefined();
      const list = new Row.Collection([{ id, name: String(id) }, { id }]);
      expect(list.length).toBe(1);
      expect(list.get(id).id).toEqual(id);
      expect(Object.keys(list.groupBy('name'))).toEqual([String(id)]);
      expect(list.remove(id).id).toEqual(id);
      expect(list.get(id)).toBe(undefined);
    },
  );

  it('looks ids up rightly inside handlers', () => {
    const seen = [];
    const look = (name) => () => seen.push([name, ...[1, 4, 7].map((id) => rows.has(id))]);
    rows.on({ add: look('add'), remove: look('remove') });
    rows.get(2).on('change:id', look('change:id'));
    rows.set([{ id: 2 }, { id: 3 }, { id: 4 }]);
    rows.get(2).id = 7;
    expect(seen).toEqual([
      ['add', false, true, false],
      ['remove', false, true, false],
      ['change:id', false, true, true],
    ]);
    expect(rows.get(2)).toBeUndefined();
  });

  it('keeps both members findable when their ids are swapped', () => {
    const [first, second] = rows.models;
    rows.transaction(() => {
      first.id = 2;
      second.id = 1;
    });
    expect(rows.get(2)).toBe(first);
    expect(rows.get(1)).toBe(second);
  });
});
