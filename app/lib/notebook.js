// Notes that work offline: a table on the phone, a server, and a queue of writes between them.
const { attributes, type } = require('ti-anneal');
const { restIO, sqliteIO } = require('ti-anneal/io');
const { offlineIO } = require('ti-anneal/offline');
const { announce } = require('notices');

// There is no server at this address, so the app stays offline until you put in your own.
const NOTES_URL = 'https://notes.example.com/notes';

const endpoint = offlineIO({
  local: sqliteIO('notes'),
  remote: restIO(NOTES_URL),
  onConflict: keepBothTexts,
});

class Note extends attributes({
  text: type(String).check(isFilledIn, 'A note needs some text.'),
}) {
  static endpoint = endpoint;
}

const notes = new Note.Collection();

endpoint.on('refused', () => announce('The server refused a change to a note.'));

function isFilledIn(text) {
  return text.trim() !== '';
}

/** Someone else has changed the note meanwhile. What this returns is what the note becomes. */
function keepBothTexts(local, remote) {
  // The user has deleted the note, but has not seen the other edit. So the note comes back.
  if (!local) return remote;
  // The server does not show its version. With no answer, the write counts as refused.
  if (!remote) return undefined;
  return { ...remote, text: `${remote.text} / ${local.text}` };
}

function refusalOf(note) {
  return endpoint.refusals.find((refusal) => refusal.id === note.id);
}

module.exports = { endpoint, Note, notes, refusalOf };
