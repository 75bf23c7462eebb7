const { attributes, memberOf, Store, subsetOf } = require('ti-anneal');
const { Author, captureLogs, eventsOf } = require('./support');

const logs = captureLogs();
const someAuthors = () =>
  new Author.Collection([
    { id: 1, name: 'Austen' },
    { id: 2, name: 'Brontë' },
    { id: 3, name: 'Conrad' },
  ]);

class Work extends attributes({ author: memberOf('~authors'), editors: subsetOf('~authors') }) {}
class Library extends attributes({ works: Work.Collection, authors: Author.Collection }, Store) {}

describe('memberOf', () => {
  it('starts as null, takes an id or a record, and is serialized as the id', () => {
    const authors = someAuthors();
    const work = new (attributes({ author: Author.from(authors) }))();
    expect(work.author).toBe(null);
    expect(work.toJSON()).toEqual({ author: null });
    work.author = '2';
    expect(work.author).toBe(authors.get(2));
    work.author = authors.get(1);
    expect(work.toJSON()).toEqual({ author: 1 });
    expect(authors.get(1).collection).toBe(authors);
    expect(logs).toEqual([]);
  });

  it("changes with the member, not with the member's data or spelling", () => {
    const authors = someAuthors();
    const work = new (attributes({ author: memberOf(authors) }))({ author: 1 });
    const events = eventsOf(work);
    work.author.name = 'x';
    work.author = authors.get(1);
    work.author = '1';
    expect(events).toEqual([]);
    work.author = 2;
    expect(events).toEqual(['change:author', 'change']);
  });

  it('is serialized with the id that a new record gets later', () => {
    const authors = someAuthors();
    const [author] = authors.add({});
    const work = new (attributes({ author: memberOf(authors) }))({ author });
    author.id = 9;
    expect(work.toJSON()).toEqual({ author: 9 });
  });
});

describe('subsets', () => {
  it('are serialized as ids, in their own order, and neither own nor observe', () => {
    const authors = someAuthors();
    const work = new (attributes({ editors: Author.Collection.subsetOf(authors) }))({
      editors: [3, authors.get(1)],
    });
    const events = [work, work.editors].map(eventsOf);
    authors.get(1).name = 'x';
    expect(work.editors.pluck('name')).toEqual(['Conrad', 'x']);
    expect(work.toJSON()).toEqual({ editors: [3, 1] });
    expect(events.flat()).toEqual([]);
    work.dispose();
    expect(authors.length).toBe(3);
    expect(authors.get(1).collection).toBe(authors);
    expect(logs).toEqual([]);
  });

  it('change their record when they gain or lose a member', () => {
    const work = new (attributes({ editors: subsetOf(someAuthors()) }))();
    const events = eventsOf(work);
    work.editors.add(1);
    work.editors = [1, 2];
    work.editors = ['1', 2];
    work.editors.remove(1);
    expect(events.filter((name) => name === 'change').length).toBe(3);
    expect(work.toJSON()).toEqual({ editors: [2] });
  });

  it('may have a default', () => {
    const Edited = attributes({ editors: subsetOf(someAuthors()).value([2]) });
    new Edited().editors.reset();
    expect(new Edited().editors.pluck('name')).toEqual(['Brontë']);
  });

  it('come from createSubset, with options', () => {
    const authors = someAuthors();
    const subset = authors.createSubset([3, 1], { comparator: 'name' });
    expect(subset.toJSON()).toEqual([1, 3]);
    expect(subset.at(0)).toBe(authors.get(1));
    expect(subset.clone().toJSON()).toEqual([1, 3]);
    expect(authors.createSubset().length).toBe(0);
    subset.reset();
    expect(authors.length).toBe(3);
  });

  it('find a member by the id that it has now', () => {
    const authors = someAuthors();
    const subset = authors.createSubset([1]);
    subset.at(0).id = 7;
    expect(subset.get(1)).toBe(undefined);
    expect(subset.get(7)).toBe(authors.at(0));
    expect(subset.toJSON()).toEqual([7]);
  });
});

describe('lazy resolution', () => {
  it('makes load order irrelevant, and keeps unresolved ids through a save', () => {
    const library = new Library({ works: [{ author: 2, editors: [3, 9, 1] }] });
    const work = library.works.at(0);
    expect(work.author).toBe(null);
    expect(work.editors.length).toBe(0);
    expect(work.toJSON()).toEqual({ author: 2, editors: [3, 9, 1] });
    library.authors = someAuthors().toJSON();
    expect(work.author.name).toBe('Brontë');
    expect(work.editors.pluck('name')).toEqual(['Conrad', 'Austen']);
    expect(work.toJSON()).toEqual({ author: 2, editors: [3, 9, 1] });
    work.editors.add(2);
    library.authors.add({ id: 9 });
    expect(work.editors.pluck('id')).toEqual([3, 9, 1, 2]);
  });

  it('follows a reset of the source', () => {
    const library = new Library({
      works: [{ author: 1, editors: [1] }],
      authors: [{ id: 1, name: 'old' }],
    });
    const work = library.works.at(0);
    expect(work.author.name).toBe('old');
    expect(work.editors.at(0).name).toBe('old');
    library.authors.reset([{ id: 1, name: 'new' }]);
    expect(work.author.name).toBe('new');
    expect(work.editors.at(0).name).toBe('new');
  });

  it('makes a cloned tree refer to its own members', () => {
    const library = new Library({ works: [{}], authors: [{ id: 1 }] });
    library.works.at(0).set({ author: library.authors.at(0), editors: library.authors.models });
    const { works, authors } = library.clone();
    expect(works.at(0).author).toBe(authors.at(0));
    expect(works.at(0).editors.at(0)).toBe(authors.at(0));
  });
});

describe('a source', () => {
  it('is a function, a path from the record, or a path from its owner', () => {
    const authors = someAuthors();
    const Row = attributes({
      own: attributes({ list: Author.Collection }),
      a: memberOf(() => authors),
      b: memberOf('own.list'),
      c: memberOf('^authors'),
      d: memberOf('^.authors'),
    });
    const table = new (attributes({ authors: Author.Collection, rows: Row.Collection }))({
      authors: [{ id: 1, name: 'owner' }],
      rows: [{ own: { list: [{ id: 1, name: 'own' }] }, a: 1, b: 1, c: 1, d: 1 }],
    });
    expect(['a', 'b', 'c', 'd'].map((name) => table.rows.at(0)[name].name)).toEqual([
      'Austen',
      'own',
      'owner',
      'owner',
    ]);
  });

  it('is looked up in the nearest store, then in Store.global', () => {
    const before = Store.global;
    const library = new Library({ works: [{ author: 1 }], authors: [{ id: 1, name: 'near' }] });
    Store.global = new Library({ authors: [{ id: 1, name: 'global' }] });
    const stray = new Work({ author: 1 });
    expect(library.works.at(0).getStore()).toBe(library);
    expect(library.works.getStore()).toBe(library);
    expect(stray.getStore()).toBe(Store.global);
    expect(library.works.at(0).author.name).toBe('near');
    expect(stray.author.name).toBe('global');
    Store.global = before;
  });

  it('of the wrong kind is named', () => {
    expect(() => memberOf(5)).toThrow('a collection, a function or a path');
    expect(() => new (attributes({ name: 'x', pick: memberOf('name') }))({ pick: 1 }).pick).toThrow(
      'the source "name" to give a collection',
    );
    expect(() => new Work({ author: [1] })).toThrow('Work.author: expected a record or an id');
  });
});
