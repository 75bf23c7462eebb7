const { countSurvivors } = require('../../support/gc');
const { bookData, item, TARGETS, useApp } = require('../binding/harness');
const FILES = require('./fixture');

const LISTS = ['#section', '#table', '#pager', '#column', '#box'];

/** The specs of definition(), for an app that is compiled with this Backbone for this platform. */
module.exports = (backbone, platform) => {
  const running = useApp(FILES, { backbone, platform });
  let app, Alloy, records;
  beforeEach(() => {
    ({ app } = running);
    ({ Alloy } = app.global);
    records = app.require('/records');
  });

  async function restartWithoutInstall() {
    app.Ti.App.Properties.setBool('skipsInstall', true);
    await app.restart();
    ({ Alloy } = app.global);
  }

  const expectEveryList = (titles) =>
    expect(LISTS.map((list) => app.texts(list))).toEqual(LISTS.map(() => titles));
  const rendersOf = async (action) =>
    (await app.measure(action)).byName['Ti.UI.ListSection.items='] ?? 0;

  it("gives Alloy's factories the kit's classes", () => {
    expect(Alloy.Backbone.VERSION).toBe(backbone);
    const book = Alloy.createModel('book', { year: '1815' });
    expect(book.constructor).toEqual(records.Book);
    expect(book.year).toBe(1815);
    expect(Alloy.createCollection('book', bookData(2)).at(1)).toBeInstanceOf(records.Book);
    expect(Alloy.Collections.instance('book')).toBeInstanceOf(records.Book.Collection);
    expect(Alloy.Models.instance('book')).toBeInstanceOf(records.Book);
    expect(app.logs.filter(({ level }) => level === 'warn')).toEqual([]);
  });

  it('takes a collection class, and warns that its migrations do not run', () => {
    expect(Alloy.createCollection('setting')).toBeInstanceOf(records.Settings);
    expect(Alloy.createModel('setting')).toBeInstanceOf(records.Setting);
    expect(app.logs).toContainEqual({
      level: 'warn',
      message: expect.stringContaining('The migrations of Setting in app/migrations do not run'),
    });
  });

  it('draws a ListView, TableView, ScrollableView, Picker and plain view once for each write', async () => {
    await app.open('lists');
    const books = Alloy.Collections.book;
    const writes = [
      [() => books.add(bookData(4)), 'b1 b2 b3 b4'],
      [() => books.get(2).set({ title: 'x', year: 9 }), 'b1 x b3 b4'],
      [() => books.remove([1, 3]), 'x b4'],
      [() => books.set([{ id: 4, title: 'y' }, { id: 5, title: 'z' }, { id: 2 }]), 'y z x'],
      [
        () =>
          books.updateEach((book) => {
            book.title += '2';
          }),
        'y2 z2 x2',
      ],
      [
        () => books.transaction(() => bookData(2).forEach(({ title }) => books.add({ title }))),
        'y2 z2 x2 b1 b2',
      ],
      [() => books.reset(bookData(2)), 'b1 b2'],
    ];
    for (const [write, titles] of writes) {
      expect(await rendersOf(write)).toBe(1);
      expectEveryList(titles.split(' '));
    }
    expect(await rendersOf(() => books.set(bookData(2)))).toBe(0);
  });

  it('ALOY-1684: reorders on sort', async () => {
    await app.open('lists');
    const books = Alloy.Collections.book;
    books.add(bookData(3));
    books.comparator = (book) => -book.year;
    expect(await rendersOf(() => books.sort())).toBe(1);
    expectEveryList(['b3', 'b2', 'b1']);
  });

  it("draws what was there before the screen on trigger('change') or trigger('fetch')", async () => {
    const books = Alloy.Collections.instance('book');
    books.add(bookData(2));
    await app.open('lists');
    expectEveryList([]);
    expect(await rendersOf(() => books.trigger('change'))).toBe(1);
    expect(await rendersOf(() => books.trigger('fetch'))).toBe(1);
    expectEveryList(['b1', 'b2']);
  });

  it('draws once for a fetch, whether or not it brings news, and once for a destroy', async () => {
    const stored = Alloy.createCollection('book');
    for (const { title } of bookData(3)) await app.until(stored.create({ title }));
    await app.open('lists');
    const books = Alloy.Collections.book;
    expect(await rendersOf(() => app.until(books.fetch()))).toBe(1);
    expect(await rendersOf(() => app.until(books.fetch()))).toBe(1);
    expect(await rendersOf(() => app.until(books.at(0).destroy()))).toBe(1);
    expectEveryList(['b2', 'b3']);
  });

  it.each([
    ["Alloy's sql adapter", 'stock'],
    ['sqliteIO', 'book'],
  ])('ALOY-867: bindList writes ten rows from %s once', async (_, name) => {
    for (const { title } of bookData(10))
      await app.measure(() => void Alloy.createModel(name, { title }).save());
    const section = app.Ti.UI.createListSection();
    const books = Alloy.createCollection(name);
    Alloy.createController('index').bindList(section, books, item);
    await app.settle();
    expect(await app.measure(() => void books.fetch())).toMatchObject({
      items: 10,
      byName: { 'Ti.UI.ListSection.items=': 1 },
    });
    expect(TARGETS.ListSection.read(section)).toEqual(bookData(10).map(({ title }) => title));
  });

  it('gives a row controller its record as $model', async () => {
    await app.open('lists');
    Alloy.Collections.book.add(bookData(2));
    await app.tapRow('#table', 1);
    expectEveryList(['b1', 'b2!']);
  });

  it('lets bindList use and dispose the same row controller, even without install()', async () => {
    await restartWithoutInstall();
    const table = app.Ti.UI.createTableView();
    const books = Alloy.createCollection('book', bookData(2));
    app
      .require('ti-anneal/alloy')
      .mixin(Alloy.createController('index'))
      .bindList(table, books, (book) => {
        book.__transform = book.toJSON();
        return Alloy.createController('row', { $model: book });
      });
    await app.measure(() => books.at(1).set({ title: 'edited' }));
    expect(app.texts(table)).toEqual(['b1', 'edited']);
    expect(Alloy.Globals.rows.filter((row) => row.deref()?.disposed === false)).toHaveLength(2);
  });

  it("runs dataFilter, dataTransform, dataFunction, a record's transform() and a tag's handler", async () => {
    const { controller: $ } = await app.open('options');
    $.books.add(bookData(3));
    expect(app.texts('#recent')).toEqual(['b2 of 2', 'b3 of 3']);
    expect([...$.added]).toEqual(['b1', 'b2', 'b3']);
    $.since = 3;
    $.redraw();
    expect(app.texts('#recent')).toEqual(['b3 of 3']);
    Alloy.Collections.setting.add([{ label: 'b' }, { label: 'a' }]);
    expect(app.texts('#settings')).toEqual(['A', 'B']);
  });

  it('binds the singleton and an instance of a <Model>, once for each transaction', async () => {
    const { controller: $ } = await app.open('detail');
    const { byName } = await app.measure(() =>
      Alloy.Models.book.set({ title: 'Emma', author: { name: 'Anon' } }),
    );
    expect(byName).toEqual({ 'Ti.UI.Label.text=': 1 });
    Alloy.Models.book.author.name = 'Austen';
    $.draft.title = 'Sanditon';
    expect(app.texts()).toEqual(['Emma by Austen', 'Sanditon']);
  });

  it("works for a widget's own models and rows", async () => {
    const { shelf } = (await app.open('host')).controller;
    const { byName } = await app.measure(() => shelf.volumes.add(bookData(2)));
    shelf.featured.title = 'Emma';
    expect(app.texts()).toEqual(['Emma', 'b1', 'b2']);
    expect(byName['Ti.UI.TableView.setData']).toBe(1);
  });

  it('lets closed screens and their rows be collected, as $.destroy() does without install()', async () => {
    async function visit(name, act = () => {}) {
      const screen = await app.open(name);
      const ref = new WeakRef(screen.controller);
      Alloy.Collections.instance('book').reset(bookData(2));
      act(screen.controller);
      await screen.close();
      return ref;
    }
    const refs = [await visit('lists'), await visit('detail'), await visit('options')];
    refs.push(await visit('host', ({ shelf }) => shelf.volumes.add(bookData(2))));
    expect(Alloy.Globals.rows).toHaveLength(4);
    expect(await countSurvivors([...refs, ...Alloy.Globals.rows])).toBe(0);

    await restartWithoutInstall();
    const destroyed = [
      await visit('lists', ($) => $.destroy()),
      await visit('detail', ($) => $.destroy()),
    ];
    const controls = [await visit('lists'), await visit('detail')];
    expect(await countSurvivors(destroyed)).toBe(0);
    expect(await countSurvivors(controls)).toBe(2);
  });

  it('names what it was given instead of a class', () => {
    const { definition } = app.require('ti-anneal/alloy');
    expect(() => definition(records.Misspelt)).toThrow(
      'definition needs a record class or a collection class of ti-anneal, but got undefined.',
    );
    expect(() => definition(new records.Book())).toThrow('but got an instance of Book.');
    expect(() => definition(Alloy.Backbone.Model)).toThrow('but got the function');
  });
};
