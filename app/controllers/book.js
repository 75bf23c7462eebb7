// One book, in a navigation window of its own.

// Alloy makes `drawRelated` from the `dataFunction` in book.xml.
/* global drawRelated */
const { NavigationStack } = require('ti-anneal/alloy');
const { reportFailure } = require('notices');

const DELETE_BUTTON = 1;

const { book } = $.args;
// The stack disposes each screen that it has pushed, when that is closed.
const stack = new NavigationStack($.navigation);

// Each label follows the book from now on. `position` is a getter of Book.
$.bind($.title, book, { text: 'title' });
$.bind($.author, book, { text: 'author' });
$.bind($.position, book, { text: 'position' });
$.bar.follow(book);
drawRelated();

function filterSameAuthor(books) {
  if (!book.author) return [];
  return books.filter((other) => other !== book && other.author === book.author);
}

function onRead() {
  stack.push(Alloy.createController('reading', { book }));
}

function onEdit() {
  stack.push(Alloy.createController('edit', { book }));
}

function onDelete() {
  $.confirmation.show();
}

function onConfirm(event) {
  if (event.index !== DELETE_BUTTON) return;
  book.destroy().catch(reportFailure);
  onDone();
}

function onDone() {
  $.navigation.close();
}
