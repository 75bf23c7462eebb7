const { attributes, type } = require('ti-anneal');
const { captureLogs } = require('./support');

const logs = captureLogs();
const PARSE = { parse: true };
const MOMENT = 1700000000000;
const MAY_17 = Date.UTC(1990, 4, 17);

const classWith = (spec) => class Row extends attributes({ value: spec, note: '' }) {};
const storedAs = (format) => classWith(type(Date).storedAs(format));

describe('storedAs', () => {
  it.each([
    ['seconds', 1700000000, MOMENT, 1700000000],
    ['seconds', '1700000000', MOMENT, 1700000000],
    ['seconds', 1700000000.25, MOMENT + 250, 1700000000.25],
    ['seconds', 1700000000.123456, MOMENT + 123, 1700000000.123456],
    ['seconds', 0, 0, 0],
    ['seconds', -86400, -86400000, -86400],
    ['seconds', '2023-11-14T22:13:20.999Z', MOMENT, 1700000000],
    ['seconds', new Date(MOMENT + 999), MOMENT, 1700000000],
    ['milliseconds', MOMENT + 5, MOMENT + 5, MOMENT + 5],
    ['milliseconds', 1700000000, 1700000000, 1700000000],
    ['milliseconds', '86400000', 86400000, 86400000],
    ['milliseconds', new Date(MOMENT + 5), MOMENT + 5, MOMENT + 5],
    ['day', '1990-05-17', MAY_17, '1990-05-17'],
    ['day', '1990-05-17T23:30:00-05:00', MAY_17, '1990-05-17'],
    ['day', new Date(MAY_17), MAY_17, '1990-05-17'],
    ['day', new Date(1990, 4, 17), MAY_17, '1990-05-17'],
    ['day', new Date(1990, 4, 17, 23, 59), MAY_17, '1990-05-17'],
    ['day', '1931-01-02', Date.UTC(1931, 0, 2), '1931-01-02'],
  ])('%s reads %j', (format, input, time, json) => {
    const Row = storedAs(format);
    for (const row of [new Row({ value: input }), new Row().set('value', input)]) {
      expect(+row.value).toBe(time);
      expect(row.toJSON().value).toBe(json);
      expect(row.clone().toJSON().value).toBe(json);
    }
    expect(logs).toEqual([]);
  });

  it.each([
    ['seconds', MOMENT],
    ['seconds', 'soon'],
    ['seconds', true],
    ['milliseconds', MOMENT * 1000],
    ['day', 1700000000],
    ['day', '20240305'],
    ['day', '0000-00-00'],
  ])('%s finds %j invalid, and keeps it', (format, input) => {
    const row = new (storedAs(format))({ value: input });
    expect(row.getValidationError('value')).toContain(`(stored as ${format})`);
    expect(row.toJSON().value).toBe(input);
  });

  it('leaves null alone, and writes the default in the format', () => {
    expect(new (storedAs('day'))({ value: null }).toJSON().value).toBe(null);
    expect(new (storedAs('day'))().toJSON().value).toMatch(/^\d{4}-\d\d-\d\d$/);
    expect(Number.isInteger(new (storedAs('seconds'))().toJSON().value)).toBe(true);
  });

  it('is refused on another type, and with another format', () => {
    expect(() => type(Number).storedAs('seconds')).toThrow('only for type(Date)');
    expect(() => type(Date).storedAs('days')).toThrow('but got "days"');
  });
});

describe('a date that can be read in two ways', () => {
  it.each([[1700000000], [-315619200], [20240305], ['202403051030'], [20240305103000], [1.7e15]])(
    '%j gets one warning, and goes back as it came',
    (input) => {
      const Row = classWith(Date);
      const rows = new Row.Collection([{ value: input }, { value: input }], PARSE);
      expect(logs.map(({ code }) => code)).toEqual(['ambiguous-date']);
      expect(logs[0].message).toMatch(/Row\.value.*storedAs/);
      expect(rows.toJSON()[1].value).toBe(input);
    },
  );

  it.each([[2024], [2460374.5], [31536000]])('%j gets the warning in a reply only', (input) => {
    const Row = classWith(Date);
    new Row({ value: input });
    expect(logs).toEqual([]);
    new Row({ value: input }, PARSE);
    expect(logs.map(({ code }) => code)).toEqual(['ambiguous-date']);
  });

  it.each([[0], [MOMENT], [-MOMENT], [253402300799999], ['1970-01-20'], [new Date(1700000000)]])(
    '%j is not one',
    (input) => {
      new (classWith(Date))({ value: input }, PARSE);
      expect(logs).toEqual([]);
    },
  );
});

describe('a stored value that is more precise than its attribute', () => {
  const PRECISE = [
    ['microseconds', Date, '2024-03-05T10:30:00.123456+01:00'],
    ['a time on a day', type(Date).storedAs('day'), '1990-05-17T10:30:00Z'],
    ['a long decimal', Number, '1234567890123.456789'],
  ];

  it.each(PRECISE)('%s: stays until it is edited', (_, spec, input) => {
    const row = new (classWith(spec))({ value: input }, PARSE);
    row.set({ note: 'edited', value: row.value });
    expect(row.changed).toEqual({ note: 'edited' });
    expect(row.isValid()).toBe(true);
    expect(row.toJSON().value).toBe(input);
    expect(row.clone().toJSON().value).toBe(input);
    row.value = 5;
    expect(row.toJSON().value).not.toBe(input);
  });

  it.each(PRECISE)('%s: replaces a value that reads the same', (_, spec, input) => {
    const row = new (classWith(spec))({ value: input });
    expect(row.toJSON().value).not.toBe(input);
    expect(row.set({ value: input }, PARSE).toJSON().value).toBe(input);
  });

  it('gives way to a Date that was changed in place', () => {
    const row = new (classWith(Date))({ value: '2024-03-05T10:30:00.123456Z' }, PARSE);
    row.value.setUTCFullYear(2025);
    expect(row.toJSON().value).toBe('2025-03-05T10:30:00.123Z');
  });

  it('is respelt where that loses nothing', () => {
    expect(new (classWith(Number))({ value: '19.90' }, PARSE).toJSON().value).toBe(19.9);
    const row = new (classWith(Date))({ value: '2024-03-05T10:30:00.000000Z' }, PARSE);
    expect(row.toJSON().value).toBe('2024-03-05T10:30:00.000Z');
  });
});
