// One row of the Discover tab.
const { announce, reportFailure } = require('notices');

const books = Alloy.Collections.library;
const { title, author } = $.args.suggestion;

$.title.text = title;
$.author.text = author;
// `actionText` runs again whenever the library changes.
$.bind($.action, books, { text: actionText });

function isOnList() {
  return books.some({ title, author });
}

function actionText() {
  return isOnList() ? 'On your list' : 'Add';
}

function onAdd() {
  if (isOnList()) return;
  books.create({ title, author }).then(() => announce(`Added ${title}`), reportFailure);
}
