// The tabs. Their screens only say what the user has asked for, and this controller opens it.
const { NavigationStack } = require('ti-anneal/alloy');

// A stack disposes each screen that it has pushed, when that is closed. With `$.own`, the stack
// itself goes when this controller does.
const libraryStack = $.own(new NavigationStack($.libraryTab));
const notesStack = $.own(new NavigationStack($.notesTab));

function onAddBook() {
  libraryStack.push(Alloy.createController('edit'));
}

function onChooseBook(book) {
  const screen = $.createController('book', { book });
  screen.getView().open({ modal: true });
}

function onAddNote() {
  notesStack.push(Alloy.createController('note'));
}

function onChooseNote(note) {
  notesStack.push(Alloy.createController('note', { note }));
}

$.getView().open();
