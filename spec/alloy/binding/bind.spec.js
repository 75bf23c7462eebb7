const { BACKBONES, bookData, item, loadBackbone, TARGETS, useScreen } = require('./harness');

const running = useScreen('android');
let app, $, Book, kit;
beforeEach(() => {
  ({ app, $, Book, kit } = running);
});

describe('bind', () => {
  const properties = { text: 'title', color: ({ isRead }) => (isRead ? 'gray' : 'black') };

  it('sets the properties at once, and then once for each transaction', async () => {
    const book = new Book({ title: 'Emma' });
    $.bind($.label, book, properties);
    expect($.label.text).toBe('Emma');
    expect($.label.color).toBe('black');
    const { byName } = await app.measure(() =>
      book.transaction(() => {
        book.title = 'Persuasion';
        book.isRead = true;
      }),
    );
    expect(byName).toEqual({ 'Ti.UI.Label.applyProperties': 1 });
    expect($.label.text).toBe('Persuasion');
    expect($.label.color).toBe('gray');
  });

  it('writes only the properties that differ', async () => {
    const book = new Book();
    const applyProperties = jest.fn();
    $.bind({ applyProperties }, book, { ...properties, font: () => ({ fontSize: 12 }) });
    applyProperties.mockClear();
    book.year = 1815;
    book.title = 'Emma';
    expect(applyProperties.mock.calls).toEqual([[{ text: 'Emma' }]]);
  });

  it('reads getters, nested records and the keys of an open record', () => {
    class Loan extends kit.attributes({ book: Book }) {
      get caption() {
        return `Lent: ${this.book.title}`;
      }
    }
    const loan = new Loan();
    const open = new kit.Record();
    $.bind($.label, loan, { text: 'caption' });
    $.bind($.field, open, { hintText: 'hint' });
    loan.book.title = 'Emma';
    open.set({ hint: 'Title' });
    expect($.label.text).toBe('Lent: Emma');
    expect($.field.hintText).toBe('Title');
  });

  it('follows a collection, with one call for a bulk change', async () => {
    const books = new Book.Collection();
    $.bind($.label, books, { text: 'length', visible: ({ length }) => length > 0 });
    expect(await app.measure(() => books.add(bookData(100)))).toMatchObject({ calls: 1 });
    expect($.label.text).toBe(100);
    expect($.label.visible).toBe(true);
  });

  it('follows any object that triggers change, until it is disposed', () => {
    const state = Object.assign({ status: 'loading' }, kit.Events);
    const binding = $.bind($.label, state, { text: 'status' });
    Object.assign(state, { status: 'ready' }).trigger('change');
    binding.dispose();
    Object.assign(state, { status: 'late' }).trigger('change');
    expect($.label.text).toBe('ready');
  });

  it('follows the state of shared resources', async () => {
    const { memoryIO, ResourceCollection, resources } = app.require('ti-anneal/io');
    class Todos extends ResourceCollection {}
    Todos.prototype.url = '/todos';
    Todos.endpoint = memoryIO([{ id: 1 }]);
    resources.register({ todos: Todos });
    const state = $.useResources({ todos: {} });
    $.bind($.label, state, { visible: 'isLoading', text: ({ todos }) => todos.length });
    expect($.label.visible).toBe(true);
    expect($.label.text).toBe(0);
    await app.until(() => state.hasLoaded);
    expect($.label.visible).toBe(false);
    expect($.label.text).toBe(1);
  });

  it('tries a write again after the view refused it', () => {
    const book = new Book();
    const applyProperties = jest.fn();
    $.bind({ applyProperties }, book, { text: 'title', top: 'year' });
    applyProperties.mockImplementationOnce(() => {
      throw new Error('refused');
    });
    expect(() => {
      book.title = 'Emma';
    }).toThrow('refused');
    book.year = 1;
    expect(applyProperties).toHaveBeenLastCalledWith({ text: 'Emma', top: 1 });
  });

  it("is still Backbone's other name for on", () => {
    const handler = jest.fn();
    $.bind('one', handler).bind({ two: handler }, {}).trigger('one two');
    expect(handler).toHaveBeenCalledTimes(2);
  });

  it('names what is wrong with its arguments', () => {
    const book = new Book();
    expect(() => $.bind($.misspelt, book, properties)).toThrow(
      'bind needs a view, but got undefined.',
    );
    expect(() => $.bind($.label, book.toJSON(), properties)).toThrow(
      'bind needs a record or a collection, but got an instance of Object.',
    );
    expect(() => $.bind($.label, book)).toThrow(
      'bind needs an object of properties, but got undefined.',
    );
    expect(() => $.bind($.label, book, { top: 4 })).toThrow(
      `needs an attribute's name or a function for "top", but got 4.`,
    );
    expect(() => $.bind($.label, book, { text: 'titel' })).toThrow(
      /there is no attribute "titel"\. The record has .*title, year, isRead/,
    );
  });
});

