const { attributes, type } = require('ti-anneal');
const { fail } = require('./support');

const checked = [];
const isPositive = function (value) {
  checked.push(this.id);
  return value > 0;
};

class Line extends attributes({
  item: type('tea').required,
  count: type(1).check(isPositive, 'Order at least one'),
}) {
  validate() {
    return this.count > 99 && 'Too many';
  }
}
class Lines extends Line.Collection {
  validate() {
    return this.isEmpty() && 'Empty';
  }
}
class Order extends attributes({ lines: Lines, gift: Line }) {}

const orderOf = (length) =>
  new Order({ gift: { id: 'gift' }, lines: Array.from({ length }, (_, id) => ({ id })) });

beforeEach(() => void checked.splice(0));

describe('validation', () => {
  it('gives null, or the error with nested errors by attribute', () => {
    expect(new Line().validationError).toBe(null);
    expect(new Line().isValid()).toBe(true);
    expect(new Line().getValidationError('count')).toBe(null);
    const line = new Line({ item: '', count: 100 });
    expect(line.validationError).toEqual({ error: 'Too many', nested: { item: 'Required' } });
    expect(line.isValid()).toBe(false);
    expect(line.isValid('item')).toBe(false);
    expect(line.isValid('count')).toBe(true);
    expect(line.isValid('toString')).toBe(true);
    expect(line.getValidationError('item')).toBe('Required');
    expect(line.getValidationError()).toBe('Too many');
  });

  it("stops at an attribute's first failed check, whose message may be left out or computed", () => {
    const no = () => false;
    const record = new (attributes({
      a: type(1).check(no).check(no, 'second'),
      b: type(2).check(no, (value, name) => `${name}=${value}`),
    }))();
    expect(record.validationError.nested).toEqual({ a: 'a is not valid', b: 'b=2' });
  });

  it("keys a collection's errors by cid, and is asked by id", () => {
    const { lines } = orderOf(2);
    lines.get(1).count = 0;
    expect(lines.validationError).toEqual({
      nested: { [lines.get(1).cid]: { nested: { count: 'Order at least one' } } },
    });
    expect(lines.isValid()).toBe(false);
    expect(lines.isValid(0)).toBe(true);
    expect(lines.isValid('1')).toBe(false);
    expect(lines.getValidationError(1)).toBe(lines.get(1).validationError);
    lines.remove(1);
    expect(lines.isValid()).toBe(true);
    lines.reset();
    expect(lines.validationError.error).toBe('Empty');
  });

  it('walks the tree with eachValidationError', () => {
    const order = orderOf(2);
    order.gift.item = '';
    order.lines.get(1).count = 100;
    const seen = [];
    order.eachValidationError((error, key, object) => seen.push([error, key, object.id]));
    expect(seen).toEqual([
      ['Too many', null, 1],
      ['Required', 'item', 'gift'],
    ]);
  });

  it.each([3, 100])(
    'is lazy, and checks only the changed branch again, among %d members',
    (length) => {
      const order = orderOf(length);
      order.lines.get(0).count = 2;
      expect(checked).toEqual([]);
      expect(order.isValid()).toBe(true);
      expect(order.isValid()).toBe(true);
      expect(checked.splice(0).length).toEqual(length + 1);
      order.lines.get(1).count = 0;
      expect(order.isValid()).toBe(false);
      expect(checked.splice(0)).toEqual([1]);
      order.lines.get(1).set({ count: 1 }, { silent: true });
      expect(order.isValid()).toBe(true);
      expect(checked).toEqual([1]);
    },
  );

  it('is up to date inside handlers', () => {
    const order = orderOf(1);
    const seen = [order.isValid()];
    order.lines.at(0).on('change:count', () => seen.push(order.isValid())).count = 0;
    expect(seen).toEqual([true, false]);
  });

  it('of a Refs collection or a subset only asks its own validate', () => {
    const lines = new Lines([{ id: 1, count: 0 }]);
    expect(
      [lines, new Lines.Refs(lines.models), lines.createSubset([1])].map((list) => list.isValid()),
    ).toEqual([false, true, true]);
    expect(
      [new Lines.Refs(), lines.createSubset()].map((list) => list.getValidationError()),
    ).toEqual(['Empty', 'Empty']);
  });

  it('caches nothing when a validator throws', () => {
    const order = orderOf(1);
    order.gift.validate = fail('broken');
    expect(() => order.isValid()).toThrow('broken');
    order.gift.validate = () => 'invalid';
    expect(order.isValid()).toBe(false);
  });
});
