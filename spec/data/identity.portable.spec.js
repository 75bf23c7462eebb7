const { attributes, Record, shared, type } = require('ti-anneal');
const { captureLogs, eventsOf } = require('./support');

const logs = captureLogs();
const codes = () => logs.map(({ code }) => code);
const PARSE = { parse: true };

class User extends attributes({ name: '', admin: false }) {}
class Line extends attributes({ text: '' }) {}
class Order extends attributes({ owner: User, lines: Line.Collection, tags: Array }) {}

describe('a nested record', () => {
  const ADMIN = { id: 7, name: 'a', admin: true };

  it.each([[8], [0], [null]])('is replaced by data with the id %j', (id) => {
    const order = new Order({ owner: ADMIN });
    const before = order.owner;
    const events = eventsOf(order);
    order.set({ owner: { id, name: 'b' } }, PARSE);
    expect(order.owner.toJSON()).toEqual({ id, name: 'b', admin: false });
    expect(before.toJSON()).toEqual(ADMIN);
    expect(before.getOwner()).toBe(undefined);
    expect(events).toEqual(['change:owner', 'change']);
  });

  it.each([
    ['the same id', ADMIN, { id: '7', name: 'b' }],
    ['no id', ADMIN, { name: 'b' }],
    ['its first id', { admin: true }, { id: 8, name: 'b' }],
  ])('is updated in place by data with %s', (_, owner, data) => {
    const order = new Order({ owner });
    const before = order.owner;
    order.owner = data;
    expect(order.owner).toBe(before);
    expect(before.name).toBe('b');
    expect(before.admin).toBe(true);
  });

  it('stays if the write fails', () => {
    const order = new Order({ owner: ADMIN });
    const before = order.owner;
    expect(() => order.set({ owner: { id: 8 }, tags: 'none' })).toThrow('expected a list');
    expect(order.owner).toBe(before);
    expect(before.getOwner()).toBe(order);
  });

  it('goes by the id that parse gives, even if parse changes its input', () => {
    class Account extends User {
      static get idAttribute() {
        return 'key';
      }

      parse(json) {
        json.key = json.pk;
        delete json.pk;
        return json;
      }
    }
    const order = new (attributes({ owner: Account }))({ owner: { key: 7, admin: true } });
    expect(order.set({ owner: { pk: 7 } }, PARSE).owner.admin).toBe(true);
    order.set({ owner: { pk: 8 } }, PARSE);
    expect(order.owner.toJSON()).toEqual({ key: 8, name: '', admin: false });
  });

  it("does not turn someone else's record into another", () => {
    const admin = new User(ADMIN);
    const session = new (attributes({ user: shared(User) }))({ user: admin });
    session.user = { id: 8 };
    expect(session.user.admin).toBe(false);
    expect(admin.id).toBe(7);
  });

  it('is replaced by a fetch, and saved without the values of the old one', async () => {
    const sent = [];
    const Stored = attributes({}, Order).define({
      endpoint: {
        read: async () => ({ id: 1, owner: { id: 8, name: 'b' } }),
        update: async (id, json) => void sent.push(json.owner),
      },
    });
    const order = new Stored({ id: 1, owner: ADMIN });
    await order.fetch();
    await order.save();
    expect(sent).toEqual([{ id: 8, name: 'b', admin: false }]);
  });

  it('is replaced inside the members of a list too', () => {
    const orders = new Order.Collection([{ id: 1, owner: ADMIN }]);
    orders.set([{ id: 1, owner: { id: 8 } }], PARSE);
    expect(orders.get(1).owner.admin).toBe(false);
  });
});

describe('items with one id', () => {
  const twins = () => [
    { id: 0, text: 'a' },
    { id: '0', text: 'b' },
  ];
  const WRITES = {
    'the constructor': () => new Line.Collection(twins()),
    'nested data': () => new Order({ lines: twins() }, PARSE),
    'a nested update': () => new Order({ lines: [{ id: 0 }] }).set({ lines: twins() }),
    reset: () => new Line.Collection().reset(twins()),
    set: () => new Line.Collection().set(twins()),
    'set that keeps members': () => new Line.Collection().set(twins(), { remove: false }),
    add: () => new Line.Collection().add(twins()),
    'a list of records': () => new Line.Collection(twins().map((twin) => new Line(twin))),
  };

  it.each(Object.keys(WRITES))('are reported by %s', (name) => {
    WRITES[name]();
    expect(codes()).toEqual(['duplicate-id']);
    expect(logs[0].message).toContain('the id "0"');
  });

  it('are not items that match members, or one record twice', () => {
    const line = new Line({ id: 3 });
    const lines = new Line.Collection([{ id: 1 }, { id: 2 }, line, line]);
    lines.add([{ id: 1 }, { id: 2 }]);
    lines.set([{ id: 2 }, { id: 1 }, {}, {}]);
    expect(codes()).toEqual([]);
  });
});

