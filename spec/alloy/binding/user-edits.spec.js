// What native code does to bound views by itself: swipes, drags, and its answers to a write.
const { useScreen } = require('./harness');

const EDITABLE = { canEdit: true, canMove: true, editable: true, moveable: true };
const titlesOf = (rows) => Array.from(rows, ({ title }) => title).join('');
const itemTitles = (section) => titlesOf(section.items.map(({ properties }) => properties));
const rowTitles = (table) => titlesOf(table.data.flatMap(({ rows }) => rows));
const toItem = ({ title }) => ({ properties: { title, ...EDITABLE } });

describe.each(['ios', 'android'])('on %s', (platform) => {
  const running = useScreen(platform);
  let app, $, books;
  const booksOf = (titles) => new running.Book.Collection([...titles].map((title) => ({ title })));
  beforeEach(() => {
    ({ app, $ } = running);
    books = booksOf('ABCD');
  });

  function inCode(parent) {
    const section = app.Ti.UI.createListSection();
    const view = app.Ti.UI.createListView({ sections: [section] });
    parent.add(view);
    return { target: section, view, toItem, read: () => itemTitles(section), tap: 'itemclick' };
  }

  const inTable = (toRow) => ({
    target: $.table,
    view: $.table,
    toItem: toRow,
    read: () => rowTitles($.table),
    tap: 'click',
  });

  const KINDS = {
    'a section in the markup': () => ({
      target: $.section,
      view: $.listView,
      toItem,
      read: () => itemTitles($.section),
      tap: 'itemclick',
    }),
    'a section that was made in code': () => inCode($.getView()),
    'a table of data': () => inTable((book) => toItem(book).properties),
    'a table of controllers': () => {
      $.table.applyProperties(EDITABLE);
      return inTable((book, previous) => previous ?? $.createController('row', { book }));
    },
  };

  describe.each(Object.keys(KINDS))('%s', (kind) => {
    let view, list, read, tapped;
    beforeEach(() => {
      const setting = KINDS[kind]();
      ({ view, read } = setting);
      // As a markup handler is, these are there before the binding's own.
      for (const type of ['delete', 'move'])
        view.addEventListener(type, (event) => handlers[type]?.(event));
      view.addEventListener(setting.tap, (event) => (tapped += list.recordFor(event).title));
      list = $.bindList(setting.target, books, setting.toItem);
      handlers = {};
    });
    let handlers;

    /** The rows, and the records that taps on them give, have to be these. */
    async function expectRows(titles) {
      await app.settle();
      expect(read()).toBe(titles);
      tapped = '';
      for (let index = 0; index < titles.length; index++) await app.tapRow(view, index);
      expect(tapped).toBe(titles);
      expect(app.logs).toEqual([]);
    }

    function moveRecord(record, to) {
      const order = books.models.filter((each) => each !== record);
      order.splice(to, 0, record);
      books.set(order);
    }

    test.each([
      [1, 'ACD'],
      [3, 'ABC'],
    ])('loses only the row that is swiped away, %i, and sends nothing', async (index, left) => {
      handlers.delete = (event) => books.remove(list.recordFor(event));
      const { byName } = await app.measure(() => app.swipeRow(view, index));
      expect(Object.keys(byName).filter((name) => !/Listener$/.test(name))).toEqual([]);
      await expectRows(left);
    });

    test('can be swiped empty, and filled again', async () => {
      handlers.delete = (event) => books.remove(books.at(event.itemIndex ?? event.index));
      for (let left = 4; left > 0; left--) await app.swipeRow(view, 0);
      books.add({ title: 'E' });
      await expectRows('E');
    });

    test('survives a handler that flushes, and changes other rows', async () => {
      handlers.delete = (event) => {
        books.remove(list.recordFor(event));
        books.at(0).title = 'X';
        list.flush();
      };
      await app.swipeRow(view, 1);
      await expectRows('XCD');
    });

    test('gets a swiped row back while its record stays', async () => {
      await app.swipeRow(view, 1);
      await expectRows('ABCD');
      books.remove(books.at(1));
      await expectRows('ACD');
    });

    test.each([
      [0, 2, 'BCAD'],
      [3, 1, 'ADBC'],
    ])('keeps a drag from %i to %i that the handler stores, and sends no row', async (...args) => {
      const [from, to, order] = args;
      handlers.move = (event) =>
        moveRecord(list.recordFor(event), event.targetItemIndex ?? event.index);
      expect((await app.measure(() => app.dragRow(view, from, to))).items).toBe(0);
      await expectRows(order);
    });

    test('undoes a drag that no handler stores', async () => {
      await app.dragRow(view, 0, 2);
      await expectRows('ABCD');
    });

    test('tells rows apart that look the same', async () => {
      books.reset([...'ABAC'].map((title, year) => ({ title, year })));
      await app.settle();
      handlers.move = (event) =>
        moveRecord(list.recordFor(event), event.targetItemIndex ?? event.index);
      await app.dragRow(view, 2, 3);
      expect(books.map(({ year }) => year).join('')).toBe('0132');
      await expectRows('ABCA');
    });

    test.each(['delete', 'move'])('takes no harm from a %s that the app fires', async (type) => {
      const place = { itemIndex: 1, index: 1, fromIndex: 0, targetItemIndex: 0 };
      const section = view.sections[0];
      await app.emit(view, type, { ...place, section, targetSection: section });
      await expectRows('ABCD');
    });
  });

  test('disposes the controller of a swiped row only with its record', async () => {
    $.table.editable = true;
    const rows = [];
    $.bindList($.table, books, (book) => {
      rows.push($.createController('row', { book }));
      return rows.at(-1);
    });
    await app.swipeRow($.table, 0);
    $.table.addEventListener('delete', ({ index }) => books.remove(books.at(index)));
    await app.swipeRow($.table, 1);
    expect(rows.map(({ disposed }) => disposed)).toEqual([false, true, false, false]);
  });

  test('follows a drag from one bound section to another', async () => {
    const others = booksOf('XY');
    const list = $.bindList($.section, books, toItem);
    $.bindList($.other, others, toItem);
    await app.dragRow($.listView, 0, 4);
    expect([$.section, $.other].map(itemTitles)).toEqual(['ABCD', 'XY']);
    $.listView.addEventListener('move', (event) => {
      const book = list.recordFor(event);
      books.remove(book);
      others.add(book, { at: event.targetItemIndex });
    });
    await app.dragRow($.listView, 1, 5);
    expect([$.section, $.other].map(itemTitles)).toEqual(['ACD', 'XBY']);
  });

  test('keeps a section right whose ListView it cannot find', async () => {
    const { target, view, read } = inCode(app.Ti.UI.createView());
    $.bindList(target, books, toItem);
    view.addEventListener('delete', ({ itemIndex }) => books.remove(books.at(itemIndex)));
    view.addEventListener('move', () => books.set([...books.models].reverse()));
    await app.swipeRow(view, 0);
    await app.swipeRow(view, 0);
    await app.dragRow(view, 0, 1);
    expect(read()).toBe('DC');
  });

  describe.each([
    ['data', () => (book) => ({ title: book.title })],
    ['controllers', () => (book, previous) => previous ?? $.createController('row', { book })],
  ])('a table of %s that is not shown yet', (_, makeToItem) => {
    test.each([
      ['a removal', () => books.remove(books.at(1)), 'ACD'],
      ['an edit', () => (books.at(2).title = 'X'), 'ABXD'],
      ['an insert', () => books.add({ title: 'X' }, { at: 2 }), 'ABXCD'],
      ['an append', () => books.add({ title: 'X' }), 'ABCDX'],
      ['a new order', () => books.set([...books.models].reverse()), 'DCBA'],
    ])('follows %s', async (_, change, expected) => {
      const table = app.Ti.UI.createTableView();
      const list = $.bindList(table, books, makeToItem());
      change();
      await app.settle();
      expect(rowTitles(table)).toBe(expected);
      const tapped = [];
      table.addEventListener('click', (event) => tapped.push(list.recordFor(event).title));
      $.getView().add(table);
      await app.tapRow(table, 1);
      expect(tapped).toEqual([expected[1]]);
    });
  });

  describe('a bound input', () => {
    test.each(['field', 'area'])('does not store the text that %s cut', async (id) => {
      const book = books.at(0);
      $[id].maxLength = 5;
      $.bindInput($[id], book, 'title');
      book.title = 'Persuasion';
      await app.emit($[id], 'blur');
      $[id].maxLength = 3;
      await app.settle();
      expect(book.title).toBe('Persuasion');
      await app.type($[id], 'Pe');
      await app.type($[id], 'Per');
      expect(book.title).toBe('Per');
    });

    test('nor a text that is cut when the field is first shown', async () => {
      const book = new running.Book({ title: 'Persuasion' });
      const field = app.Ti.UI.createTextField({ maxLength: 5 });
      $.bindInput(field, book, 'title');
      $.getView().add(field);
      await app.settle();
      expect(book.title).toBe('Persuasion');
    });

    test.each([
      ['the time of day', {}],
      ['a date beyond its range', { maxDate: new Date(2023, 5, 1, 9) }],
    ])('keeps %s that a Picker cannot show', async (_, range) => {
      const due = new Date(2024, 0, 2, 15, 30);
      const loan = new (running.kit.attributes({ due: Date }))();
      $.day.applyProperties(range);
      $.bindInput($.day, loan, 'due');
      loan.due = due.getTime();
      await app.settle();
      expect(loan.due.getTime()).toBe(due.getTime());
      await app.type($.day, new Date(2023, 0, 5));
      expect(loan.due.getDate()).toBe(5);
    });

    test('keeps the day that a time Picker cannot show', async () => {
      const due = new Date(2001, 0, 2, 15, 30);
      const loan = new (running.kit.attributes({ due: Date }))();
      $.day.type = app.Ti.UI.PICKER_TYPE_TIME;
      $.bindInput($.day, loan, 'due');
      loan.due = due.getTime();
      await app.settle();
      expect($.day.value.getFullYear() === 2001).toBe(platform === 'ios');
      expect(loan.due.getTime()).toBe(due.getTime());
    });

    test('does not store the answer of a Switch', async () => {
      const setting = new (running.kit.attributes({ level: 0 }))();
      $.bindInput($.toggle, setting, 'level');
      setting.level = 3;
      await app.settle();
      expect([$.toggle.value, setting.level]).toEqual([true, 3]);
    });
  });
});
