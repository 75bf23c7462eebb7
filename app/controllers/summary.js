const books = Alloy.Collections.library;

$.bind($.count, books, {
  text: ({ length, finishedCount }) =>
    length ? `${finishedCount} of ${length} finished` : 'No books yet',
});
$.bar.follow(books);
