const { attributes } = require('ti-anneal');
const { drain, failureOf, manualEndpoint } = require('./support/manual-endpoint');

let Book, books, calls;

beforeEach(() => {
  Book = class Book extends attributes({ title: '' }) {};
  Book.endpoint = manualEndpoint();
  calls = Book.endpoint.calls;
  books = new Book.Collection([1, 2, 3, 4, 5, 6].map((id) => ({ id })));
});

describe('collection.save()', () => {
  test('sends four members at a time, and goes on after a failure', async () => {
    const failure = failureOf(books.save());
    expect(calls).toHaveLength(4);
    expect(books.get(6).isUnsaved()).toBe(true);
    await calls[0].fail();
    expect(calls).toHaveLength(5);
    for (let index = 1; index < 6; index++) await calls[index].answer();
    expect((await failure).message).toBe('offline');
    expect(books.filter((book) => book.isUnsaved()).map(({ id }) => id)).toEqual([1]);
  });

  test('sends no more members once it is aborted', async () => {
    books.save().abort();
    await drain();
    expect(calls).toHaveLength(4);
    expect(books.hasPendingIO()).toBe(false);
  });

  test('sends each member to the endpoint of its own class', async () => {
    class Comic extends Book {}
    Comic.endpoint = manualEndpoint();
    Book.endpoint.saveAll = jest.fn(async () => []);
    const request = new Book.Collection([{ id: 1 }, new Comic({ id: 2 }), { id: 3 }]).save();
    await Comic.endpoint.calls[0].answer({ title: 'Maus' });
    expect((await request)[1]).toEqual([undefined, { title: 'Maus' }, undefined]);
    expect(Book.endpoint.saveAll.mock.calls[0][0].map(({ id }) => id)).toEqual([1, 3]);
  });

  test('gives toJSON the options', () => {
    const toJSON = jest.spyOn(books.get(1), 'toJSON');
    books.save({ draft: true });
    expect(toJSON.mock.calls[0][0]).toMatchObject({ draft: true, ioMethod: 'save' });
  });
});

describe('collection.destroyAll()', () => {
  test('takes the members out in one change, and puts those that fail back in order', async () => {
    const changes = jest.fn();
    const failure = failureOf(books.on('changes', changes).destroyAll([5, books.get(2), 3]));
    expect(books.pluck('id')).toEqual([1, 4, 6]);
    expect(changes).toHaveBeenCalledTimes(1);
    for (const call of calls) await call.fail();
    await failure;
    expect(books.pluck('id')).toEqual([1, 2, 3, 4, 5, 6]);
  });

  test("gives the endpoint's destroyAll the ids of the stored members", async () => {
    Book.endpoint.destroyAll = jest.fn(async () => {});
    books.add({ title: 'Draft' });
    await books.destroyAll();
    expect(Book.endpoint.destroyAll.mock.calls[0][0]).toEqual([1, 2, 3, 4, 5, 6]);
    expect(books.length).toBe(0);
  });

  test.each([
    [{ title: 'Emma' }, 'has no option "title". A filter goes in "where"'],
    [{ where: { title: 'Emma' } }, 'no destroyWhere() method'],
    [undefined, 'has no member undefined'],
    [[1, 99], 'has no member 99'],
  ])('destroys nothing when it is given %j', async (argument, message) => {
    expect((await failureOf(books.destroyAll(argument))).message).toMatch(message);
    expect(books.length).toBe(6);
  });
});

test('a patch sends an attribute that was unset as null', () => {
  books.get(1).save({ title: undefined }, { patch: true });
  expect(calls[0].json).toEqual({ title: null });
});
