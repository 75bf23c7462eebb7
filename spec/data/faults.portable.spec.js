const { attributes, type } = require('ti-anneal');
const { Book, captureLogs, eventsOf, fail, Tag } = require('./support');

const logs = captureLogs();

describe('a handler that throws', () => {
  const WRITES = {
    assign: (books) => books.get(1).year++,
    nested: (books) =>
      books
        .get(1)
        .tags.at(0)
        .set({ label: `${books.get(1).tags.at(0).label}x` }),
    set: (books) => books.set([{ id: 3 }, { id: 1, year: books.get(1).year + 1 }]),
    reset: (books) => books.reset(books.slice()),
  };

  it.each([
    ['book', 'change:year', 'assign'],
    ['book', 'change', 'assign'],
    ['books', 'change', 'assign'],
    ['books', 'changes', 'assign'],
    ['book', 'change:tags', 'nested'],
    ['book', 'all', 'nested'],
    ['book', 'change:year', 'set'],
    ['books', 'add', 'set'],
    ['books', 'remove', 'set'],
    ['books', 'sort', 'set'],
    ['books', 'update', 'set'],
    ['books', 'reset', 'reset'],
  ])(
    "on the %s's %s, during %s, reaches the caller and changes nothing else",
    (where, name, write) => {
      function trace(handler) {
        const books = new Book.Collection([{ id: 1, tags: [{}] }, { id: 2 }]);
        const sources = { books, book: books.get(1) };
        sources[where].once(name, handler);
        const events = Object.values(sources).map(eventsOf);
        const errors = [];
        for (const each of [WRITES[write], ...Object.values(WRITES)]) {
          try {
            each(books);
          } catch (error) {
            errors.push(error.message);
          }
        }
        return { events, errors, json: books.toJSON() };
      }
      expect(trace(fail('broken'))).toEqual({ ...trace(() => {}), errors: ['broken'] });
    },
  );

  it('does not hide the errors of others', () => {
    const book = new Book().on('change:year', fail('first')).on('change', fail('second'));
    expect(() => book.year++).toThrow('first');
    expect(logs).toEqual([{ code: 'handler-failed', message: expect.stringContaining('second') }]);
  });
});

describe('other code of the app that throws', () => {
  it('in a transaction: the writes so far are announced', () => {
    const book = new Book();
    const events = eventsOf(book);
    expect(() => book.transaction(() => fail('broken')(book.year++))).toThrow('broken');
    book.title = 'x';
    expect(events).toEqual(['change:year', 'change', 'change:title', 'change']);
  });

  it('in a set hook: nothing changes', () => {
    const record = new (attributes({
      tags: Tag.Collection,
      n: type(0).set((value) => (value ? fail('broken')() : value)),
    }))();
    const events = eventsOf(record);
    expect(() => record.set({ id: 1, tags: [{}], n: 1 })).toThrow('broken');
    expect(record.toJSON()).toEqual({ tags: [], n: 0 });
    expect(events).toEqual([]);
  });

  it('in a comparator: nothing changes', () => {
    const tags = new Tag.Collection([{ id: 2 }, { id: 1 }]);
    tags.comparator = (tag) => fail('broken')(tag);
    for (const write of [
      () => tags.add({ id: 3 }),
      () => tags.set([{ id: 3 }, { id: 1, label: 'x' }]),
      () => tags.sort(),
    ])
      expect(write).toThrow('broken');
    expect(tags.toJSON()).toEqual([
      { id: 2, label: '' },
      { id: 1, label: '' },
    ]);
    expect(tags.has(3)).toBe(false);
    expect(tags.has(2)).toBe(true);
  });

  it('in a remove handler: the record that is being disposed still is', () => {
    const books = new Book.Collection([{}]).on('remove', fail('broken'));
    const dispose = jest.spyOn(books.at(0).author, 'dispose');
    expect(() => books.at(0).dispose()).toThrow('broken');
    expect(dispose).toHaveBeenCalledTimes(1);
  });

  it("in a member's dispose: the others are still disposed", () => {
    const tags = new Tag.Collection([{}, {}]);
    tags.at(0).dispose = fail('broken');
    const second = jest.spyOn(tags.at(1), 'dispose');
    expect(() => tags.dispose()).toThrow('broken');
    expect(second).toHaveBeenCalledTimes(1);
  });
});

describe('re-entrant calls', () => {
  it('let a handler remove, add again or dispose what is being announced', () => {
    const tags = new Tag.Collection();
    tags
      .on('add', (tag) => tag.id === 1 && tags.remove(tag))
      .add([{ id: 1 }, { id: 2 }, { id: 3 }]);
    tags.once('remove', (tag) => tags.add(tag)).remove(2);
    tags.get(3).on('change:label', (tag) => tag.dispose()).label = 'x';
    const events = eventsOf(tags);
    tags.get(2).label = 'x';
    expect(tags.pluck('id')).toEqual([2]);
    expect(tags.has(1)).toBe(false);
    expect(tags.has(3)).toBe(false);
    expect(events).toEqual(['change', 'changes']);
  });

  it('refuse a write to a collection from inside its own write', () => {
    class Meddler extends Tag {
      initialize() {
        tags.reset();
      }
    }
    const tags = new Meddler.Collection();
    expect(() => tags.add({})).toThrow('inside another of its writes');
    expect(tags.length).toBe(0);
  });
});
