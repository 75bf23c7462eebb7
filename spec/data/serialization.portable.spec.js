const { attributes, memberOf, subsetOf, type } = require('ti-anneal');
const { Author, Book } = require('./support');

describe('toJSON', () => {
  const Archive = attributes({
    opened: Date,
    notes: Array,
    books: Book.Collection,
    authors: Author.Collection,
    patron: memberOf('authors'),
    board: subsetOf('authors'),
  });
  const json = {
    id: 1,
    opened: '2020-01-02T03:04:05.006Z',
    notes: [{ deep: [null] }],
    books: [
      {
        id: 'b',
        title: 'Emma',
        year: null,
        author: { name: 'Austen' },
        tags: [{ label: 'novel' }],
      },
    ],
    authors: [{ id: 7, name: 'Eliot' }],
    patron: 7,
    board: [7, 8],
  };

  it('gives plain data that builds an equal tree', () => {
    const archive = new Archive(json);
    expect(archive.toJSON()).toStrictEqual(json);
    const again = new Archive(JSON.parse(JSON.stringify(archive)), { parse: true });
    expect(again.toJSON()).toEqual(json);
    expect(+again.opened).toEqual(+archive.opened);
    expect(again.patron.name).toBe('Eliot');
  });

  it('shares nothing with the record, and turns dates inside plain values to text', () => {
    const archive = new Archive({ notes: [[new Date(0)]] });
    archive.toJSON().notes[0].pop();
    expect(archive.toJSON().notes).toEqual([['1970-01-01T00:00:00.000Z']]);
  });

  it("uses a nested class's own toJSON", () => {
    class Short extends Author {
      toJSON() {
        return this.name;
      }
    }
    expect(
      new (attributes({ one: Short, many: Short.Collection }))({
        one: { name: 'a' },
        many: [{ name: 'b' }],
      }).toJSON(),
    ).toEqual({ one: 'a', many: ['b'] });
  });
});

describe('parse: true', () => {
  class Item extends attributes({ name: '' }) {
    parse({ key, label }) {
      return { id: key, name: label };
    }
  }
  class Items extends Item.Collection {
    parse(json) {
      return json.results;
    }
  }
  const page = (label) => ({ results: [{ key: 1, label }] });
  const parse = { parse: true };

  it("passes a record's input through parse, and only then", () => {
    const item = new Item({ key: 1, label: 'a' }, parse);
    expect(item.id).toBe(1);
    expect(item.name).toBe('a');
    expect(item.set({ key: 1, label: 'b' }, parse).name).toBe('b');
    expect(item.set({ name: 'c' }).name).toBe('c');
  });

  it("passes a collection's input through its parse and its members', and merges by the parsed id", () => {
    const items = new Items(page('a'), parse);
    const item = items.get(1);
    items.set(page('b'), parse);
    expect(items.length).toBe(1);
    expect(item.name).toBe('b');
    items.add(page('c'), { ...parse, merge: true });
    expect(items.length).toBe(1);
    expect(item.name).toBe('c');
    expect(items.reset(page('d'), parse)[0].name).toBe('d');
  });

  it('reaches nested objects, but not their defaults', () => {
    const Screen = attributes({ items: Items, first: type(Item).value({ name: 'default' }) });
    const screen = new Screen({ items: page('a') }, parse);
    expect(screen.items.at(0).name).toBe('a');
    expect(screen.first.name).toBe('default');
    expect(screen.set({ items: page('b') }, parse).items.at(0).name).toBe('b');
  });
});
