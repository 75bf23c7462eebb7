const { attributes, logger } = require('ti-anneal');

/**
 * Collects what the kit logs during each test, as `{ code, message }`, and keeps it off the
 * console.
 */
function captureLogs() {
  const logs = [];
  logger.off();
  logger.on('warn error', (code, message) => logs.push({ code, message }));
  beforeEach(() => void logs.splice(0));
  return logs;
}

/** The names of the events that `source` triggers from now on. */
function eventsOf(source) {
  const names = [];
  source.on('all', (name) => names.push(name));
  return names;
}

const fail = (message) => () => {
  throw new Error(message);
};

class Author extends attributes({ name: '' }) {}
class Tag extends attributes({ label: '' }) {}
class Book extends attributes({ title: '', year: Number, author: Author, tags: Tag.Collection }) {}

module.exports = { Author, Book, Tag, captureLogs, eventsOf, fail };
