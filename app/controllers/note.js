// The form for one note. Saving is the same with a connection and without.
const { endpoint, Note, notes, refusalOf } = require('notebook');
const { reportFailure } = require('notices');

const note = $.args.note ?? new Note();
// The form edits a copy, so going back changes nothing.
const draft = note.clone();

$.window.title = note.isNew() ? 'New note' : 'Edit note';
$.remove.visible = !note.isNew();
$.text.edit(draft, 'text');

// The server may refuse a write long after it was saved. The user can then correct the note and
// save it again, or give the change up.
$.bind($.refusal, endpoint, { visible: isRefused });
$.bind($.reason, endpoint, { text: reasonText });

function isRefused() {
  return refusalOf(note) !== undefined;
}

function reasonText() {
  const refusal = refusalOf(note);
  return refusal ? `The server refused this note (status ${refusal.error.status}).` : '';
}

function onSave() {
  if (!draft.isValid()) {
    draft.trigger('invalid');
    return;
  }
  notes.add(note);
  // This is done once the note is stored on the phone. The endpoint sends it when it can.
  note.save({ text: draft.text }).catch(reportFailure);
  $.window.close();
}

function onDelete() {
  note.destroy().catch(reportFailure);
  $.window.close();
}

function onDiscard() {
  endpoint.discard(note).catch(reportFailure);
  $.window.close();
}
