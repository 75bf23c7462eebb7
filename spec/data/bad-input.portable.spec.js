const { attributes, Collection, predefine, Record, type } = require('ti-anneal');
const { Author, Book, captureLogs, eventsOf, Tag } = require('./support');

const logs = captureLogs();

class Tree extends Record {}
predefine(Tree).define({ attributes: { next: type(Tree).value(null), data: null } });

const chainOf = (levels) => Array.from({ length: levels }).reduce((next) => ({ next }), null);

describe('habits from other libraries', () => {
  it.each([[[Tag]], [[String]], [{ street: type('').required }], [type(Array).value([Number])]])(
    'a default that holds types is refused (%#)',
    (spec) => {
      expect(() => attributes({ items: spec })).toThrow('.items: a default cannot contain types');
    },
  );

  it('a function that computes a default is refused', () => {
    expect(() => attributes({ at: () => Date.now() })).toThrow('.at: this function is not a class');
  });

  it('an attribute that is declared as undefined is reported, unless it is the id', () => {
    attributes({ id: undefined, any: null, name: type(String).isRequired });
    expect(logs.map(({ code, message }) => [code, message.split(' ')[0]])).toEqual([
      ['undefined-attribute', 'Record.name'],
    ]);
  });

  it('defaults, and an idAttribute that is not static, are reported, but data of those names is not', async () => {
    class Legacy extends Record {
      get idAttribute() {
        return '_id';
      }
    }
    Legacy.defaults = { title: '' };
    new Legacy();
    new (class extends Record {})({ defaults: 1, endpoint: 2 });
    new (attributes({ defaults: 1, attributes: {} }))();
    await null;
    expect(logs.map(({ message }) => message)).toEqual([
      'Legacy: "defaults" has no effect. Give defaults in the attributes.',
      'Legacy: "idAttribute" has no effect. Make it static.',
    ]);
  });

  it("sort refuses Array's compare function", () => {
    expect(() => new Tag.Collection().sort((a, b) => a.id - b.id)).toThrow(
      'Tag.Collection: sort() takes only options',
    );
  });
});

describe('names that users choose', () => {
  const hostile =
    '{"__proto__":{"polluted":1},"constructor":{"prototype":{"polluted":1}},"toString":1}';

  it('are data in an open record and inside plain values', () => {
    for (const record of [
      new Record(JSON.parse(hostile)),
      new Record().set(JSON.parse(hostile)),
      new Collection([JSON.parse(hostile)]).at(0),
    ]) {
      expect(JSON.stringify(record.clone())).toEqual(hostile);
      expect(record.get('__proto__')).toEqual({ polluted: 1 });
      expect(record.constructor).toBe(Record);
    }
    expect(JSON.stringify(new Tree({ data: JSON.parse(hostile) }).clone().toJSON().data)).toBe(
      hostile,
    );
    expect({}.polluted).toBeUndefined();
  });

  it('are dropped like any undeclared key', () => {
    const tag = new Tag(JSON.parse(hostile)).set(JSON.parse(hostile));
    expect(JSON.stringify(tag)).toBe('{"label":""}');
    expect(tag.polluted).toBe(undefined);
    expect(Object.getPrototypeOf(tag)).toBe(Tag.prototype);
  });

  it.each([
    'first-name',
    'two words',
    'class',
    '0',
    '',
    'é',
    'a"b\'c`d\\',
    '${x}',
    'a\nb\u2028',
    '"]; throw 1; //',
    'value',
    'record',
    'length',
    'constructor',
    '__proto__',
  ])('may be %j', (name) => {
    const Odd = attributes({ [name]: 1 });
    const odd = new Odd({ [name]: '2' });
    const events = eventsOf(odd);
    expect(new Odd().get(name)).toBe(1);
    expect(odd.get(name)).toBe(2);
    expect(odd.set(name, 3).previous(name)).toBe(2);
    expect(JSON.stringify(odd.clone())).toEqual(JSON.stringify({ [name]: 3 }));
    expect(events).toEqual([`change:${name}`, 'change']);
  });

  it.each(['set', 'on', 'toJSON', 'collection', 'cid', 'save', 'changed', '_owner'])(
    "may not hide the record's %s",
    (name) => {
      expect(() => attributes({ [name]: '' })).toThrow(`the attribute "${name}" would hide`);
    },
  );

  it('babel issue 8762: a class field that hides an attribute is reported with the fix', async () => {
    class Shadowed extends Tag {
      constructor() {
        super();
        Object.defineProperty(this, 'label', {
          value: undefined,
          writable: true,
          enumerable: true,
          configurable: true,
        });
      }
    }
    new Shadowed();
    await Promise.resolve();
    expect(logs.map(({ message }) => message)).toEqual([
      expect.stringMatching(/Shadowed: the class field "label" hides.*declare label/),
    ]);
  });
});

