// A labelled text field with room for a message. edit.xml requires one for each attribute.
const { label, keyboardType = Ti.UI.KEYBOARD_TYPE_DEFAULT } = $.args;

$.label.text = label;
$.input.applyProperties({ accessibilityLabel: label, keyboardType });

/** Ties the field to one attribute of a record. */
exports.edit = (record, attribute) => {
  function showProblem() {
    $.problem.text = record.getValidationError(attribute) ?? '';
  }

  // Typing changes the record, and a change to the record shows in the field.
  $.bindInput($.input, record, attribute);
  $.listenTo(record, `change:${attribute}`, showProblem);
  $.listenTo(record, 'invalid', showProblem);
};
