// The classes with which fixtures/first-release.json was written, by the name of their storage.
function classesOf({ attributes, memberOf, type }) {
  const Author = attributes({ name: '', born: Date });
  const split = type(String)
    .toJSON((text) => text.split(' '))
    .parse((list) => list.join(' '));
  return {
    typed: attributes({
      id: Number,
      text: '',
      number: 0,
      flag: false,
      date: Date,
      list: [],
      any: null,
      words: split,
      editor: memberOf('~people'),
      author: Author,
      others: Author.Collection,
    }),
    named: attributes({ id: String, text: '' }),
    open: attributes({}),
  };
}

module.exports = { classesOf };
