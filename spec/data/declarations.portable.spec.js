// A declaration or an option is honoured, or else reported.
const { attributes, Collection, memberOf, Record, subsetOf, type } = require('ti-anneal');
const { Book, Tag, captureLogs } = require('./support');

const logs = captureLogs();
const codes = () => logs.map(({ code }) => code);
const PARSE = { parse: true };

describe('the default of a class of the app', () => {
  class Money {
    constructor(input) {
      this.input = input;
    }
  }

  it.each([['0.00'], [5], [false], [[1, 2]], [new Date(0)]])('is built from %j', (value) => {
    const { price } = new (attributes({ price: type(Money).value(value) }))();
    expect(typeof price.input).toBe(typeof value);
    expect(price.input).toEqual(value);
  });

  it('works if it is a built-in object that has no JSON', () => {
    const Row = attributes({ pattern: /a/, bytes: new Uint8Array([1, 2]) });
    const row = new Row().clone();
    row.bytes[0] = 9;
    expect(row.pattern.test('a')).toBe(true);
    expect([...new Row().bytes]).toEqual([1, 2]);
  });
});

describe('a parse hook', () => {
  const orNone = (tags) => tags ?? [];

  it('gets null if it asks for it', () => {
    const Row = attributes({ tags: type(['new']).parse(orNone, { null: true }) });
    expect(new Row({ tags: null }, PARSE).tags).toEqual([]);
    expect(new Row().set({ tags: null }, PARSE).tags).toEqual([]);
    expect(new Row({}, PARSE).tags).toEqual(['new']);
    expect(new Row({ tags: null }).tags).toBe(null);
  });

  it('does not get null otherwise', () => {
    const Row = attributes({ tags: type([]).parse((text) => text.split(',')) });
    expect(new Row({ tags: null }, PARSE).tags).toBe(null);
  });
});

describe('an attribute that a subclass declares again', () => {
  function callsWith(redeclare) {
    const calls = [];
    const spec = type('').watcher(() => calls.push('base'));
    const Base = attributes({ title: spec.required });
    const record = new (attributes({ title: redeclare(spec, calls) }, Base))();
    record.title = 'Emma';
    return calls;
  }

  it("runs its own watchers, and then the base's", () => {
    const own = (spec, calls) => type('').watcher(() => calls.push('own'));
    expect(callsWith(own)).toEqual(['own', 'base']);
    expect(callsWith(() => 'Untitled')).toEqual(['base']);
  });

  it('runs a watcher that both have only once', () => {
    expect(callsWith((spec) => spec.value('Untitled'))).toEqual(['base']);
  });
});

describe('a declaration that has no effect', () => {
  const DECLARATIONS = {
    'value(undefined)': () => type(String).value(undefined),
    'a function given to value()': () => type(Date).value(() => new Date()),
    'events()': () => type('').events({ change() {} }),
    'changeEvents(true)': () => memberOf('~tags').changeEvents(true),
  };

  it.each(Object.keys(DECLARATIONS))('%s is reported', (name) => {
    attributes({ value: DECLARATIONS[name]() });
    expect(codes()).toEqual(['ignored-declaration']);
    expect(logs[0].message).toContain(name);
  });

  it.each(['endpoint', 'itemEvents', 'model'])(
    "a collection's %s that is not static is reported",
    async (name) => {
      await null;
      logs.splice(0);
      class Tags extends Collection {}
      Tags.prototype[name] = Tag;
      new Tags();
      new Tags();
      await null;
      expect(codes()).toEqual(['ignored-member']);
      expect(logs[0].message).toContain(`Tags: "${name}"`);
    },
  );
});

it('itemEvents drops an inherited handler with false', () => {
  class Loud extends Tag.Collection {}
  class Quiet extends Loud {}
  Loud.itemEvents = { 'ping pong': true };
  Quiet.itemEvents = { ping: false };
  const heard = [];
  const tags = new Quiet([{}]).on('all', (name) => heard.push(name));
  tags.at(0).trigger('ping').trigger('pong');
  expect(heard).toEqual(['pong']);
});

it('subsetOf takes the class of the subset', () => {
  class Picks extends Tag.Collection {}
  Picks.comparator = 'label';
  const tags = new Tag.Collection([
    { id: 1, label: 'b' },
    { id: 2, label: 'a' },
  ]);
  const { picks } = new (attributes({ picks: subsetOf(tags, Picks) }))({ picks: [1, 2] });
  expect(picks).toBeInstanceOf(Picks);
  expect(picks.pluck('label')).toEqual(['a', 'b']);
  expect(() => subsetOf(tags, Tag)).toThrow('needs a collection class');
});

describe('a comparator', () => {
  class Novel extends Book {
    get label() {
      return this.title;
    }

    describe() {}
  }
  const items = () => [{ title: 'b' }, { title: 'a' }];

  it.each([
    [Novel, 'titel'],
    [Novel, '-title'],
    [Novel, 'describe'],
    [Record, 'titel'],
  ])('that names nothing to sort by is reported once (%#)', (model, comparator) => {
    new Collection(items(), { model, comparator }).sort();
    expect(codes()).toEqual(['unknown-comparator']);
    expect(logs[0].message).toContain(`"${comparator}"`);
  });

  it('may name a getter, or a key that only some open records have', () => {
    const novels = new Collection(items(), { model: Novel, comparator: 'label' });
    expect(novels.pluck('title')).toEqual(['a', 'b']);
    new Collection([{}], { comparator: 'title' }).add(items());
    expect(codes()).toEqual([]);
  });

  it('of another type is an error', () => {
    expect(() => new Novel.Collection(items(), { comparator: ['title'] })).toThrow(
      'as the comparator, but got a list',
    );
  });
});

describe("Backbone's options", () => {
  it.each([[{ add: true }], [{ at: 0 }]])('set() with %j says how to keep members', (options) => {
    new Tag.Collection([{ id: 1 }]).set([{ id: 2 }], options);
    expect(codes()).toEqual(['ignored-option']);
    expect(logs[0].message).toContain('remove: false');
  });

  it('fetch({ add: true }) does too', async () => {
    class Tags extends Tag.Collection {}
    Tags.endpoint = { list: async () => [{ id: 2 }] };
    await new Tags([{ id: 1 }]).fetch({ add: true });
    expect(codes()).toEqual(['ignored-option']);
  });

  it('are not reported where they do what was meant', () => {
    const books = new Book.Collection([{ id: 1 }]);
    books.set([{ id: 2 }], { add: true, at: 0, remove: false });
    books.add({ id: 1, tags: [{}] }, { at: 0, merge: true });
    books.at(0).set({ year: 1815 }, { validate: true });
    expect(codes()).toEqual([]);
  });

  it('{ validate: true } is reported when it lets bad data in', () => {
    new Book().set({ year: 'soon' }, { validate: true });
    expect(codes()).toEqual(['ignored-option']);
  });
});