describe('bindInput', () => {
  it('goes both ways, and writes nothing back to the side that changed', async () => {
    const book = new Book({ title: 'Emma' });
    const onChange = jest.fn();
    book.on('change', onChange);
    $.bindInput($.field, book, 'title');
    expect($.field.value).toBe('Emma');
    expect(await app.measure(() => app.type($.field, 'Persuasion'))).toMatchObject({ calls: 0 });
    expect(book.title).toBe('Persuasion');
    book.title = 'Sanditon';
    await app.emit($.field, 'change', { value: 'Sanditon' });
    expect($.field.value).toBe('Sanditon');
    expect(onChange).toHaveBeenCalledTimes(2);
  });

  it('ignores the late echo of an earlier write, and of text that parses to another value', async () => {
    const book = new Book({ year: 1 });
    $.bindInput($.field, book, 'year', { format: (year) => year.toFixed(0) });
    book.year = 2.4;
    await app.emit($.field, 'change', { value: '1' });
    await app.emit($.field, 'change', { value: '2' });
    expect(book.year).toBe(2.4);
    expect($.field.value).toBe('2');
  });

  it("ignores a Slider's echo, whose value is rounded to its steps", async () => {
    const book = new Book({ year: 0.1 });
    $.bindInput($.slider, book, 'year');
    $.slider.value = Math.fround(0.1);
    await app.emit($.slider, 'change', { value: $.slider.value, isTrusted: false });
    expect(book.year).toBe(0.1);
    await app.type($.slider, 0.5);
    expect(book.year).toBe(0.5);
  });

  it('leaves a number as it is typed, whatever else changes', async () => {
    const book = new Book();
    $.bindInput($.field, book, 'year');
    for (const [text, year] of [
      ['1.', 1],
      ['1.50', 1.5],
      ['', null],
    ]) {
      await app.type($.field, text);
      book.isRead = !book.isRead;
      expect($.field.value).toEqual(text);
      expect(book.year).toEqual(year);
    }
  });

  it('keeps text that cannot be read, also after blur, and lets bind show the error', async () => {
    const book = new Book();
    $.bindInput($.field, book, 'year', { format: (year) => year.toFixed(0) });
    $.bind($.label, book, { text: () => book.getValidationError('year') ?? '' });
    await app.type($.field, '18l5');
    await app.emit($.field, 'blur');
    expect($.field.value).toBe('18l5');
    expect($.label.text).toBe('year: cannot read "18l5" as a number');
    await app.type($.field, '1815');
    expect($.label.text).toBe('');
  });

  it("shows a set hook's correction in a text input when it loses focus", async () => {
    const { attributes, type } = kit;
    const Form = attributes({
      code: type(String).set((code) => code.toUpperCase()),
      age: type(Number).set((age) => Math.min(age, 120)),
    });
    const form = new Form();
    $.bindInput($.field, form, 'code');
    $.bindInput($.area, form, 'age');
    await app.type($.field, 'ab');
    await app.type($.area, '150');
    expect(form.code).toBe('AB');
    expect(form.age).toBe(120);
    expect($.area.value).toBe('150');
    await app.emit($.field, 'blur');
    await app.emit($.area, 'blur');
    expect($.field.value).toBe('AB');
    expect($.area.value).toBe('120');
  });

  it('puts a Switch back at once when a set hook refuses', async () => {
    const form = new (kit.attributes({
      isOn: kit.type(Boolean).set((isOn) => (isOn ? undefined : isOn)),
    }))();
    $.bindInput($.toggle, form, 'isOn');
    await app.tap($.toggle);
    expect(form.isOn).toBe(false);
    expect($.toggle.value).toBe(false);
  });

  it('converts with format and parse, and formats again on blur', async () => {
    const book = new Book({ year: 250 });
    $.bindInput($.field, book, 'year', {
      format: (cents) => (cents / 100).toFixed(2),
      parse: (text) => Math.round(text * 100),
    });
    expect($.field.value).toBe('2.50');
    await app.type($.field, '3.1');
    expect(book.year).toBe(310);
    expect($.field.value).toBe('3.1');
    await app.emit($.field, 'blur');
    expect($.field.value).toBe('3.10');
  });

  it('shows null as empty or off, without asking format', () => {
    const book = new Book({ year: 5, isRead: true });
    $.bindInput($.field, book, 'year', { format: (year) => year.toFixed(1) });
    $.bindInput($.toggle, book, 'isRead');
    $.bindInput($.slider, book, 'year');
    book.set({ year: null, isRead: null });
    expect($.field.value).toBe('');
    expect($.toggle.value).toBe(false);
    expect($.slider.value).toBe(5);
  });

  it('edits a date with a Picker, and as text that stays as typed', async () => {
    const loan = new (kit.attributes({ due: Date }))({ due: '2024-01-02' });
    $.bindInput($.day, loan, 'due');
    $.bindInput($.field, loan, 'due');
    await app.type($.day, new Date('2024-03-04'));
    expect($.field.value).toBe('2024-03-04T00:00:00.000Z');
    await app.type($.field, '2024-05-06');
    await app.type($.field, '2024-05-06 1');
    expect($.day.value.toJSON()).toBe('2024-05-06T00:00:00.000Z');
    await app.type($.field, '2024-05-07');
    await app.emit($.field, 'blur');
    expect($.field.value).toBe('2024-05-07');
    expect($.day.value.toJSON()).toBe('2024-05-07T00:00:00.000Z');
  });

  it('ends in both directions when it is disposed', async () => {
    const book = new Book({ title: 'Emma' });
    $.bindInput($.field, book, 'title').dispose();
    await app.type($.field, 'typed');
    expect(book.title).toBe('Emma');
    book.title = 'assigned';
    expect($.field.value).toBe('typed');
  });

  it('names what is wrong with its arguments', () => {
    const book = new Book();
    expect(() => $.bindInput($.misspelt, book, 'title')).toThrow(
      'bindInput needs a view, but got undefined.',
    );
    expect(() => $.bindInput(app.Ti.UI.createPicker(), book, 'title')).toThrow(
      'a Picker of rows has no value',
    );
    expect(() => $.bindInput($.field, new Book.Collection(), 'title')).toThrow(
      'bindInput needs a record',
    );
    expect(() => $.bindInput($.field, book, 'titel')).toThrow('there is no attribute "titel"');
    expect(() => $.bindInput($.field, book, 'cid')).toThrow(
      'needs a declared attribute to write to, but got "cid".',
    );
    expect(() => $.bindInput($.field, book, 'year', { parse: 'int' })).toThrow(
      '"parse" must be of type function, but got "int".',
    );
    expect(() => $.bindInput($.field, book, 'year', Number)).toThrow(
      'needs an object of options, but got a function.',
    );
  });

  it('takes a record that has an attribute named models', async () => {
    const make = new (kit.attributes({ name: '', models: [] }))();
    $.bindInput($.field, make, 'name');
    $.bind($.label, make, { text: 'name' });
    await app.type($.field, 'Volvo');
    expect($.label.text).toBe('Volvo');
  });
});

