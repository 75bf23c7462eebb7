// An owner that nobody listens to passes a change on without a transaction. That must not show.
const { attributes, Record, shared, subsetOf, type } = require('ti-anneal');
const { Book, Tag, eventsOf } = require('./support');

describe.each([
  ['unheard', () => {}],
  ['listened to', (node) => node.on('change changes', () => {})],
])('through owners that are %s', (_, prepare) => {
  it('a change reaches the top once, even by two ways', () => {
    const Pair = attributes({ tag: Tag, note: attributes({ tag: shared(Tag) }) });
    const top = new (attributes({ pair: Pair }))();
    top.pair.note.tag = top.pair.tag;
    [top.pair, top.pair.note].forEach(prepare);
    const events = eventsOf(top);
    top.pair.tag.label = 'new';
    expect(events).toEqual(['change:pair', 'change']);
  });

  it('a change ends in a circle', () => {
    const Inner = attributes({ tag: Tag, outer: shared(Record) });
    const outer = new (attributes({ inner: Inner }))();
    outer.inner.outer = outer;
    prepare(outer.inner);
    const events = eventsOf(outer);
    outer.inner.tag.label = 'new';
    expect(events).toEqual(['change:inner', 'change']);
  });

  it("a change is each owner's last transaction", () => {
    const book = new Book({ tags: [{}] });
    [book, book.tags].forEach(prepare);
    book.title = 'Emma';
    book.tags.at(0).label = 'new';
    expect(book.changed).toEqual({});
  });

  it('watchers run, and changeEvents(false) stops the change', () => {
    const calls = [];
    const Middle = attributes({
      watched: type(Tag).watcher(() => calls.push('watcher')),
      muted: type(Tag).changeEvents(false),
    });
    const top = new (attributes({ middle: Middle }))().on('change', () => calls.push('top'));
    prepare(top.middle);
    top.middle.muted.label = 'new';
    top.middle.watched.label = 'new';
    expect(calls).toEqual(['watcher', 'top']);
  });

  it("a change waits for an owner's open transaction", () => {
    const books = new Book.Collection([{ tags: [{}] }]);
    const book = books.at(0);
    prepare(book);
    const events = eventsOf(books);
    book.transaction(() => {
      book.tags.at(0).label = 'new';
      expect(events).toEqual([]);
    });
    expect(events).toEqual(['change', 'changes']);
  });
});

it('a subset does not take a member for the id that it used to have', () => {
  const Desk = attributes({ tags: Tag.Collection, picks: subsetOf('tags') });
  const desk = new Desk({ tags: [{ id: 1 }], picks: [1] });
  desk.picks.at(0).id = 2;
  desk.picks.add(1);
  expect(desk.toJSON().picks).toEqual([2, 1]);
});

it('a collection that loses its listeners in a transaction does not report it later', () => {
  const tags = new Tag.Collection().on('changes', () => {});
  tags.transaction(() => {
    tags.add({ id: 1 });
    tags.off();
  });
  const added = [];
  tags.on('changes', (_, { changes }) => added.push(...changes.added.map(({ id }) => id)));
  tags.add({ id: 2 });
  expect(added).toEqual([2]);
});
