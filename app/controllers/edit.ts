import type { Controller } from 'ti-anneal/alloy';
import { Book } from 'books';
import { announce, reportFailure } from 'notices';

const FIELDS = ['title', 'author', 'pages'] as const;

type Fields = Record<(typeof FIELDS)[number], { edit(book: Book, attribute: string): void }>;

declare const $: Controller<
  Fields & { window: Titanium.UI.Window; save: Titanium.UI.Button },
  { book?: Book }
>;

const { book = new Book() } = $.args;
// The form edits a copy, so going back changes nothing.
const draft = book.clone();

$.window.title = book.isNew() ? 'New book' : 'Edit book';
for (const name of FIELDS) $[name].edit(draft, name);

$.listenTo($.save, 'click', () => {
  if (!draft.isValid()) return draft.trigger('invalid');
  const { title, author, pages } = draft;
  Alloy.Collections.library.add(book.set({ title, author, pages }));
  book.save().then(() => announce(`Saved ${title}`), reportFailure);
  $.window.close();
});