describe.each(BACKBONES)('the data of Backbone %s', (version) => {
  let books;
  beforeEach(() => {
    const Backbone = loadBackbone(app, version);
    expect(Backbone.VERSION).toBe(version);
    books = new Backbone.Collection(bookData(100));
  });

  it('works with bind and bindInput', async () => {
    const book = books.at(0);
    $.bind($.label, book, { text: 'title', top: 'year' });
    $.bind($.slider, books, { max: 'length' });
    $.bindInput($.field, book, 'year', { parse: Number });
    const { byName } = await app.measure(() => book.set({ title: 'Emma', year: 1815 }));
    expect(byName).toEqual({ 'Ti.UI.Label.applyProperties': 1, 'Ti.UI.TextField.value=': 1 });
    await app.type($.field, '1816');
    books.pop();
    expect(book.get('year')).toBe(1816);
    expect($.label.text).toBe('Emma');
    expect($.label.top).toBe(1816);
    expect($.slider.max).toBe(99);
  });

  it('sends one item for one edit, and none for a reset to the same data', async () => {
    $.bindList($.section, books, item);
    expect(await app.measure(() => books.reset(bookData(100)))).toMatchObject({ calls: 0 });
    expect(await app.measure(() => books.at(50).set({ title: 'edited' }))).toMatchObject({
      calls: 1,
      items: 1,
    });
  });

  it('ALOY-1684: reorders a list on sort', async () => {
    $.bindList($.section, books, item);
    books.comparator = (book) => -book.id;
    await app.measure(() => books.sort());
    expect(TARGETS.ListSection.read($.section)).toEqual(
      bookData(100)
        .map(({ title }) => title)
        .reverse(),
    );
  });

  it("redraws what differs on trigger('change')", async () => {
    $.bindList($.section, books, item);
    books.at(1).attributes.title = 'poked';
    expect(await app.measure(() => books.trigger('change'))).toMatchObject({ calls: 1, items: 1 });
  });
});
