const { attributes, Collection, Messenger, Record, type } = require('ti-anneal');
const { Author, Book, captureLogs, eventsOf, Tag } = require('./support');

const logs = captureLogs();
const make = (specs, ...args) => new (attributes(specs))(...args);

describe('declaring an attribute', () => {
  it('takes a constructor, whose blank value is the default', () => {
    const record = make({
      s: String,
      n: Number,
      b: Boolean,
      a: Array,
      o: Object,
      d: Date,
      r: Author,
      c: Tag.Collection,
    });
    expect(record.s).toBe('');
    expect(record.n).toBe(0);
    expect(record.b).toBe(false);
    expect(record.a).toEqual([]);
    expect(record.o).toEqual({});
    expect(record.d).toBeInstanceOf(Date);
    expect(record.r).toBeInstanceOf(Author);
    expect(record.c).toBeInstanceOf(Collection);
  });

  it('takes a default value, which also gives the type', () => {
    const record = make({ n: 5, s: 'x', d: new Date(7) });
    expect(record.n).toBe(5);
    expect(record.s).toBe('x');
    expect(+record.d).toBe(7);
    record.set({ n: '6', s: 6, d: 8 });
    expect(record.n).toBe(6);
    expect(record.s).toBe('6');
    expect(+record.d).toBe(8);
  });

  it('takes null for an attribute of any type', () => {
    const record = make({ any: null });
    expect(record.any).toBeNull();
    for (const value of ['1', 1, [1], { a: 1 }])
      expect(record.set({ any: value }).any).toEqual(value);
  });

  it('takes a class of the app, built from JSON and serialized by its toJSON', () => {
    class Money {
      constructor(cents = 0) {
        this.cents = cents;
      }
      toJSON() {
        return this.cents;
      }
    }
    const record = make({ price: Money }, { price: 250 });
    expect(record.price).toBeInstanceOf(Money);
    expect(record.toJSON()).toEqual({ price: 250 });
    expect(record.clone().price).not.toBe(record.price);
  });

  it('gives the same class with static attributes', () => {
    class Plain extends Record {}
    Plain.attributes = { title: '', year: Number, author: Author, tags: Tag.Collection };
    const data = {
      title: 'Emma',
      year: '1815',
      author: { name: 'Austen' },
      tags: [{ label: 'novel' }],
    };
    expect(new Plain(data).toJSON()).toEqual(new Book(data).toJSON());
    expect(new Plain(data).year).toBe(1815);
  });

  it('is inherited, and a subclass may add and override without touching its base', () => {
    class Novel extends Book {}
    Novel.attributes = { year: 1900, genre: '' };
    expect(new Novel({ title: 'Emma' }).toJSON()).toMatchObject({
      title: 'Emma',
      year: 1900,
      genre: '',
    });
    expect(new (attributes({ genre: 'x' }, Book))()).toBeInstanceOf(Book);
    expect(Object.keys(new Book().toJSON())).toEqual(['title', 'year', 'author', 'tags']);
  });

  it('leaves a shared declaration alone when it is extended', () => {
    const count = type(Number).value(1);
    const record = make({ a: count, b: count.value(2).check((n) => n > 5) });
    expect(record.a).toBe(1);
    expect(record.b).toBe(2);
    expect(record.isValid('a')).toBe(true);
    expect(record.isValid('b')).toBe(false);
  });

  it('NestedTypes issue 9: never shares a mutable default', () => {
    const Note = attributes({
      list: [[1]],
      map: { deep: {} },
      when: new Date(0),
      author: type(Author).value({ name: 'A' }),
      tags: type(Tag.Collection).value([{}]),
    });
    const first = new Note();
    first.list[0].push(2);
    first.map.deep.key = 1;
    first.when.setTime(9);
    first.author.name = 'B';
    first.tags.reset();
    expect(new Note().toJSON()).toEqual({
      list: [[1]],
      map: { deep: {} },
      when: '1970-01-01T00:00:00.000Z',
      author: { name: 'A' },
      tags: [{ label: '' }],
    });
  });

  it('has T.has on kit classes, and on built-in ones only after ti-anneal/globals', () => {
    expect(
      make({ author: Author.has.value(null), tags: Tag.Collection.has.value(null) }).toJSON(),
    ).toEqual({ author: null, tags: null });
    expect(String.has).toBeUndefined();
    require('ti-anneal/globals');
    const record = make({
      s: String.has.value('x'),
      d: Date.value(null),
      n: Number.required,
      a: Array.has,
    });
    expect(record.toJSON()).toEqual({ s: 'x', d: null, n: 0, a: [] });
    expect(record.isValid('n')).toBe(false);
    expect(Object.keys(String)).not.toContain('has');
  });

  it('names the cause of a bad declaration', () => {
    expect(() => type(undefined)).toThrow('import cycle');
    expect(() => type(String).check('x')).toThrow('check() needs a function');
    expect(() => attributes({}, Date)).toThrow('must be a record class');
    expect(() => attributes(['title'])).toThrow('must be an object');
  });
});

