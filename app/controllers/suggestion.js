const { announce, reportFailure } = require('notices');

const books = Alloy.Collections.library;
const { title, author } = $.args.suggestion;
const isOnList = () => books.some({ title, author });

$.title.text = title;
$.author.text = author;
$.bind($.action, books, { text: () => (isOnList() ? 'On your list' : 'Add') });

function onAdd() {
  if (!isOnList())
    books.create({ title, author }).then(() => announce(`Added ${title}`), reportFailure);
}
