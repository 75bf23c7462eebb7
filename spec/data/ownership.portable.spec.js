const { attributes, shared, type } = require('ti-anneal');
const { Author, Book, captureLogs, eventsOf, Tag } = require('./support');

const logs = captureLogs();
class Shelf extends attributes({ books: Book.Collection }) {}
class Review extends attributes({ book: shared(Book), tags: Tag.Collection.shared }) {}

/** Disposing ends an object's subscriptions, which is how it shows. */
function watchDisposal(object) {
  let heard;
  object.on('probe', () => (heard = true));
  return () => {
    heard = false;
    object.trigger('probe');
    return !heard;
  };
}

describe('owned records and collections', () => {
  it('know their owner and collection', () => {
    const shelf = new Shelf({ books: [{}] });
    const book = shelf.books.at(0);
    expect(book.collection).toBe(shelf.books);
    expect(book.getOwner()).toBe(shelf);
    expect(shelf.books.getOwner()).toBe(shelf);
    expect(book.author.getOwner()).toBe(book);
    expect(book.author.collection).toBe(undefined);
    expect(shelf.getOwner()).toBe(undefined);
  });

  it('bubble a change through every owner', () => {
    const shelf = new Shelf({ books: [{ tags: [{}] }] });
    const book = shelf.books.at(0);
    const events = [book.tags, book, shelf.books, shelf].map(eventsOf);
    book.tags.at(0).label = 'x';
    expect(events).toEqual([
      ['change', 'changes'],
      ['change:tags', 'change'],
      ['change', 'changes'],
      ['change:books', 'change'],
    ]);
  });

  it('NestedTypes issue 91: give the owner one change for 100 nested items', () => {
    const rows = (title) =>
      Array.from({ length: 100 }, (_, id) => ({ id, title, author: { name: title } }));
    const shelf = new Shelf();
    const events = eventsOf(shelf);
    shelf.set({ books: rows('a') });
    shelf.books.set(rows('b'));
    shelf.books.updateEach((book) => {
      book.author.name = 'c';
    });
    expect(events).toEqual(Array(3).fill(['change:books', 'change']).flat());
  });

  it('are disposed with their owner, and stay readable', () => {
    const shelf = new Shelf({ books: [{ author: { name: 'Austen' } }] });
    const isDisposed = [shelf, shelf.books, shelf.books.at(0), shelf.books.at(0).author].map(
      watchDisposal,
    );
    expect(isDisposed.some((check) => check())).toBe(false);
    shelf.dispose();
    shelf.dispose();
    expect(isDisposed.every((check) => check())).toBe(true);
    expect(shelf.toJSON().books[0].author.name).toBe('Austen');
  });

  it('are disposed when replaced or removed, unless unset', () => {
    const book = new Book({ tags: [{ id: 1 }, { id: 2 }, { id: 3 }] });
    const [author, removed, unset, popped] = [book.author, ...book.tags].map(watchDisposal);
    book.author = new Author();
    book.tags.remove(1);
    book.tags.remove(2, { unset: true });
    book.tags.pop();
    expect(author()).toBe(true);
    expect(removed()).toBe(true);
    expect(unset()).toBe(false);
    expect(popped()).toBe(false);
  });

  it('no longer reach an owner that let them go', () => {
    const book = new Book({ tags: [{}] });
    const [author, tag] = [book.author, book.tags.pop()];
    book.author = null;
    const events = eventsOf(book);
    author.name = tag.label = 'x';
    expect(events).toEqual([]);
    expect(author.getOwner()).toBe(undefined);
    expect(tag.collection).toBe(undefined);
  });

  it('leave their collection when they are disposed', () => {
    const tags = new Tag.Collection([{ id: 1 }]);
    tags.get(1).dispose();
    expect(tags.length).toBe(0);
    expect(tags.get(1)).toBe(undefined);
  });

  it('work again in a new collection after being removed from the old', () => {
    const [from, to] = [new Book.Collection([{ id: 1, tags: [{}] }]), new Book.Collection()];
    const [book] = to.add(from.remove(1));
    const events = eventsOf(to);
    book.tags.at(0).label = 'x';
    expect(events).toEqual(['change', 'changes']);
    expect(logs).toEqual([]);
  });

  it('may swap places within their owner', () => {
    const pair = new (attributes({ left: Author, right: Author }))({ left: { name: 'L' } });
    const isDisposed = [pair.left, pair.right].map(watchDisposal);
    pair.set({ left: pair.right, right: pair.left });
    expect(pair.right.name).toBe('L');
    expect(pair.left.getOwner()).toBe(pair);
    expect(isDisposed.map((check) => check())).toEqual([false, false]);
    expect(logs).toEqual([]);
  });

  it('have one owner: a second is reported with both names and the fix, and does not dispose them', () => {
    class Essay extends attributes({ writer: Author }) {}
    const book = new Book();
    const isDisposed = watchDisposal(book.author);
    new Essay({ writer: book.author }).dispose();
    new Author.Collection([book.author]).dispose();
    expect(logs.map(({ code }) => code)).toEqual(['second-owner', 'second-owner']);
    expect(logs[0].message).toMatch(
      /Essay\.writer cannot own this Author: Book already does.*shared\(T\)/,
    );
    expect(book.author.getOwner()).toBe(book);
    expect(isDisposed()).toBe(false);
  });
});