describe('input of the wrong shape', () => {
  it.each([
    [{ tags: 'novel' }, 'Book.tags: expected a list of records, but got "novel".'],
    [{ author: 'Austen' }, 'Book.author: expected an object of attributes, but got "Austen".'],
    [{ author: [] }, 'Book.author: expected an object of attributes, but got a list.'],
    [
      { tags: [{ id: 1, label: 'x' }, { id: 2 }, 5] },
      'Book.tags[2]: expected an object of attributes, but got 5.',
    ],
    [{ tags: [null] }, 'Book.tags[0]: expected an object of attributes, but got null.'],
    [{ tags: { error: 'denied' } }, 'Book.tags: expected a list of records'],
  ])('%j names the class and path, and changes nothing', (input, message) => {
    const book = new Book({ tags: [{ id: 1 }, { id: 3 }] });
    const [before, events] = [book.toJSON(), [book, book.tags, book.tags.at(0)].map(eventsOf)];
    expect(() => book.set({ title: 'x', ...input })).toThrow(message);
    expect(() => new Book(input)).toThrow(message);
    expect(book.toJSON()).toEqual(before);
    expect(events.flat()).toEqual([]);
    expect(book.tags.has(2)).toBe(false);
    expect(book.tags.has(3)).toBe(true);
  });

  it.each(['add', 'set', 'reset'])(
    'leaves a collection, and the records given to its %s, as they were',
    (method) => {
      const books = new Book.Collection([{ id: 1 }]);
      const [member, loose, author] = [books.at(0), new Book(), new Author()];
      expect(() => books[method]([loose, { author }, { tags: 1 }])).toThrow(
        'Book.Collection[2].tags',
      );
      expect(books.length).toBe(1);
      expect(books.get(1)).toBe(member);
      expect(member.collection).toBe(books);
      expect(loose.collection).toBe(undefined);
      expect(author.getOwner()).toBe(undefined);
    },
  );

  it('includes a record of another class, and text for an array', () => {
    expect(() => new Book({ author: new Tag() })).toThrow(
      'Book.author: expected Author or plain data, but got an instance of Tag.',
    );
    expect(() => new Book.Collection([new Tag()])).toThrow('expected Book or plain data');
    expect(() => new (attributes({ list: Array }))({ list: 'a,b' })).toThrow(
      '.list: expected a list',
    );
  });
});

describe('limits', () => {
  it('refuses cyclic data', () => {
    const loop = {};
    loop.next = loop;
    for (const write of [
      () => new Tree(loop),
      () => new Tree({ data: loop }),
      () => new Record().set({ loop }),
    ])
      expect(write).toThrow('cyclic');
    const tree = new Tree(chainOf(3));
    expect(() => {
      tree.next.next.next = tree;
    }).toThrow('cyclic');
    expect(tree.next.next.next).toBeNull();
  });

  it('allows 100 levels, and names the limit past that', () => {
    const tree = new Tree(chainOf(100));
    expect(tree.clone().toJSON()).toEqual(tree.toJSON());
    expect(tree.isValid()).toBe(true);
    expect(() => new Tree(chainOf(5000))).toThrow('more than 100 levels');
    expect(() => new Tree({ data: chainOf(5000) })).toThrow('more than 100 levels');
    expect(() => new Tree({ next: new Tree({ next: tree }) })).toThrow('more than 100 levels');
  });

  it('names the fix for a class whose default contains itself', () => {
    class Endless extends Record {}
    predefine(Endless).define({ attributes: { next: Endless } });
    expect(() => new Endless()).toThrow('type(T).value(null)');
  });

  it.each(['change', 'change:year'])(
    'stops a %s handler that always writes, and then works again',
    (name) => {
      const book = new Book();
      book.on(name, () => book.year++);
      expect(() => book.year++).toThrow('Book: handlers keep changing each other (year)');
      const events = eventsOf(book.off());
      book.title = 'x';
      expect(events).toEqual(['change:title', 'change']);
    },
  );

  it('stops handlers on different objects that keep changing each other', () => {
    const [a, b, owner, books] = [new Book(), new Book(), new Book(), new Book.Collection()];
    a.on('change', () => b.year++);
    b.on('change', () => a.year++);
    owner.on('change', () => owner.author.set({ name: `${owner.author.name}x` }));
    books.on('add changes', () => books.add({}));
    for (const write of [() => a.year++, () => owner.year++, () => books.add({})])
      expect(write).toThrow('handlers keep changing each other');
  });

  it('handles 200,000 records', () => {
    const rows = Array.from({ length: 200000 }, (_, id) => ({
      id,
      label: id % 2 ? 'odd' : 'even',
    }));
    const tags = new Tag.Collection();
    let added;
    tags.on('changes', (_, { changes }) => (added ??= changes.added.length)).add(rows);
    tags.comparator = 'label';
    expect(added).toBe(200000);
    expect(tags.sort().at(100000).id).toBe(1);
    expect(tags.isValid()).toBe(true);
    expect(tags.toJSON().length).toBe(200000);
    tags.remove(tags.where({ label: 'even' }));
    expect(tags.length).toBe(100000);
    expect(tags.set(rows.slice(0, 3)).length).toBe(3);
  });
});
