// Shows each notice for a few seconds. A window that wants them requires this controller.
const { notices } = require('notices');

const SHOW_TIME = 3000;

// Each call starts the wait again, so a second notice also gets its full time.
const hideSoon = $.debounce(hide, SHOW_TIME);

$.listenTo(notices, 'notice', show);

function show(text) {
  $.toast.applyProperties({ text, visible: true });
  hideSoon();
}

function hide() {
  $.toast.visible = false;
}