describe('shared(T)', () => {
  it('starts as null, and is observed but not owned', () => {
    const book = new Book();
    const review = new Review();
    expect(review.book).toBeNull();
    review.book = book;
    const events = eventsOf(review);
    book.author.name = 'x';
    expect(events).toEqual(['change:book', 'change']);
    expect(book.getOwner()).toBe(undefined);
    expect(logs).toEqual([]);
  });

  it('is not cloned, validated, serialized or disposed', () => {
    const book = new Book({ year: 'unknown' });
    const isDisposed = watchDisposal(book);
    const review = new Review({ book });
    expect(review.clone().book).toBe(book);
    expect(book.isValid()).toBe(false);
    expect(review.isValid()).toBe(true);
    expect(review.toJSON()).toEqual({});
    review.book = null;
    review.book = book;
    review.dispose();
    expect(isDisposed()).toBe(false);
  });

  it('stops observing what it no longer holds', () => {
    const book = new Book();
    const review = new Review({ book }).set({ book: new Book() });
    const events = eventsOf(review);
    book.title = 'x';
    expect(events).toEqual([]);
  });

  it("makes a list of others' records into references", () => {
    const { tags } = new Book({ tags: [{}] });
    const review = new Review({ tags: tags.slice() });
    const events = eventsOf(review);
    tags.at(0).label = 'x';
    expect(events).toEqual(['change:tags', 'change']);
    expect(review.tags.at(0).collection).toBe(tags);
    expect(logs).toEqual([]);
  });

  it('may form a cycle, through which a change passes once', () => {
    class Person extends attributes({ name: '' }) {}
    Person.define({ attributes: { name: '', friend: shared(Person) } });
    const [a, b] = [new Person(), new Person()];
    a.friend = b;
    b.friend = a;
    const events = [a, b].map(eventsOf);
    a.name = 'x';
    expect(events).toEqual([
      ['change:name', 'change'],
      ['change:friend', 'change'],
    ]);
  });
});

describe('Collection.Refs', () => {
  it('observes its members, which keep their owner', () => {
    const books = new Book.Collection([{ id: 1 }]);
    const refs = new Book.Collection.Refs(books.models);
    const events = eventsOf(refs);
    books.at(0).id = 2;
    expect(events).toEqual(['change', 'changes']);
    expect(refs.get(2)).toBe(books.at(0));
    expect(refs.at(0).collection).toBe(books);
    expect(logs).toEqual([]);
  });

  it('does not clone, validate or dispose them', () => {
    const book = new Book({ year: 'unknown' });
    const isDisposed = watchDisposal(book);
    const refs = new Book.Collection.Refs([book]);
    expect(refs.clone().at(0)).toBe(book);
    expect(refs.isValid()).toBe(true);
    refs.remove(book);
    refs.add(book);
    refs.dispose();
    expect(isDisposed()).toBe(false);
  });

  it('is not serialized as an attribute, but is by itself', () => {
    const tag = new Tag({ label: 'x' });
    const picked = new (attributes({ tags: Tag.Collection.Refs, more: type(Tag.Collection.Refs) }))(
      { tags: [tag] },
    );
    expect(picked.toJSON()).toEqual({});
    expect(picked.tags.toJSON()).toEqual([{ label: 'x' }]);
    expect(picked.clone().tags.at(0)).toBe(tag);
  });
});
