const { bookData, item, TARGETS, useScreen } = require('./harness');

const { ListSection, ScrollableView } = TARGETS;

describe.each(['ios', 'android'])('bindList on %s', (platform) => {
  const running = useScreen(platform);
  let app, $, Book, kit;
  beforeEach(() => {
    ({ app, $, Book, kit } = running);
  });

  const makeBooks = (count, options) => new Book.Collection(bookData(count), options);
  const shown = () => ListSection.read($.section);

  describe('what crosses the bridge, for 1,000 rows', () => {
    let books;
    beforeEach(() => {
      books = makeBooks(1000, { comparator: 'year' });
      $.bindList($.section, books, item);
    });

    async function expectTraffic(action, calls, items) {
      expect(await app.measure(action)).toMatchObject({ calls, items });
      expect(shown()).toEqual([...books.pluck('title')]);
    }

    it('fills the list in one call, even from records that are added one by one', async () => {
      await expectTraffic(() => books.reset(), 1, 0);
      await expectTraffic(() => bookData(1000).forEach((data) => books.add(data)), 1, 1000);
    });

    it('ALOY-1328: sends one item for one edit', () =>
      expectTraffic(
        () => {
          books.at(500).title = 'edited';
        },
        1,
        1,
      ));

    it('ALOY-1689: sends one item for one edit of a filtered list', async () => {
      $.bindList($.other, books, item, { filter: ({ year }) => year % 2 === 0 });
      const { byName } = await app.measure(() => {
        books.get(500).title = 'edited';
      });
      expect(byName).toEqual({ 'Ti.UI.ListSection.updateItemAt': 2 });
      expect(ListSection.read($.other).slice(248, 251)).toEqual(['b498', 'edited', 'b502']);
      await expectTraffic(
        () => {
          books.get(501).title = 'filtered out';
        },
        1,
        1,
      );
    });

    it('sends one item for a record that moves, in either direction', async () => {
      await expectTraffic(() => books.get(1).set({ year: 900.5 }).collection.sort(), 2, 1);
      await expectTraffic(() => books.get(1000).set({ year: 0 }).collection.sort(), 2, 1);
    });

    it('sends nothing for the same data, by set or by reset', async () => {
      await expectTraffic(() => books.set(bookData(1000)), 0, 0);
      await expectTraffic(() => books.reset(bookData(1000)), 0, 0);
    });

    it('sends nothing for an edit that does not show, or is undone in time', async () => {
      await expectTraffic(
        () => {
          books.at(3).isRead = true;
        },
        0,
        0,
      );
      await expectTraffic(() => books.at(3).set({ title: 'x' }).set({ title: 'b4' }), 0, 0);
      await expectTraffic(() => books.remove(books.add({ title: 'passing' })), 0, 0);
    });

    it('takes one call for each run of neighbours', async () => {
      await expectTraffic(() => books.remove(books.slice(100, 400)), 1, 0);
      await expectTraffic(() => books.add(bookData(400).slice(100)), 1, 300);
    });

    it('replaces the whole list past 50 calls', async () => {
      const editEveryTenth = (count) => () => {
        for (let index = 0; index < count; index++) books.at(index * 10).title += '!';
      };
      await expectTraffic(editEveryTenth(50), 50, 50);
      await expectTraffic(editEveryTenth(51), 1, 1000);
    });
  });

  it("past the threshold, does not assign a table's row views a second time on Android, which would clone them", async () => {
    const books = makeBooks(3);
    const { toItem, read } = TARGETS['TableView of rows'];
    $.bindList($.table, books, toItem(app), { threshold: 0 });
    const { byName } = await app.measure(() => books.remove([1, 3]));
    expect(read($.table)).toEqual(['b2']);
    expect(byName['Ti.UI.TableView.deleteRow']).toBe(platform === 'android' ? 2 : undefined);
  });

  describe.each(Object.keys(TARGETS))('%s', (kind) => {
    const { id, toItem, read } = TARGETS[kind];

    it('draws at once, and then writes only the rows that changed, on the next tick', async () => {
      const books = makeBooks(5);
      $.bindList($[id], books, toItem(app));
      expect(read($[id])).toEqual(['b1', 'b2', 'b3', 'b4', 'b5']);
      const { items } = await app.measure(() => {
        books.remove(2);
        books.add([{ title: 'x' }, { title: 'y' }], { at: 2 });
        books.add({ title: 'z' });
        expect(read($[id])).toEqual(['b1', 'b2', 'b3', 'b4', 'b5']);
      });
      expect(read($[id])).toEqual(['b1', 'b3', 'x', 'y', 'b4', 'b5', 'z']);
      expect(items).toBe(3);
    });

    it('maps a click to the record that the user saw, while a write is pending and after it', async () => {
      const books = makeBooks(3);
      const list = $.bindList($[id], books, toItem(app));
      const clicked = [];
      const [source, type] = id === 'section' ? [$.listView, 'itemclick'] : [$[id], 'click'];
      $.listenTo(source, type, (event) => clicked.push(list.recordFor(event).title));
      const tapSecond = () => (id === 'pager' ? app.tap($.pager.views[1]) : app.tapRow($[id], 1));
      books.remove(1);
      await tapSecond();
      await tapSecond();
      expect(clicked).toEqual(['b2', 'b3']);
    });

    it('replaces the rows that the list had before', () => {
      $.bindList($[id], makeBooks(2), toItem(app)).dispose();
      expect(read($[id])).toHaveLength(2);
      $.bindList($[id], makeBooks(0), toItem(app));
      expect(read($[id])).toEqual([]);
    });
  });

  describe('recordFor', () => {
    it('knows nothing of another section', async () => {
      const books = makeBooks(4);
      const lists = [
        $.bindList($.section, books, item, { filter: ({ id }) => id <= 2 }),
        $.bindList($.other, books, item, { filter: ({ id }) => id > 2 }),
      ];
      let found;
      $.listenTo($.listView, 'itemclick', (event) => {
        found = lists.map((list) => list.recordFor(event)?.id);
      });
      await app.tap('b4');
      expect(found).toEqual([undefined, 4]);
    });

    it('goes by itemId when the list was written after the tap', async () => {
      const books = makeBooks(3);
      const list = $.bindList($.section, books, ({ id, title }) => ({
        properties: { itemId: id, title },
      }));
      let event;
      $.listenTo($.listView, 'itemclick', (each) => {
        event = each;
      });
      await app.tap('b2');
      await app.measure(() => books.remove(1));
      expect(list.recordFor(event)).toBe(books.get(2));
      await app.measure(() => books.remove(2));
      expect(list.recordFor(event)).toBeUndefined();
    });

    it('gives the new record of a row that a reset left as it was', async () => {
      const books = makeBooks(2);
      const list = $.bindList($.section, books, item);
      await app.measure(() => books.reset(bookData(2)));
      expect(list.recordFor({ section: $.section, itemIndex: 1 })).toBe(books.at(1));
    });

    it("finds a table's row from a view inside it", async () => {
      const books = makeBooks(3);
      const list = $.bindList($.table, books, TARGETS['TableView of controllers'].toItem(app));
      expect(list.recordFor({ source: app.findAll('#caption')[2] })).toBe(books.at(2));
    });
  });

  describe('the page of a ScrollableView', () => {
    let books;
    const page = () => ScrollableView.read($.pager)[$.pager.currentPage];
    function showThirdPage(options) {
      books = makeBooks(5);
      $.bindList($.pager, books, ScrollableView.toItem(app), options);
      $.pager.currentPage = 2;
    }

    it.each([50, 0])(
      'ALOY-722: stays when a record changes, with a threshold of %i',
      async (threshold) => {
        showThirdPage({ threshold });
        await app.measure(() =>
          books.updateEach((book) => {
            if (book.id % 2) book.title += '!';
          }),
        );
        expect($.pager.currentPage).toBe(2);
        expect(page()).toBe('b3!');
      },
    );

    it('follows its record, and keeps its number when that leaves', async () => {
      showThirdPage();
      await app.measure(() => books.unshift({ title: 'new' }));
      expect(page()).toBe('b3');
      await app.measure(() => books.remove(3));
      expect(page()).toBe('b4');
      await app.measure(() => books.remove([4, 5]));
      expect(page()).toBe('b2');
    });

    it("follows its record's id through a reset", async () => {
      showThirdPage();
      await app.measure(() => books.reset(bookData(5).slice(1)));
      expect(page()).toBe('b3');
    });

    it('gets new neighbours one call each, since Android reverses an array of them', async () => {
      showThirdPage();
      const { byName } = await app.measure(() =>
        books.add([{ title: 'x' }, { title: 'y' }], { at: 4 }),
      );
      expect(byName['Ti.UI.ScrollableView.insertViewsAt']).toBe(2);
    });
  });

  describe('the binding', () => {
    it('filters again when a record or the filter changes', async () => {
      const books = makeBooks(3);
      const list = $.bindList($.section, books, item, { filter: ({ isRead }) => isRead });
      await app.measure(() => books.get(2).set({ isRead: true }));
      expect(shown()).toEqual(['b2']);
      expect(await app.measure(() => list.setFilter(null))).toMatchObject({ items: 2 });
      expect(list.records.map(({ id }) => id)).toEqual([1, 2, 3]);
    });

    it('runs toItem only for the records that changed', async () => {
      const books = makeBooks(20);
      const toItem = jest.fn(item);
      $.bindList($.section, books, toItem);
      toItem.mockClear();
      await app.measure(() =>
        books.set([...bookData(19), { id: 20, title: 'edited' }, { id: 21 }]),
      );
      expect(toItem.mock.calls.map(([book]) => book.id)).toEqual([20, 21]);
    });

    it('shows a silent write after refresh(), and at once with flush()', () => {
      const books = makeBooks(2);
      const list = $.bindList($.section, books, item);
      books.at(0).set({ title: 'quiet' }, { silent: true });
      list.refresh();
      list.flush();
      expect(shown()).toEqual(['quiet', 'b2']);
    });

    it('notices a change when toItem fills in the same object each time', async () => {
      const books = makeBooks(2);
      const reused = { properties: {} };
      $.bindList($.section, books, ({ title }) => {
        reused.properties.title = title;
        return reused;
      });
      await app.measure(() => {
        books.at(1).title = 'edited';
      });
      expect(shown()).toEqual(['b1', 'edited']);
    });

    it('catches up with what toItem itself changes', async () => {
      const books = makeBooks(2);
      $.bindList($.section, books, (book) => {
        if (book.id === 2) books.remove(1);
        return item(book);
      });
      await app.settle();
      expect(shown()).toEqual(['b2']);
    });

    it('keeps the list when toItem throws, and loses no change', async () => {
      const books = makeBooks(3);
      $.bindList($.section, books, (book) => {
        if (book.title === 'bad') throw new Error('no row for it');
        return item(book);
      });
      books.get(1).title = 'edited';
      books.get(2).title = 'bad';
      await expect(app.settle()).rejects.toThrow('no row for it');
      expect(shown()).toEqual(['b1', 'b2', 'b3']);
      await app.measure(() => books.remove(2));
      expect(shown()).toEqual(['edited', 'b3']);
    });

    it('drops a pending write when it is disposed', async () => {
      const books = makeBooks(2);
      const list = $.bindList($.section, books, item);
      books.remove(1);
      list.dispose();
      expect(await app.measure(() => books.add({ title: 'late' }))).toMatchObject({ calls: 0 });
      expect(shown()).toEqual(['b1', 'b2']);
    });
  });

  describe('other kinds of collection', () => {
    it('follows a change inside a nested record', async () => {
      const Loan = kit.attributes({ book: Book });
      const loans = new Loan.Collection([{ book: { title: 'a' } }]);
      $.bindList($.section, loans, ({ book }) => item(book));
      await app.measure(() => {
        loans.at(0).book.title = 'b';
      });
      expect(shown()).toEqual(['b']);
    });

    it.each([
      ['Refs', (books) => new Book.Collection.Refs([books.get(3), books.get(1)])],
      ['a subset', (books) => books.createSubset([3, 1])],
    ])('follows the members of %s', async (name, select) => {
      const books = makeBooks(3);
      $.bindList($.section, select(books), item);
      expect(
        await app.measure(() =>
          books.updateEach((book) => {
            book.title += '!';
          }),
        ),
      ).toMatchObject({ items: 2 });
      expect(shown()).toEqual(['b3!', 'b1!']);
    });

    it('fills a subset when its source is loaded later', async () => {
      const books = makeBooks(0);
      $.bindList($.section, books.createSubset([3, 1]), item);
      await app.measure(() => books.set(bookData(3)));
      expect(shown()).toEqual(['b3', 'b1']);
      await app.measure(() =>
        books.reset([
          { id: 1, title: 'one' },
          { id: 3, title: 'three' },
        ]),
      );
      expect(shown()).toEqual(['three', 'one']);
    });

    it("goes on following a subset's member that its source removed and took back", async () => {
      const books = makeBooks(2);
      $.bindList($.section, books.createSubset([1]), item);
      await app.measure(() => books.add(books.remove(1)));
      await app.measure(() => {
        books.get(1).title = 'back';
      });
      expect(shown()).toEqual(['back']);
    });
  });

  it('names what is wrong with its arguments', () => {
    const books = makeBooks(1);
    expect(() => $.bindList($.listView, books, item)).toThrow(
      /needs a ListView's ListSection, .* but got a Ti.UI.ListView/,
    );
    expect(() => $.bindList($.misspelt, books, item)).toThrow('but got undefined.');
    expect(() => $.bindList($.section, books.models, item)).toThrow(
      'needs a kit or Backbone collection, but got a list.',
    );
    expect(() => $.bindList($.section, books, 'title')).toThrow(
      'needs a function that turns a record into a row, but got "title".',
    );
    expect(() => $.bindList($.section, books, item, { filter: { id: 1 } })).toThrow(
      'needs a function as its filter, but got an instance of Object.',
    );
    expect(() => $.bindList($.section, books, item, { threshold: NaN })).toThrow(
      '"threshold" must be of type number, and 0 or more',
    );
    expect(() => $.bindList($.section, books, item, { where: Boolean })).toThrow(
      'bindList has no option "where".',
    );
    expect(() => $.bindList($.section, books, item, (book) => book.isRead)).toThrow(
      'needs an object of options, but got a function.',
    );
    expect(() => $.bindList($.section, books, () => {})).toThrow(
      /needs toItem to return item data, .* but got undefined/,
    );
    expect(() => $.bindList($.table, books, () => app.Ti.UI.createLabel())).toThrow(
      /return a TableViewRow.*but got a Ti.UI.Label/,
    );
    expect(() => $.bindList($.pager, books, item)).toThrow(
      'return a view or a controller, but got an instance of Object.',
    );
  });
});
