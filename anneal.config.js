// How `anneal leaks` visits the sample. It finds the screens by itself; this gives them data and something to do.
const WORKS = [
  { key: '/works/1', title: 'Middlemarch', authors: [{ name: 'George Eliot' }] },
  { key: '/works/2', title: 'Moby-Dick', authors: [{ name: 'Herman Melville' }] },
];

const booksOf = (app) => app.global.Alloy.Collections.library;
const withBook = (app) => ({ book: booksOf(app).at(0) });

module.exports = {
  platforms: ['ios', 'android'],
  cycles: 20,
  routes: { 'GET https://openlibrary.org/subjects/*': { json: { works: WORKS }, delay: 100 } },

  async setup(app) {
    for (const title of ['Emma', 'Persuasion'])
      await app.until(booksOf(app).create({ title, author: 'Jane Austen', pages: 400 }));
  },

  screens: {
    library: { scenario: (app) => app.type('#search', 'emma') },
    discover: { scenario: (app) => app.tap('Middlemarch') },
    book: {
      args: withBook,
      async scenario(app) {
        await app.tap('Edit');
        await app.back();
        await app.tap('Read now');
        await app.wait(2000);
      },
    },
    edit: {
      args: withBook,
      async scenario(app) {
        await app.type({ accessibilityLabel: 'Pages' }, 474);
        await app.tap('Save');
      },
    },
    reading: { args: withBook, scenario: (app) => app.emit(app.Ti.Gesture, 'shake') },
    leaky: { expectLeak: "Ti.App 'resumed' listener" },
  },
};
