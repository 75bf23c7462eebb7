const { attributes, Messenger, Model, Record } = require('ti-anneal');
const { Book, captureLogs, eventsOf } = require('./support');

const logs = captureLogs();
const Point = attributes({ x: 0, y: 0, z: 0 });

describe('a record', () => {
  it('is a Messenger with a unique cid, and is also called Model', () => {
    expect(Model).toBe(Record);
    expect(new Book()).toBeInstanceOf(Messenger);
    expect(typeof new Book().cid).toBe('string');
    expect(new Book().cid).not.toBe(new Book().cid);
  });

  it('is read and written through properties, get and both forms of set', () => {
    const point = new Point({ x: 1 });
    point.y = 2;
    expect(point.set('z', 3).set({ x: 4 })).toBe(point);
    expect(point.x).toBe(4);
    expect(point.get('y')).toBe(2);
    expect(point.z).toBe(3);
    expect(point.get('nothing')).toBe(undefined);
  });

  it("calls initialize last, with the constructor's arguments", () => {
    const calls = [];
    class Tracked extends Book {
      initialize(...args) {
        calls.push([this.title, this.author.getOwner() === this, ...args]);
      }
    }
    new Tracked({ title: 'Emma' }, { extra: 1 });
    expect(calls).toEqual([['Emma', true, { title: 'Emma' }, { extra: 1 }]]);
  });

  it('updates nested objects in place from plain data, and allows null for them', () => {
    const book = new Book({ tags: [{ id: 1 }] });
    const [author, tags, tag] = [book.author, book.tags, book.tags.get(1)];
    book.set({ author: { name: 'Austen' }, tags: [{ id: 1, label: 'novel' }, { id: 2 }] });
    expect(book.author).toBe(author);
    expect(book.tags).toBe(tags);
    expect(tags.get(1)).toBe(tag);
    expect(author.name).toBe('Austen');
    expect(tag.label).toBe('novel');
    expect(tags.length).toBe(2);
    book.set({ author: null, tags: null });
    expect(book.author).toBe(null);
    expect(book.tags).toBe(null);
    book.author = { name: 'Eliot' };
    expect(book.author.getOwner()).toBe(book);
  });

  it('drops an undeclared key, with one warning per class and key', () => {
    class A extends attributes({ x: 0 }) {}
    class B extends attributes({ x: 0 }) {}
    const record = new A({ extra: 1 }).set({ extra: 2, more: 3 });
    new B({ extra: 1 });
    expect(record.toJSON()).toEqual({ x: 0 });
    expect(record.get('extra')).toBe(undefined);
    expect(logs.map(({ message }) => message.split(',')[0])).toEqual([
      'A has no attribute "extra"',
      'A has no attribute "more"',
      'B has no attribute "extra"',
    ]);
  });

  it('keeps any key if its class declares none', () => {
    const record = new Record({ id: 1, name: 'a', clone: 'text' });
    const events = eventsOf(record);
    record.name = 'b';
    record.set('list', [1]);
    expect(record.clone().toJSON()).toEqual({ id: 1, name: 'b', clone: 'text', list: [1] });
    expect(record.list).toEqual([1]);
    expect(record.get('clone')).toBe('text');
    expect(logs).toEqual([]);
    expect(events).toEqual(['change:name', 'change', 'change:list', 'change']);
  });

  it('is new until it has an id, and 0 and "" are ids', () => {
    expect([undefined, null, 0, '', 1].map((id) => new Book({ id }).isNew())).toEqual([
      true,
      true,
      false,
      false,
      false,
    ]);
  });

  it('Backbone issue 4219: agrees with its collection on its own idAttribute', () => {
    class Edition extends attributes({ isbn: String, title: '' }) {}
    Edition.idAttribute = 'isbn';
    const editions = new Edition.Collection([{ isbn: '1' }, {}, {}]);
    const [edition, blank] = editions.models;
    expect(editions.length).toBe(3);
    expect(edition.id).toBe('1');
    expect(blank.isNew()).toBe(true);
    edition.id = '2';
    expect(edition.isbn).toBe('2');
    expect(editions.get('1')).toBe(undefined);
    expect(editions.get({ isbn: '2' })).toBe(edition);
    expect(edition.toJSON()).toStrictEqual({ isbn: '2', title: '' });
  });

  it('takes an idAttribute on the very class that attributes() made', () => {
    const Edition = Object.assign(attributes({ isbn: String }), { idAttribute: 'isbn' });
    expect(new Edition.Collection([{ isbn: '1' }]).get('1').id).toBe('1');
  });

  it('clones deeply, without listeners or owner', () => {
    const book = new Book.Collection([{ id: 1, author: { name: 'Austen' }, tags: [{ id: 1 }] }]).at(
      0,
    );
    const events = eventsOf(book);
    const copy = book.clone();
    expect(copy.toJSON()).toEqual(book.toJSON());
    expect(copy.collection).toBe(undefined);
    expect(copy instanceof Book).toBe(true);
    copy.author.name = 'Eliot';
    copy.tags.at(0).label = 'x';
    expect(book.author.name).toBe('Austen');
    expect(book.tags.at(0).label).toBe('');
    expect(events).toEqual([]);
  });

  it("takes another's values with assignFrom, in place, in one transaction, sharing nothing", () => {
    const book = new Book({ tags: [{ id: 1 }, { id: 2 }] });
    const [author, tag] = [book.author, book.tags.get(1)];
    const source = new Book({
      title: 'Emma',
      author: { name: 'Austen' },
      tags: [{ id: 1, label: 'x' }, { id: 3 }],
    });
    const events = eventsOf(book);
    expect(book.assignFrom(source).toJSON()).toEqual(source.toJSON());
    expect(book.author).toBe(author);
    expect(book.tags.get(1)).toBe(tag);
    expect(book.tags.get(3)).not.toBe(source.tags.get(3));
    expect(events.filter((name) => name === 'change').length).toBe(1);
    expect(logs).toEqual([]);
  });
});

