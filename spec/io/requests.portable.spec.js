const { attributes, Collection, logger, Record, Scope, type } = require('ti-anneal');
const { drain, failureOf, manualEndpoint } = require('./support/manual-endpoint');

let calls, Book, books, book;

beforeEach(() => {
  Book = class Book extends attributes({ title: type(String).required, year: 0, tags: [] }) {};
  ({ calls } = Book.endpoint = manualEndpoint());
  books = new Book.Collection([
    { id: 1, title: 'Emma' },
    { id: 2, title: 'Dune' },
  ]);
  book = books.get(1);
});

afterEach(() => jest.restoreAllMocks());

function eventsOf(source) {
  const names = [];
  for (const name of ['request', 'sync', 'error', 'destroy', 'add', 'remove'])
    source.on(name, () => names.push(name));
  return names;
}

const quietly = (promise) => void promise.catch(() => {});

describe('each method', () => {
  test('fetch resolves with the target and the response, and triggers request and sync on the record and its collection', async () => {
    const [own, collections] = [eventsOf(book), eventsOf(books)];
    const success = jest.fn();
    const request = book.fetch({ success });
    expect(book.hasPendingIO()).toBe(true);
    expect(books.hasPendingIO()).toBe(true);
    expect(calls[0].id).toBe(1);
    await calls[0].answer({ year: '1815' });
    const [target, response] = await request;
    expect(target).toBe(book);
    expect(response).toEqual({ year: '1815' });
    expect(book.year).toBe(1815);
    expect(book.hasPendingIO()).toBe(false);
    expect(own).toEqual(['request', 'sync']);
    expect(collections).toEqual(['request', 'sync']);
    expect(success).toHaveBeenCalledTimes(1);
  });

  test("a collection's fetch keeps the records that survive, in one transaction", async () => {
    const changes = jest.fn();
    books.on('changes', changes).fetch();
    await calls[0].answer([
      { id: 3, title: 'Ubik' },
      { id: '1', title: 'Emma!' },
    ]);
    expect(books.pluck('title')).toEqual(['Ubik', 'Emma!']);
    expect(books.get(1)).toBe(book);
    expect(changes).toHaveBeenCalledTimes(1);
  });

  test('replies go through parse, of the collection and of its members', async () => {
    Book.prototype.parse = ({ key, name }) => ({ id: key, title: name });
    books.parse = ({ items }) => items;
    books.fetch();
    await calls[0].answer({ items: [{ key: 1, name: 'Persuasion' }] });
    expect(books.length).toBe(1);
    expect(book.title).toBe('Persuasion');
  });

  test('a reply of the wrong shape fails the request and changes nothing', async () => {
    const failures = [failureOf(books.fetch()), failureOf(books.fetch())];
    await calls[0].answer({ message: 'Try later' });
    await calls[1].answer([{ id: 1, title: 'Changed' }, 'text']);
    expect((await failures[0]).message).toMatch(/Book.Collection: expected a list/);
    expect((await failures[1]).message).toMatch(/Book.Collection\[1\]/);
    expect(books.pluck('title')).toEqual(['Emma', 'Dune']);
  });

  test('create adds at once, and takes the record out again on failure', async () => {
    const events = eventsOf(books);
    const failure = failureOf(books.create({ title: 'Ubik' }));
    expect(books.length).toBe(3);
    await calls[0].fail();
    expect((await failure).message).toBe('offline');
    expect(books.length).toBe(2);
    expect(events).toEqual(['add', 'request', 'remove', 'error']);
  });

  test('create with wait adds after success, and resolves with the new record', async () => {
    const request = books.create({ title: 'Ubik' }, { wait: true });
    expect(books.length).toBe(2);
    await calls[0].answer({ id: 3 });
    expect((await request)[0]).toBe(books.get(3));
  });

  test('create with the id of a member saves that member', () => {
    books.create({ id: 1, year: 1815 });
    expect(books.length).toBe(2);
    expect(book.year).toBe(1815);
    expect(calls[0].json.title).toBe('Emma');
  });

  test('destroy removes at once, and puts the record back in its place on failure', async () => {
    const events = eventsOf(book);
    quietly(book.destroy());
    expect(books.length).toBe(1);
    await calls[0].fail();
    expect(books.at(0)).toBe(book);
    expect(events).toEqual(['remove', 'destroy', 'request', 'add', 'error']);
  });

  test('destroy with wait removes after success, is sent once, and ends saving', async () => {
    book.destroy({ wait: true });
    book.destroy();
    expect(books.length).toBe(2);
    expect(calls.length).toBe(1);
    await calls[0].answer();
    expect(books.length).toBe(1);
    expect((await failureOf(book.save())).message).toMatch(/Book was destroyed/);
  });

  test('destroying a record that was never stored sends nothing', async () => {
    await books.add({ title: 'Draft' })[0].destroy();
    expect(books.length).toBe(2);
    expect(calls.length).toBe(0);
  });

  test('save and create refuse an invalid record with its validation error', async () => {
    for (const request of [book.save({ title: '' }), books.create({}), books.save()].map(
      failureOf,
    )) {
      expect((await request).name).toBe('ValidationError');
      expect((await request).message).toMatch(/title: Required/);
    }
    expect((await failureOf(book.save())).nested).toEqual(book.validationError.nested);
    expect(books.length).toBe(2);
    expect(calls.length).toBe(0);
  });

  test('a patch sends the given values, with those of a patch that failed', async () => {
    quietly(book.save({ year: 1815 }, { patch: true }));
    await calls[0].fail();
    book.save({ tags: ['novel'] }, { patch: true });
    expect(calls.map(({ json }) => json)).toEqual([
      { year: 1815 },
      { year: 1815, tags: ['novel'] },
    ]);
  });

  test("a collection's save saves each member", async () => {
    books.add({ title: 'Ubik' });
    const request = books.save();
    expect(calls.map(({ name }) => name)).toEqual(['update', 'update', 'create']);
    for (const call of calls) await call.answer(call.name === 'create' ? { id: 3 } : undefined);
    expect((await request)[0].pluck('id')).toEqual([1, 2, 3]);
  });

  test('saveAll gets the members once their earlier writes are over', async () => {
    const saveAll = (Book.endpoint.saveAll = jest.fn(async () => []));
    books.create({ title: 'Ubik' });
    const request = books.save();
    await drain();
    expect(saveAll).toHaveBeenCalledTimes(0);
    await calls[0].answer({ id: 3 });
    await request;
    expect(saveAll.mock.calls[0][0].map(({ id }) => id)).toEqual([1, 2, 3]);
  });

  test("members use their collection's endpoint, and a class with none says so", async () => {
    class Notes extends Collection {}
    Notes.endpoint = Book.endpoint;
    new Notes([{ id: 7 }]).at(0).save();
    expect(calls[0].id).toBe(7);
    expect((await failureOf(new Record().save())).message).toBe('Record has no static endpoint.');
  });

  test("save takes Backbone's name and value, validate: false and context", async () => {
    const contexts = [];
    book.save('title', '', {
      validate: false,
      context: books,
      success() {
        contexts.push(this);
      },
    });
    await calls[0].answer();
    expect(calls[0].json.title).toBe('');
    expect(contexts[0] === books).toBe(true);
    books.create({}, { validate: false });
    expect(books.length).toBe(3);
    expect((await failureOf(book.save({ title: 'Emma', year: '1,5' }))).message).toBe(
      'Book is not valid: year: cannot read "1,5" as a number',
    );
  });

  test('a method that the endpoint lacks is named', async () => {
    delete Book.endpoint.update;
    expect((await failureOf(book.save())).message).toBe(
      'Book has an endpoint with no update() method.',
    );
  });

  test('an endpoint that throws fails the request', async () => {
    Book.endpoint.read = () => {
      throw new Error('broken');
    };
    expect((await failureOf(book.fetch())).message).toBe('broken');
    expect(book.hasPendingIO()).toBe(false);
  });

  test('a handler that throws is logged, and the save still succeeds', async () => {
    const logged = jest.spyOn(logger, 'trigger').mockImplementation(() => {});
    book.on('change:year sync', () => {
      throw new Error('handler');
    });
    const request = book.save();
    await calls[0].answer({ year: 1 });
    await request;
    expect(logged.mock.calls.map(([, code]) => code)).toEqual(['handler-failed', 'handler-failed']);
    expect(book.year).toBe(1);
    expect(book.isUnsaved()).toBe(false);
  });
});

