const { phone, plain, PLATFORMS } = require('./support/devices');
const { failureOf } = require('./support/manual-endpoint');

const stored = ({ attributes }, endpoint, specs = { title: '', tags: [], added: Date }) =>
  Object.assign(attributes(specs), { endpoint });
const all = async (Model) => plain((await new Model.Collection().fetch())[0]);

describe.each([...PLATFORMS.map((platform) => ['propertiesIO', platform]), ['memoryIO', 'ios']])(
  '%s on %s',
  (name, platform) => {
    let kit;

    beforeEach(async () => void (kit = await phone(platform)));

    test('creates, reads, updates, patches and destroys, and shares nothing with a record', async () => {
      const Book = stored(kit, kit[name]());
      const books = new Book.Collection([
        { title: 'Emma', tags: [null, { a: false }] },
        { title: 'Dune' },
      ]);
      await books.save();
      const [emma, dune] = books;
      await emma.save({ added: null });
      emma.tags.push('not saved');
      await emma.save({ title: 'Emma!' }, { patch: true });
      await dune.destroy();
      expect(await all(Book)).toEqual([
        { id: emma.id, title: 'Emma!', tags: [null, { a: false }], added: null },
      ]);
      expect(await failureOf(new Book({ id: dune.id }).fetch())).toMatchObject({
        name: 'NotFoundError',
        status: 404,
      });
    });

    test('keeps keys that the class does not declare, and forgets those that an open record has dropped', async () => {
      const endpoint = kit[name]();
      const Open = stored(kit, endpoint, {});
      const [record] = await new Open({ id: '__proto__', shelf: 'hall', old: 1 }).save();
      await record.save({ old: undefined });
      await new (stored(kit, endpoint, { title: '' }))({ id: '__proto__', title: 'Emma' }).save();
      expect(await all(Open)).toEqual([{ id: '__proto__', shelf: 'hall', title: 'Emma' }]);
    });

    test('gives numbers to an id that is declared as one', async () => {
      const Book = stored(kit, kit[name](), { id: Number });
      const [books] = await new Book.Collection([{}, {}]).save();
      expect(books.isValid()).toBe(true);
      expect(books.at(1).id - books.at(0).id).toBe(1);
    });

    test('refuses a query instead of ignoring it', async () => {
      expect(
        (await failureOf(new (stored(kit, kit[name]()).Collection)().fetch({ where: {} }))).message,
      ).toMatch('"where" is not an option here');
      expect(
        (await failureOf(new (stored(kit, kit[name]()))({ id: 1 }).fetch({ query: 'SELECT 1' })))
          .message,
      ).toMatch('only sqliteIO can search');
    });

    test('does not bring back the old value of an attribute that was unset', async () => {
      const Book = stored(kit, kit[name](), { title: '' });
      const [book] = await new Book({ title: 'Emma' }).save();
      await book.save({ title: undefined });
      expect(await all(Book)).toEqual([{ id: book.id, title: '' }]);
    });

    test('does not give out the id of a destroyed record again', async () => {
      const Book = stored(kit, kit[name](), { id: Number });
      const [first] = await (await new Book().save())[0].destroy();
      expect((await new Book().save())[0].id).toBe(first.id + 1);
    });
  },
);

test.each(PLATFORMS)(
  'propertiesIO on %s leaves alone what only shares its prefix',
  async (platform) => {
    const kit = await phone(platform, { properties: { 'book-theme': 'dark' } });
    const [Book, Note] = ['book', 'book-notes'].map((name) =>
      stored(kit, kit.propertiesIO(name), { title: '' }),
    );
    await new Book({ id: 'a-1' }).save();
    await new Note({ id: 1 }).save();
    expect(await all(Book)).toEqual([{ id: 'a-1', title: '' }]);
    expect((await failureOf(new Book({ id: 'theme' }).save())).message).toMatch(
      '"book-theme" holds something else',
    );
    await new Book({ id: 'theme' }).destroy();
    expect(kit.app.Ti.App.Properties.getString('book-theme')).toBe('dark');
  },
);

test('memoryIO starts with the given records, numbers the others, and can be slow', async () => {
  const kit = await phone('ios');
  const Book = stored(
    kit,
    kit.memoryIO([{ title: 'Emma' }, { id: 5, title: 'Dune' }], { delay: 100 }),
    { title: '' },
  );
  const books = new Book.Collection();
  books.create({ title: 'Ubik' });
  books.fetch();
  await kit.app.wait(99);
  expect(books.length).toBe(1);
  await kit.app.wait(1);
  expect(plain(books.pluck('id'))).toEqual([6, 5, 7]);
  expect(() => kit.memoryIO({})).toThrow('memoryIO needs a list');
});
