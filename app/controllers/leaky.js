// Do not copy the next line: it leaks on purpose, to give every leak test something to catch.
Ti.App.addEventListener('resumed', () => {
  $.message.text = 'Still here.';
});
// Ti.App lives for ever. It holds that function, which holds `$` and so the whole screen.
// With `$.listenTo(Ti.App, 'resumed', ...)`, the listener would go when the window closes.

function onDone() {
  $.getView().close();
}