describe('save with wait', () => {
  test('sends the values, and sets them only on success', async () => {
    const changed = jest.fn();
    book.on('change', changed).save({ year: '1815', tags: ['novel'] }, { wait: true });
    expect(calls[0].json).toEqual({ id: 1, title: 'Emma', year: 1815, tags: ['novel'] });
    expect(book.year).toBe(0);
    expect(book.tags).toEqual([]);
    expect(changed).toHaveBeenCalledTimes(0);
    await calls[0].answer();
    expect(book.year).toBe(1815);
    expect(book.tags).toEqual(['novel']);
    expect(book.isUnsaved()).toBe(false);
    expect(changed).toHaveBeenCalledTimes(1);
  });

  test('leaves no trace when it fails or is refused', async () => {
    quietly(book.save({ title: 'Mine' }, { wait: true }));
    await calls[0].fail();
    expect((await failureOf(book.save({ title: '' }, { wait: true }))).name).toBe(
      'ValidationError',
    );
    expect(book.title).toBe('Emma');
    expect(book.isValid()).toBe(true);
    expect(book.isUnsaved()).toBe(false);
    expect(calls.length).toBe(1);
  });

  test('gives way to the reply and to a later edit', async () => {
    book.save({ title: 'sent', year: 1 }, { wait: true });
    book.year = 2;
    await calls[0].answer({ title: 'Sent', year: 1 });
    expect(book.title).toBe('Sent');
    expect(book.year).toBe(2);
  });

  test('shows the last value that was stored', async () => {
    for (const year of [1, 2]) quietly(book.save('year', year, { wait: true, patch: true }));
    await calls[0].answer();
    await calls[1].fail();
    expect(calls.map(({ json }) => json)).toEqual([{ year: 1 }, { year: 2 }]);
    expect(book.year).toBe(1);
  });

  test('holds back nested values, and those that create gives to a member', async () => {
    const shelf = new (Object.assign(attributes({ books: Book.Collection }), {
      endpoint: Book.endpoint,
    }))({ id: 1, books });
    shelf.save(
      {
        books: [
          { id: 1, year: 1815 },
          { id: 3, title: 'Ubik' },
        ],
      },
      { wait: true },
    );
    books.create({ id: 2, year: 1965 }, { wait: true });
    expect(calls[0].json.books.map(({ id }) => id)).toEqual([1, 3]);
    expect(calls[1].json.year).toBe(1965);
    expect(books.pluck('id')).toEqual([1, 2]);
    expect(books.pluck('year')).toEqual([0, 0]);
    expect(books.get(2).collection === books).toBe(true);
    await calls[0].answer();
    expect(books.pluck('id')).toEqual([1, 3]);
    expect(book.year).toBe(1815);
  });
});

