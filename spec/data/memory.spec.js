const { attributes, memberOf, shared, subsetOf, type } = require('ti-anneal');
const { countSurvivors } = require('../support/gc');
const { Book, captureLogs } = require('./support');

captureLogs();

class Watching extends Book.Collection {}
Watching.itemEvents = { pick: true };

const recordWith = (spec, held) => new (attributes({ held: spec }))({ held });

describe('a holder of records that outlive it', () => {
  const OBSERVERS = {
    'a Refs collection': (books) => new Book.Collection.Refs(books.models),
    'a Refs collection with itemEvents': (books) => new Watching.Refs(books.models),
    'a record with a Refs attribute': (books) =>
      recordWith(Book.Collection.Refs, books.models).held,
    'a shared record': (books) => recordWith(shared(Book), books.at(0)),
    'a shared collection': (books) => recordWith(Book.Collection.shared, books),
    'a shared list': (books) => recordWith(Book.Collection.shared, books.slice()),
    'an attribute with events': (books) =>
      recordWith(type(null).events({ pick() {} }), books.at(0)),
    'a second owner': (books) => new Book.Collection(books.models),
  };

  it.each(Object.keys(OBSERVERS))(
    'is collected after dispose, and not before: %s',
    async (kind) => {
      const books = new Book.Collection([{ id: 1 }]);
      const create = (disposes) => {
        const holder = OBSERVERS[kind](books);
        if (disposes) (holder.getOwner() ?? holder).dispose();
        return new WeakRef(holder);
      };
      expect(await countSurvivors([create(true)])).toBe(0);
      expect(await countSurvivors([create(false)])).toBe(1);
      expect(books.length).toBe(1);
    },
  );

  it('needs no dispose if it is a subset or a member reference', async () => {
    const books = new Book.Collection([{ id: 1 }]);
    const create = () => [
      books.createSubset([1]),
      recordWith(subsetOf(books), [1]),
      recordWith(memberOf(books), books.at(0)),
      new Book.Collection.Refs(books.models),
    ];
    const [subset, withSubset, withMember, control] = create().map((holder) => new WeakRef(holder));
    expect(await countSurvivors([subset, withSubset, withMember])).toBe(0);
    expect(await countSurvivors([control])).toBe(1);
    expect(books.length).toBe(1);
  });

  it('is collected after dispose if it was their owner', async () => {
    const kept = [];
    const create = (disposes) => {
      const books = new Book.Collection([{ tags: [{}] }]);
      kept.push(books.at(0).tags.at(0));
      if (disposes) books.dispose();
      return [books, books.at(0), books.at(0).tags].map((owner) => new WeakRef(owner));
    };
    expect(await countSurvivors(create(true))).toBe(0);
    expect(await countSurvivors(create(false))).toBe(3);
    expect(kept.length).toBe(2);
  });
});

it('a long-lived collection keeps nothing of the members that left', async () => {
  const books = new Watching(Array.from({ length: 50 }, (_, id) => ({ id }))).on(
    'changes',
    () => {},
  );
  const refs = books.map((book) => new WeakRef(book));
  (() => {
    books.get(books.at(0).cid).year = 'unknown';
    books.isValid();
    books.remove(0);
    books.set(books.slice(0, 20));
    books.reset(books.slice(0, 5));
  })();
  expect(await countSurvivors(refs)).toBe(5);
  expect(books.length).toBe(5);
});
