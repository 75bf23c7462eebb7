/** Follows anything that has a `progress` from 0 to 1. */
exports.follow = (source) =>
  $.bind($.fill, source, { width: ({ progress }) => `${Math.round(progress * 100)}%` });