describe('a class that renames its keys', () => {
  beforeEach(() =>
    Object.assign(Book.prototype, {
      parse: ({ key, name }) => ({ id: key, title: name }),
      toJSON() {
        return { key: this.id, name: this.title };
      },
    }),
  );

  test('sends all of its JSON as a patch', () => {
    book.save({ title: 'Mine' }, { patch: true });
    expect(calls[0].json).toEqual({ key: 1, name: 'Mine' });
  });

  test('keeps the attributes that a short reply lacks', async () => {
    book.save();
    await calls[0].answer({ ok: true });
    expect(book.id).toBe(1);
    expect(book.title).toBe('Emma');
  });
});

describe('order', () => {
  test('saving a new record twice creates it once, and a destroy waits for its id', async () => {
    const draft = new Book({ title: 'Ubik' });
    draft.save();
    draft.save({ year: 1969 });
    draft.destroy();
    await calls[0].answer({ id: 3, title: 'Ubik', year: 0 });
    await calls[1].answer();
    expect(calls.map(({ name, id, json }) => [name, id, json?.year])).toEqual([
      ['create', undefined, 0],
      ['update', 3, 1969],
      ['destroy', 3, undefined],
    ]);
  });

  test.each(['fetch', 'save'])(
    'the reply to %s keeps an edit made meanwhile, even a silent one, and applies the rest',
    async (method) => {
      book[method]();
      book.set({ title: 'Mine' }, { silent: true });
      await calls[0].answer({ title: 'Theirs', year: 1815 });
      expect(book.title).toBe('Mine');
      expect(book.year).toBe(1815);
    },
  );

  test('the reply to a save keeps a list that was changed in place', async () => {
    book.save();
    book.tags.push('mine');
    await calls[0].answer({ tags: [] });
    expect(book.tags).toEqual(['mine']);
  });

  test('the reply to a patch keeps what a waiting save is about to send', async () => {
    book.title = 'Mine';
    book.save({ year: 1 }, { patch: true });
    book.save();
    await calls[0].answer({ title: 'Emma', year: 1 });
    expect(calls[1].json.title).toBe('Mine');
  });

  test('a fetch during a patch brings the other attributes', async () => {
    book.fetch();
    book.save({ year: 1815 }, { patch: true });
    await calls[1].answer();
    await calls[0].answer({ title: 'Emma, in full', year: 0 });
    expect(book.title).toBe('Emma, in full');
    expect(book.year).toBe(1815);
  });

  test('an older list never replaces a newer one', async () => {
    const requests = [books.fetch(), books.fetch()];
    await calls[1].answer([{ id: 1, title: 'New' }]);
    await calls[0].answer([
      { id: 1, title: 'Old' },
      { id: 2, title: 'Dune' },
    ]);
    await Promise.all(requests);
    expect(books.pluck('title')).toEqual(['New']);
  });

  test('an older reply about one record adds what a newer list left out, and no more', async () => {
    book.fetch();
    books.fetch();
    await calls[1].answer([{ id: 1, title: 'Emma' }]);
    await calls[0].answer({ title: 'Old', year: 1815 });
    expect(book.title).toBe('Emma');
    expect(book.year).toBe(1815);
  });

  test('pages fetched with remove: false all arrive, in any order', async () => {
    books.fetch({ remove: false });
    books.fetch({ remove: false });
    await calls[1].answer([{ id: 4, title: 'd' }]);
    await calls[0].answer([{ id: 3, title: 'c' }]);
    expect(books.length).toBe(4);
  });

  test('overlapping lists of records without ids do not add up', async () => {
    books.fetch();
    books.fetch();
    for (const call of calls) await call.answer([{ title: 'a' }]);
    expect(books.length).toBe(1);
  });

  test.each([false, true])(
    'a list undoes no add, create or destroy made meanwhile (reset: %s)',
    async (reset) => {
      books.fetch({ reset });
      books.unshift({ title: 'Draft' });
      books.create({ title: 'Ubik' });
      book.destroy();
      await calls[1].answer({ id: 3 });
      await calls[2].answer();
      await calls[0].answer([
        { id: 1, title: 'Emma' },
        { id: 2, title: 'Dune' },
      ]);
      expect(books.pluck('title')).toEqual(['Draft', 'Dune', 'Ubik']);
    },
  );

  test('a list that has a record before its create is answered does not show it twice, and loses no look-alike', async () => {
    books.reset();
    books.create({ title: 'Ubik' });
    books.fetch();
    await calls[1].answer([
      { id: 3, title: 'Ubik' },
      { id: 4, title: 'Ubik' },
    ]);
    expect(books.length).toBe(1);
    await calls[0].answer({ id: 4 });
    expect(books.pluck('id')).toEqual([4, 3]);
  });

  test("where the server changed the new record, the app's instance replaces the list's copy", async () => {
    books.create({ title: 'ubik' });
    const mine = books.at(-1);
    books.fetch();
    await calls[1].answer([{ id: 3, title: 'Ubik' }]);
    await calls[0].answer({ id: 3, title: 'Ubik' });
    expect(books.length).toBe(1);
    expect(books.at(0)).toBe(mine);
  });

  test("an owner's reply keeps what was edited or created inside it", async () => {
    class Shelf extends attributes({ name: '', favourite: Book, books: Book.Collection }) {}
    Shelf.endpoint = Book.endpoint;
    const shelf = new Shelf({ id: 1 });
    shelf.books.create({ title: 'Ubik' });
    shelf.fetch();
    shelf.favourite.title = 'Mine';
    await calls[0].answer({ id: 3 });
    await calls[1].answer({ name: 'Hall', favourite: { title: 'Theirs' }, books: [] });
    expect(shelf.name).toBe('Hall');
    expect(shelf.favourite.title).toBe('Mine');
    expect(shelf.books.length).toBe(1);
  });

  test('an edit whose save failed outlasts fetches, until one has revert', async () => {
    quietly(book.save({ title: 'Mine' }));
    await calls[0].fail();
    books.fetch();
    await calls[1].answer([{ id: 1, title: 'Emma' }]);
    expect(book.title).toBe('Mine');
    expect(book.isUnsaved()).toBe(true);
    books.fetch({ revert: true });
    await calls[2].answer([{ id: 1, title: 'Emma' }]);
    expect(book.title).toBe('Emma');
    expect(book.isUnsaved()).toBe(false);
  });
});

