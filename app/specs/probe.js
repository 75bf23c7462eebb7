// What the probe needs to know about a screen on a device, for `npm run device`.
// Alloy leaves app/specs out of a release.
const { Book } = require('books');

const withBook = { args: () => ({ book: new Book({ title: 'Emma', pages: 474 }) }) };

module.exports = {
  book: withBook,
  edit: withBook,
  reading: withBook,
  leaky: { expectLeak: true },
};
