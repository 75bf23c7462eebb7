const state = $.useResources({
  suggestions: { path: { subject: 'classics' }, params: { limit: 20 } },
});

$.bindList($.table, state.suggestions, (suggestion) =>
  $.createController('suggestion', { suggestion }),
);
$.bind($.loading, state, { visible: 'isLoading' });
$.bind($.failure, state, { visible: 'hasErrored' });

function onRetry() {
  state.refetch();
}