describe('abort and dispose', () => {
  test('abort rejects once, from anywhere in a chain, and late data is ignored', async () => {
    const events = eventsOf(book);
    const chained = book
      .fetch()
      .then(() => 'done')
      .finally(() => {});
    chained.abort();
    await calls[0].answer({ title: 'Late' });
    expect((await failureOf(chained)).name).toBe('AbortError');
    expect(calls[0].aborted).toBe(true);
    expect(book.title).toBe('Emma');
    expect(events).toEqual(['request']);
  });

  test('a write that is aborted while it waits is never sent, and the next one is', async () => {
    book.save();
    book.destroy({ wait: true }).abort();
    book.save();
    await calls[0].answer();
    expect(calls.map(({ name }) => name)).toEqual(['update', 'update']);
  });

  test('dispose aborts reads, and lets writes run to their end', async () => {
    books.fetch();
    book.fetch();
    book.save();
    const last = book.save({ year: 1815 });
    books.dispose();
    expect(calls.map(({ aborted }) => aborted)).toEqual([true, true, false]);
    await calls[2].answer();
    await calls[3].answer();
    await last;
    expect(calls[3].json.year).toBe(1815);
  });

  test('so does a scope that owns or guards them', () => {
    const scope = new Scope();
    for (const hold of ['own', 'guard']) {
      scope[hold](books.fetch().then(() => {}));
      scope[hold](new Book({ title: 'Ubik' }).save().then(() => {}));
    }
    scope.dispose();
    expect(calls.map(({ aborted }) => aborted)).toEqual([true, false, true, false]);
  });
});
