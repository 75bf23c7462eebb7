const { attributes, type } = require('ti-anneal');
const { Tag, captureLogs } = require('./support');

captureLogs();

const Row = attributes({
  text: String,
  number: Number,
  flag: Boolean,
  date: type(Date).value(null),
});

/** The same input through the constructor, a property and set(). */
function rowsWith(name, input) {
  const assigned = new Row();
  assigned[name] = input;
  return [new Row({ [name]: input }), assigned, new Row().set(name, input)];
}

const NOON = Date.UTC(2025, 2, 4, 12, 30, 15);

describe('spellings that are read', () => {
  it.each([
    ['number', '42', 42],
    ['number', ' -1.5 ', -1.5],
    ['number', '1e3', 1000],
    ['number', '.5', 0.5],
    ['number', true, 1],
    ['number', '', null],
    ['flag', 'false', false],
    ['flag', '0', false],
    ['flag', 0, false],
    ['flag', 'TRUE', true],
    ['flag', 1, true],
    ['flag', '1', true],
    ['text', 42, '42'],
    ['text', false, 'false'],
    ['text', null, null],
    ['number', null, null],
    ['flag', null, null],
    ['date', null, null],
    ['date', '', null],
  ])('%s from %j', (name, input, expected) => {
    for (const row of rowsWith(name, input)) {
      expect(row[name]).toEqual(expected);
      expect(row.isValid()).toBe(true);
    }
  });

  it.each([
    ['2025-03-04T12:30:15Z', NOON],
    ['2025-03-04T12:30:15', NOON],
    ['2025-03-04 12:30:15', NOON],
    ['2025-03-04T14:30:15+02:00', NOON],
    ['2025-03-04 07:00:15-0530', NOON],
    ['2025-03-04 13:30:15+01', NOON],
    ['2025-03-04 12:30:15 UTC', NOON],
    ['2025-03-04T12:30:15.5Z', NOON + 500],
    ['2025-03-04T12:30:15.123456Z', NOON + 123],
    ['2025-03-04T12:30', NOON - 15000],
    ['2025-03-04', Date.UTC(2025, 2, 4)],
    ['2024-02-29', Date.UTC(2024, 1, 29)],
    ['0099-01-01', -59042995200000],
    [NOON, NOON],
    [String(NOON), NOON],
    [0, 0],
    [`/Date(${NOON})/`, NOON],
    [`/Date(${NOON}+0200)/`, NOON],
    ['/Date(-1000)/', -1000],
  ])('date from %j', (input, expected) => {
    for (const row of rowsWith('date', input)) {
      expect(+row.date).toEqual(expected);
      expect(row.isValid()).toBe(true);
    }
  });

  it('sees no change in another spelling of the same value', () => {
    const row = new Row({ id: 1, number: 42, flag: false, date: NOON });
    expect(
      row.set({ id: '1', number: '42', flag: '0', date: '2025-03-04 12:30:15' }).hasChanged(),
    ).toBe(false);
  });

  it('takes 1 and "1" for one id', () => {
    const tags = new Tag.Collection([{ id: 1 }, { id: '1' }, { id: '2' }]);
    expect(tags.length).toBe(2);
    expect(tags.get('1').id).toBe(1);
    expect(tags.get(2).id).toBe('2');
    expect(tags.findWhere({ id: 2 }).id).toBe('2');
  });
});

describe('what cannot be read for certain', () => {
  const UNREADABLE = [
    ['number', '1,5'],
    ['number', '12px'],
    ['number', '0x10'],
    ['number', 'Infinity'],
    ['number', '9007199254740993'],
    ['flag', 'maybe'],
    ['flag', 2],
    ['date', '03/04/2025'],
    ['date', '2025-02-30'],
    ['date', '2025-13-01'],
    ['date', '2025-03-04T25:00'],
    ['date', '20250304'],
    ['date', '1741091415'],
    ['date', 'soon'],
    ['date', true],
  ];

  it.each(UNREADABLE)(
    '%s from %j is an error that names both, and no plausible value',
    (name, input) => {
      for (const row of rowsWith(name, input)) {
        expect(row.getValidationError(name)).toContain(
          `${name}: cannot read ${JSON.stringify(input)}`,
        );
        expect(row[name] === null || Number.isNaN(+row[name])).toBe(true);
      }
    },
  );

  it.each([
    ['text', { a: 1 }],
    ['number', [1]],
    ['flag', []],
    ['number', NaN],
    ['date', new Date(NaN)],
  ])('%s from %j is an error', (name, input) => {
    for (const row of rowsWith(name, input)) expect(row.isValid(name)).toBe(false);
  });

  it('is kept in toJSON and in clones, until a readable value replaces it', () => {
    const row = new Row({ number: '1,5' });
    expect(row.toJSON().number).toBe('1,5');
    expect(row.clone().toJSON().number).toBe('1,5');
    expect(row.clone().isValid()).toBe(false);
    row.number = 1.5;
    expect(row.toJSON().number).toBe(1.5);
    expect(row.isValid()).toBe(true);
  });
});