describe('ids that look alike as text', () => {
  class Key {
    constructor(json) {
      this.json = json;
    }

    toJSON() {
      return this.json;
    }
  }

  it.each([
    ['dates in one second', Date, '2024-03-05T10:30:00.001Z', '2024-03-05T10:30:00.002Z'],
    ['lists', Array, ['a,b', 'c'], ['a', 'b,c']],
    ['objects of a class', Key, 'a', 'b'],
    ['objects where text was declared', String, { $oid: 'a' }, { $oid: 'b' }],
    ['integers too long for a number', Number, '9007199254740993', '9007199254740995'],
  ])('%s stay apart, and are found again', (_, Type, first, second) => {
    const Row = attributes({ id: Type, text: '' });
    const rows = new Row.Collection([{ id: first }, { id: second }]);
    const before = rows.at(1);
    rows.set([{ id: first }, { id: second, text: 'edited' }]);
    expect(rows.pluck('text')).toEqual(['', 'edited']);
    expect(rows.at(1)).toBe(before);
    expect(codes()).toEqual([]);
  });

  it("go by what the id's parse hook gives", () => {
    const Row = attributes({ id: type(Number).parse((id) => id + 1), text: '' });
    const rows = new Row.Collection([{ id: 0 }, { id: 1 }], PARSE);
    rows.set([{ id: 1, text: 'edited' }], { parse: true, remove: false });
    expect(rows.toJSON()).toEqual([
      { id: 1, text: '' },
      { id: 2, text: 'edited' },
    ]);
  });

  it('do not make get() fail on an object that is no id', () => {
    const view = new (class View {})();
    view.parent = view;
    expect(new Record.Collection([{ id: 1 }, { id: '' }]).get(view)).toBe(undefined);
  });
});

describe('a parse that unwraps an envelope', () => {
  const classWith = (parse) => attributes({ text: '' }).define({ parse });
  const unwrap = (json) => json.data;

  it('on both the record and the collection is an error, and the members stay', () => {
    const rows = new (classWith(unwrap).Collection.define({ parse: unwrap }))([{ id: 1 }]);
    const reply = { data: [{ id: 1, text: 'a' }] };
    expect(() => rows.set(reply, PARSE)).toThrow('[0]: parse() returned undefined');
    expect(() => rows.reset(reply, PARSE)).toThrow('parse()');
    expect(rows.pluck('id')).toEqual([1]);
  });

  it('is an error on nested data that has none', () => {
    const Outer = attributes({ inner: classWith(unwrap) });
    expect(() => new Outer({ inner: { text: 'a' } }, PARSE)).toThrow('.inner: parse()');
  });

  it('does not empty a collection whose data has none', () => {
    const rows = new (classWith(unwrap).Collection.define({ parse: unwrap }))([{ id: 1 }]);
    expect(() => rows.set({ error: 'Denied' }, PARSE)).toThrow('parse() returned undefined');
    expect(rows.length).toBe(1);
    expect(rows.set({ data: null }, PARSE).length).toBe(0);
  });

  it('is reported if it makes a blank record, or updates nothing', () => {
    new (classWith((json) => ({ ...json.data })).Collection)([{ id: 1 }, { id: 2 }], PARSE);
    new (classWith(unwrap))().set({ text: 'a' }, PARSE);
    expect(codes()).toEqual(['empty-parse', 'empty-parse']);
  });

  it('may find nothing in nothing, or say with null that there is no update', () => {
    new (classWith(unwrap))({}, PARSE);
    new (classWith(() => null))().set({ ok: true }, PARSE);
    expect(codes()).toEqual([]);
  });

  it('may change its input when the item is merged', () => {
    const Row = classWith((json) => {
      json.text = json.label;
      delete json.label;
      return json;
    });
    const rows = new Row.Collection([{ id: 1 }]).set([{ id: 1, label: 'a' }], PARSE);
    expect(rows.get(1).text).toBe('a');
  });
});