describe('hooks', () => {
  it('get receives the value and name, with the record as this, and chains', () => {
    const hook = jest.fn((value) => value + 1);
    const record = make({
      n: type(1)
        .get(hook)
        .get((value) => value * 10),
    });
    expect(record.n).toBe(20);
    expect(record.get('n')).toBe(20);
    expect(hook.mock.calls[0]).toEqual([1, 'n']);
    expect(hook.mock.contexts[0]).toBe(record);
    expect(record.toJSON()).toEqual({ n: 1 });
  });

  it('set receives the converted value and name, with the record as this', () => {
    const hook = jest.fn((value) => Math.min(value, 10));
    const record = make({ n: type(0).set(hook) });
    record.n = '50';
    expect(record.n).toBe(10);
    expect(hook).toHaveBeenLastCalledWith(50, 'n');
    expect(hook.mock.contexts.pop()).toBe(record);
  });

  it('set cancels the write by returning undefined, in a constructor too', () => {
    const record = make(
      { n: type(1).set((value) => (value > 0 ? value : undefined)), other: 0 },
      { n: -1 },
    );
    const events = eventsOf(record);
    record.n = -2;
    expect(record.n).toBe(1);
    expect(events).toEqual([]);
    record.set({ n: -3, other: 1 });
    expect(record.n).toBe(1);
    expect(events).toEqual(['change:other', 'change']);
  });

  it('set may write other attributes, within the same transaction', () => {
    const record = make({
      name: type('').set(function (value) {
        this.slug = value.toLowerCase();
        return value;
      }),
      slug: '',
    });
    const events = eventsOf(record);
    record.name = 'Emma';
    expect(record.slug).toBe('emma');
    expect(events.sort()).toEqual(['change', 'change:name', 'change:slug']);
  });

  it('parse runs only with parse: true', () => {
    const Row = attributes({ list: type(String).parse((json) => json.join('+')) });
    expect(new Row({ list: ['a', 'b'] }, { parse: true }).list).toBe('a+b');
    expect(new Row().set({ list: ['c', 'd'] }, { parse: true }).list).toBe('c+d');
    expect(new Row({ list: 'ab' }).list).toBe('ab');
  });

  it('toJSON leaves an attribute out, or maps it', () => {
    expect(
      make({
        a: type(1).toJSON(false),
        b: type(2).toJSON((value, name) => `${name}${value}`),
        f: Function,
      }).toJSON(),
    ).toStrictEqual({ b: 'b2' });
  });

  it('watcher is called after each change, as a function or a method', () => {
    const calls = [];
    class Row extends attributes({
      n: type(0)
        .watcher((...args) => calls.push(args))
        .watcher('onChange'),
    }) {
      onChange() {
        calls.push(this.n);
      }
    }
    const row = new Row({ n: 1 });
    row.n = 2;
    row.n = 2;
    expect(calls).toEqual([[2, 'n'], 2]);
  });

  it('events follow the value, and end with the record', () => {
    const heard = [];
    class Row extends attributes({ bus: type(Messenger).events({ ping: 'onPing' }) }) {
      onPing(value) {
        heard.push(value);
      }
    }
    const row = new Row();
    const [first, second] = [row.bus, new Messenger()];
    first.trigger('ping', 1);
    row.bus = second;
    first.trigger('ping', 2);
    second.trigger('ping', 3);
    row.dispose();
    second.trigger('ping', 4);
    expect(heard).toEqual([1, 3]);
  });

  it('changeEvents(false) keeps nested changes quiet, but not a replacement or validation', () => {
    const Named = attributes({ name: type('x').required });
    const record = make({ part: type(Named).changeEvents(false) });
    const events = eventsOf(record);
    expect(record.isValid()).toBe(true);
    record.part.name = '';
    record.set({ part: { name: null } });
    expect(events).toEqual([]);
    expect(record.isValid()).toBe(false);
    record.part = new Named();
    expect(events).toEqual(['change:part', 'change']);
    expect(logs).toEqual([]);
  });
});
