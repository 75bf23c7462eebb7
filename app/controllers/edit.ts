// The form for a new or an existing book. It shows how a controller is written in TypeScript.
import type { Controller } from 'ti-anneal/alloy';
import { Book } from 'books';
import { announce, reportFailure } from 'notices';

/** What field.js exports. */
interface Field {
  edit(book: Book, attribute: string): void;
}

/** The elements of edit.xml that have an id. */
interface Views {
  window: Titanium.UI.Window;
  title: Field;
  author: Field;
  pages: Field;
  save: Titanium.UI.Button;
}

// Alloy provides `$`. This line only gives it a type, with that of `$.args` as the second part.
declare const $: Controller<Views, { book?: Book }>;

const book = $.args.book ?? new Book();
// The form edits a copy, so going back changes nothing.
const draft = book.clone();

$.window.title = book.isNew() ? 'New book' : 'Edit book';
$.title.edit(draft, 'title');
$.author.edit(draft, 'author');
$.pages.edit(draft, 'pages');
$.listenTo($.save, 'click', onSave);

function onSave(): void {
  if (!draft.isValid()) {
    // Each field then shows its problem, even if the user has not touched it.
    draft.trigger('invalid');
    return;
  }
  const { title, author, pages } = draft;
  book.set({ title, author, pages });
  // For a book that is in the library already, this does nothing.
  Alloy.Collections.library.add(book);
  // The save goes on after the window has closed.
  book.save().then(() => announce(`Saved ${title}`), reportFailure);
  $.window.close();
}
