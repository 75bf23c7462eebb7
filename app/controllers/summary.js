// The line and the bar above the list of books. A view can follow a whole collection, too.
const books = Alloy.Collections.library;

$.bind($.count, books, { text: countText });
$.bar.follow(books);

function countText() {
  if (books.length === 0) return 'No books yet';
  return `${books.finishedCount} of ${books.length} finished`;
}
