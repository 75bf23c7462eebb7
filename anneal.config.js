// `anneal leaks` finds the sample's screens by using the app. This file stands in for its servers.
const WORKS = [
  { key: '/works/1', title: 'Middlemarch', authors: [{ name: 'George Eliot' }] },
  { key: '/works/2', title: 'Moby-Dick', authors: [{ name: 'Herman Melville' }] },
];

const NOTES = 'https://notes.example.com/notes';
let lastNoteId = 1;

module.exports = {
  platforms: ['ios', 'android'],
  routes: {
    'GET https://openlibrary.org/subjects/*': { json: { works: WORKS }, delay: 100 },
    [`GET ${NOTES}`]: { json: [{ id: 1, text: 'Lend Emma to Kim' }], delay: 100 },
    [`POST ${NOTES}`]: () => ({ status: 201, json: { id: ++lastNoteId }, delay: 100 }),
    [`PUT ${NOTES}/*`]: { status: 204 },
    [`DELETE ${NOTES}/*`]: { status: 204 },
  },
  // The one screen that is meant to leak, to show that the check can fail.
  screens: { leaky: { expectLeak: "Ti.App 'resumed' listener" } },
};
