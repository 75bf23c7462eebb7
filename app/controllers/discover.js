// Suggestions from a server, with what to show while they load and when they fail to.

// This starts the request. `state.suggestions` is a collection, which fills when the reply comes.
const state = $.useResources({
  suggestions: { path: { subject: 'classics' }, params: { limit: 20 } },
});

// Each row is a controller, which is disposed when its suggestion leaves the list.
$.bindList($.table, state.suggestions, createRow);
$.bind($.loading, state, { visible: 'isLoading' });
$.bind($.failure, state, { visible: 'hasErrored' });

function createRow(suggestion) {
  return $.createController('suggestion', { suggestion });
}

function onRetry() {
  state.refetch();
}
