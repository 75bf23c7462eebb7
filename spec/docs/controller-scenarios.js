// What the docs say of their controller examples, by page and controller. A scenario gets the
// running `app`, the open `screen` and its `$`. The example's functions are in `$.functions`.
const itemTitles = (section) => Array.from(section.items, ({ properties }) => properties.title);
const rowsOf = (table) => Array.from(table.data).flatMap((section) => Array.from(section.rows));

async function refreshesUntilClosed({ app, screen }) {
  const provoke = async (title) => {
    app.global.refreshes = 0;
    await app.emit(app.Ti.App, 'resumed');
    app.global.book.title = title;
    await app.wait(60000);
    return app.global.refreshes;
  };
  expect(await provoke('Persuasion')).toBe(3);
  await screen.close();
  expect(await provoke('Sanditon')).toBe(0);
}

module.exports = {
  'README.md: before': refreshesUntilClosed,
  'README.md: after': refreshesUntilClosed,

  async 'docs/controllers.md: compass'({ app, $, screen }) {
    const turn = (magneticHeading) =>
      app.emit(app.Ti.Geolocation, 'heading', { heading: { magneticHeading } });
    await turn(90);
    await app.wait(2000);
    expect(app.texts()).toEqual(['90°', '2 s']);
    await screen.close();
    await turn(180);
    await app.wait(2000);
    expect($.heading.text).toBe('90°');
    expect($.clock.text).toBe('2 s');
  },

  'docs/controllers.md: drawer'({ $ }) {
    const first = $.functions.show();
    const second = $.functions.show();
    expect(first.disposed).toBe(true);
    expect(second.disposed).toBe(false);
    expect($.content.children).toHaveLength(1);
  },

  async 'docs/controllers.md: library'({ app, $ }) {
    const book = $.functions.showBook(7);
    await app.settle();
    expect(book.disposed).toBe(false);
    $.functions.goHome();
    await app.settle();
    expect(book.disposed).toBe(true);
  },

  async 'docs/binding.md: books'({ app, $ }) {
    expect(itemTitles($.section)).toEqual(['Emma', 'Kim']);
    const edit = await app.measure(() => app.global.books.at(1).set({ title: 'Kipps' }));
    expect(edit).toMatchObject({ calls: 1, items: 1 });
    await app.type('#search', 'Ki');
    expect(itemTitles($.section)).toEqual(['Kipps']);
    await app.tap('Kipps');
    expect(app.global.books.at(1).isRead).toBe(true);
  },

  async 'docs/binding.md: shelf'({ app, $ }) {
    const [row] = rowsOf($.table);
    await app.measure(() => app.global.book.set({ title: 'Persuasion' }));
    expect(rowsOf($.table)[0]).toBe(row);
    expect(app.texts()).toEqual(['Persuasion', 'Kim']);
  },

  'docs/binding.md: old-shelf'({ $ }) {
    expect(rowsOf($.table).map(({ title }) => title)).toEqual(['Emma', 'Kim']);
  },

  'docs/binding.md: book-row'({ app, $ }) {
    expect($.title.color).toBe('black');
    app.global.book.isRead = true;
    expect($.title.color).toBe('gray');
  },

  async 'docs/binding.md: edit'({ app, $ }) {
    expect($.price.value).toBe('9.50');
    await app.type('#price', '12.5');
    expect(app.global.book.cents).toBe(1250);
    expect($.yearError.text).toBe('');
    await app.type('#year', 'soon');
    expect($.yearError.text).not.toBe('');
  },

  'docs/binding.md: catalogue'({ app }) {
    expect(app.texts()).toEqual(['Emma', 'Kim']);
  },

  async 'docs/persistence.md: book'({ app, $, screen }) {
    await app.until($.functions.onSave());
    await app.settle();
    expect(screen.isOpen).toBe(false);
  },
};