describe('change events', () => {
  it('are change:name for each attribute that changed, then one change, after all writes', () => {
    const point = new Point();
    const calls = [];
    const options = { mine: true };
    point.on('all', (name, record, ...rest) =>
      calls.push([name, record === point, point.y, ...rest]),
    );
    point.set({ x: 1, y: 2, z: 0 }, options);
    expect(calls).toEqual([
      ['change:x', true, 2, 1, options],
      ['change:y', true, 2, 2, options],
      ['change', true, 2, options],
    ]);
  });

  it('do not fire for equal values', () => {
    const record = new (attributes({ list: [1], map: { a: [2] }, date: new Date(3), text: 'x' }))();
    const events = eventsOf(record);
    record.set({ list: [1], map: { a: [2] }, date: new Date(3) }).text = 'x';
    expect(events).toEqual([]);
  });

  it('are grouped by transaction(), nested ones too', () => {
    const point = new Point();
    const events = eventsOf(point);
    point.transaction((self) => {
      self.x = 1;
      self.transaction(() => self.set({ y: 1 }));
      self.x = 2;
    });
    point.transaction(() => {});
    expect(events).toEqual(['change:x', 'change:y', 'change:x', 'change']);
  });

  it('take in the writes of change:name handlers', () => {
    const point = new Point();
    point.on('change:x', () => {
      point.y = point.x * 2;
    });
    const onChange = jest.fn(() => point.changed);
    point.on('change', onChange).x = 2;
    expect(onChange.mock.calls.length).toBe(1);
    expect(point.changed).toEqual({ x: 2, y: 4 });
  });

  it('fire change again for a write by a change handler, but tell the owner once', () => {
    const book = new Book();
    const [own, owners] = [eventsOf(book.author), eventsOf(book)];
    book.author.on('change', (author) => {
      author.name = author.name.trim();
    });
    book.author.name = ' a ';
    expect(own.filter((name) => name === 'change').length).toBe(2);
    expect(owners).toEqual(['change:author', 'change']);
  });

  it('are suppressed by silent, all the way up and down', () => {
    const books = new Book.Collection([{}]);
    const events = [books, books.at(0), books.at(0).author, books.at(0).tags].map(eventsOf);
    books.at(0).set({ title: 'a', author: { name: 'b' }, tags: [{}] }, { silent: true });
    books.at(0).author.set('name', 'c', { silent: true });
    expect(events.flat()).toEqual([]);
    expect(books.at(0).author.name).toBe('c');
    expect(books.at(0).tags.length).toBe(1);
  });

  it('are triggered if the options are 0, as the index that forEach passes is', () => {
    const books = new Book.Collection([{}]);
    const [own, owners] = [books.at(0), books].map(eventsOf);
    [{ title: 'a' }].forEach((values, index) => books.at(0).set(values, index));
    expect(own).toEqual(['change:title', 'change']);
    expect(owners).toEqual(['change', 'changes']);
  });

  it('can be foreseen with changedAttributes(values)', () => {
    const book = new Book({ year: 1815, author: { name: 'Austen' } });
    expect(
      book.changedAttributes({ year: '1815', author: { name: 'Austen' }, tags: book.tags }),
    ).toBe(false);
    expect(book.changedAttributes({ year: 1815, title: 'Emma', author: null })).toEqual({
      title: 'Emma',
      author: null,
    });
  });

  it('leave changed and previous describing the last transaction', () => {
    const point = new Point({ x: 1 });
    expect(point.changed).toEqual({});
    expect(point.changedAttributes()).toBe(false);
    expect(point.previous('x')).toBe(1);
    point.transaction(() => {
      point.set({ x: 2, y: 5, z: 9 });
      point.set({ x: 3, z: 0 });
    });
    expect(point.changed).toEqual({ x: 3, y: 5 });
    expect(point.changedAttributes()).toEqual({ x: 3, y: 5 });
    expect(point.hasChanged('z')).toBe(false);
    expect(point.previous('x')).toBe(1);
    expect(point.previousAttributes()).toEqual({ x: 1, y: 0, z: 0 });
    point.y = 6;
    expect(point.changed).toEqual({ y: 6 });
    expect(point.previous('x')).toBe(3);
    expect(point.previous('y')).toBe(5);
  });
});
