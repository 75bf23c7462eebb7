const list = $.bindList($.section, Alloy.Collections.library, (book) => ({
  properties: {
    title: book.title,
    subtitle: book.author,
    color: Alloy.CFG.colors[book.isFinished ? 'faint' : 'ink'],
  },
}));

const search = $.debounce((text) => list.setFilter((book) => book.matches(text)), 200);

function onSearch() {
  search($.search.value);
}

function onAdd() {
  $.trigger('add');
}

function onChoose(event) {
  $.trigger('choose', list.recordFor(event));
}
