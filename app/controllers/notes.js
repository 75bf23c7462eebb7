// Notes that are kept on a server, and can be read and written with no connection.
const { endpoint, notes, refusalOf } = require('notebook');
const { reportFailure } = require('notices');

const list = $.bindList($.section, notes, toListItem);

// The endpoint triggers `change` as its queue does, so views can follow it like a record.
$.bind($.status, endpoint, { text: statusText });
$.bind($.sendNow, endpoint, { enabled: hasWrites });
// A row also says whether its note is waiting, which only the endpoint knows.
$.listenTo(endpoint, 'change', () => list.refresh());

// The stored notes show at once. The server is asked each time that the tab is opened.
notes.fetch({ local: true }).catch(reportFailure);

function onFocus() {
  notes.fetch().catch(reportFailure);
}

function toListItem(note) {
  const state = stateOf(note);
  const title = state ? `${note.text} (${state})` : note.text;
  return { properties: { title, color: Alloy.CFG.colors.ink } };
}

function stateOf(note) {
  if (refusalOf(note)) return 'refused';
  if (endpoint.isPending(note)) return 'waiting';
  return '';
}

function hasWrites() {
  return endpoint.pending > 0;
}

function statusText() {
  const waiting = hasWrites() ? `Changes waiting: ${endpoint.pending}.` : 'No changes waiting.';
  if (endpoint.isPaused) return `The server wants you to sign in. ${waiting}`;
  if (endpoint.isOffline) return `No connection. ${waiting}`;
  return waiting;
}

// This also gives the writes that the server has refused another try.
function onSendNow() {
  endpoint.retry().catch(reportFailure);
}

// index.xml listens to `add` and `choose`.
function onAdd() {
  $.trigger('add');
}

function onChoose(event) {
  const note = list.recordFor(event);
  $.trigger('choose', note);
}
