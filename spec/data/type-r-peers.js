const ours = require('ti-anneal');
const theirs = require('type-r');

/** The two libraries behind one way of declaring a record class. */
module.exports = {
  kit: { ...ours, record: (attributes, members) => ours.attributes(attributes).define(members) },
  typeR: {
    ...theirs,
    record: (attributes, members) => theirs.Record.extend({ attributes, ...members }),
  },
};
