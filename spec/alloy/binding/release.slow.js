const { countSurvivors } = require('../../support/gc');
const { bookData, item, loadBackbone, TARGETS, useScreen } = require('./harness');

const running = useScreen('ios');

const toRow = () => TARGETS['TableView of controllers'].toItem(running.app);
const rowRefs = () => Array.from(running.app.global.Alloy.Globals.rows);
const liveTitles = () =>
  rowRefs()
    .map((ref) => ref.deref())
    .filter((row) => row?.disposed === false)
    .map((row) => row.args.book.title);

const COLLECTIONS = {
  'a kit collection': () => new running.Book.Collection(bookData(3)),
  'a subset': () => new running.Book.Collection(bookData(3)).createSubset([1, 2, 3]),
  'Backbone 0.9.2': () => new (loadBackbone(running.app, '0.9.2').Collection)(bookData(3)),
  'Backbone 1.6.0': () => new (loadBackbone(running.app, '1.6.0').Collection)(bookData(3)),
};

/**
 * Binds a screen to data that outlives it, closes it, and returns weak references to its
 * controller, views and rows.
 */
async function visit(books, bindMore = () => {}) {
  const screen = await running.app.open('screen');
  const $ = screen.controller;
  // Each callback refers to `$`, as those in a real controller do.
  $.bindList($.section, books, (book) => $ && item(book));
  $.bindList($.table, books, toRow(), { filter: () => $ });
  $.bind($.label, books.at(0), { text: 'title', top: () => $.args.top });
  $.bind($.slider, books, { max: ({ length }) => $ && length });
  $.bindInput($.field, books.at(0), 'title', { parse: (text) => $ && text });
  bindMore($);
  books.at(1).set({ title: 'an edit whose write is pending' });
  await screen.close();
  return [$, $.section, $.table, $.label, $.slider, $.field]
    .map((each) => new WeakRef(each))
    .concat(rowRefs());
}

describe.each(Object.keys(COLLECTIONS))('a closed screen that was bound to %s', (kind) => {
  it('is collected with its views and rows, unlike one with a plain handler', async () => {
    const books = COLLECTIONS[kind]();
    const refs = await visit(books);
    expect(refs).toHaveLength(9);
    expect(await countSurvivors(refs)).toBe(0);
    const [controller] = await visit(books, ($) => books.on('change', () => $));
    expect(await countSurvivors([controller])).toBe(1);
    expect(books).toHaveLength(3);
  });
});

describe('on a screen that stays open', () => {
  it('a binding that was disposed early, or threw at its start, is forgotten', async () => {
    const { $, Book } = running;
    const books = new Book.Collection(bookData(2));
    const watch = (start) => {
      const captured = {};
      start(() => captured);
      return new WeakRef(captured);
    };
    const fail = (hold) => () => {
      throw new Error(`failed ${hold()}`);
    };
    const ended = [
      watch((hold) => $.bindList($.section, books, item, { filter: hold }).dispose()),
      watch((hold) => $.bind($.label, books, { font: hold }).dispose()),
      watch((hold) => $.bindInput($.field, books.at(0), 'title', { parse: hold }).dispose()),
      watch((hold) => expect(() => $.bindList($.section, books, fail(hold))).toThrow('failed')),
    ];
    const control = watch((hold) => $.bind($.label, books, { font: hold }));
    expect(await countSurvivors(ended)).toBe(0);
    expect(await countSurvivors([control])).toBe(1);
  });

  it.each(['a kit collection', 'Backbone 0.9.2'])(
    'only the current rows and records of %s are alive after ten refills',
    async (kind) => {
      const books = COLLECTIONS[kind]();
      const records = [];
      running.$.bindList(running.$.table, books, toRow());
      for (let refill = 0; refill < 10; refill++) {
        await running.app.measure(() => books.reset(bookData(3)));
        records.push(...books.models.map((book) => new WeakRef(book)));
      }
      expect(rowRefs().length).toBe(33);
      expect(await countSurvivors(rowRefs())).toBe(3);
      expect(await countSurvivors(records)).toBe(3);
    },
  );

  it("a row's controller is disposed when its record leaves the collection or the filter, and with the binding", async () => {
    const { app, $, Book } = running;
    const books = new Book.Collection(bookData(4));
    const list = $.bindList($.table, books, toRow(), { filter: ({ isRead }) => !isRead });
    await app.measure(() => books.remove(1));
    await app.measure(() => books.get(2).set({ isRead: true }));
    expect(await app.measure(() => books.get(3).set({ title: 'kept' }))).toMatchObject({
      items: 0,
    });
    expect(liveTitles()).toEqual(['kept', 'b4']);
    list.dispose();
    expect(liveTitles()).toEqual([]);
  });

  it("a row's controller is disposed when another replaces it, or the write that made it fails", async () => {
    const { app, $, Book } = running;
    const books = new Book.Collection(bookData(2));
    $.bindList(
      $.table,
      books,
      (book) => book.title !== 'bad' && $.createController('row', { book }),
    );
    await app.measure(() => books.get(1).set({ title: 'edited' }));
    expect(rowRefs().length).toBe(3);
    expect(liveTitles()).toEqual(['b2', 'edited']);
    await expect(
      app.measure(() => books.add([{ title: 'good' }, { title: 'bad' }])),
    ).rejects.toThrow('but got false');
    expect(rowRefs().length).toBe(4);
    expect(liveTitles()).toEqual(['b2', 'edited']);
  });
});

it('a disposed controller binds nothing', async () => {
  const { app, $, Book, screen } = running;
  const books = new Book.Collection(bookData(1));
  await screen.close();
  const traffic = await app.measure(() => {
    $.bindList($.section, books, item);
    $.bind($.label, books.at(0), { text: 'title' });
    $.bindInput($.field, books.at(0), 'title');
    books.at(0).title = 'late';
  });
  expect(traffic.calls).toBe(0);
});
