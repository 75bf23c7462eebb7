// The same model in each library's own idiom. Workloads reach the libraries only through these.
const BOOK = { title: '', author: '', year: 0, read: false };

function treeClasses(declare, { type }) {
  const Line = declare({ text: type(String).check((text) => text.length > 0), quantity: 0 });
  const Customer = declare({ name: '', city: '' });
  return { Order: declare({ note: '', customer: Customer, lines: Line.Collection }) };
}

function typed(library, declare) {
  const Book = declare(BOOK);
  return {
    Book,
    Books: Book.Collection,
    ...treeClasses(declare, library),
    newMessenger: () => new library.Messenger(),
    assignYears(book, from, to) {
      for (let year = from; year < to; year++) book.year = year;
    },
  };
}

module.exports = {
  'ti-anneal'(load) {
    const kit = load('ti-anneal');
    return typed(kit, (specs) => class extends kit.attributes(specs) {});
  },

  'type-r'(load) {
    const typeR = load('type-r');
    return typed(typeR, (specs) => {
      class Declared extends typeR.Record {}
      Declared.attributes = specs;
      typeR.define(Declared);
      return Declared;
    });
  },

  backbone(load) {
    const Backbone = load('backbone');
    const Book = Backbone.Model.extend({ defaults: BOOK });
    class Messenger {}
    Object.assign(Messenger.prototype, Backbone.Events);
    return {
      Book,
      Books: Backbone.Collection.extend({ model: Book }),
      newMessenger: () => new Messenger(),
      assignYears(book, from, to) {
        for (let year = from; year < to; year++) book.set('year', year);
      },
    };
  },
};
