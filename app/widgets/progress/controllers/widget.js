// A progress bar. A widget's controller gets `$.bind` and is disposed like any other.

/** Follows any record or collection that has a `progress` from 0 to 1. */
exports.follow = (source) => {
  $.bind($.fill, source, { width: toPercent });
};

function toPercent(source) {
  return `${Math.round(source.progress * 100)}%`;
}
