// The list of books, with a search bar.
const SEARCH_PAUSE = 200;

// The section follows the collection: when a book changes, only its row is drawn again.
const list = $.bindList($.section, Alloy.Collections.library, toListItem);

// The search waits for a pause in the typing. If the screen closes first, it never runs.
const searchSoon = $.debounce(search, SEARCH_PAUSE);

function toListItem(book) {
  const { faint, ink } = Alloy.CFG.colors;
  return {
    properties: {
      title: book.title,
      subtitle: book.author,
      color: book.isFinished ? faint : ink,
    },
  };
}

function search(text) {
  list.setFilter((book) => book.matches(text));
}

function onSearch() {
  searchSoon($.search.value);
}

// index.xml listens to `add` and `choose`.
function onAdd() {
  $.trigger('add');
}

function onChoose(event) {
  const book = list.recordFor(event);
  $.trigger('choose', book);
}
