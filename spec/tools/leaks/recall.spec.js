// The benchmark that blanks an app's clean-ups.
const fs = require('node:fs');
const path = require('node:path');
const { blank, findCleanUps } = require('../../../bench/recall/clean-ups');
const { outcomeOf } = require('../../../bench/recall/outcomes');
const { makeProject } = require('../../support/project');

const FILE = 'app/controllers/list.js';
const CODE = `const session = require('session');
session.on('change', show);
Titanium.App.addEventListener("saved", show);
const timer = setInterval(show, 500);
$.label.addEventListener('click', show);
function end() {
  session.off('change', show);
  Ti.App.removeEventListener('saved',
    show);
  clearInterval(timer);
  $.destroy();
  $.label.removeEventListener('click', show);
  Ti.App.removeEventListener('other', show);
}`;

it('blanks the calls that undo something long-lived, and keeps the lines in place', () => {
  const project = makeProject({
    [FILE]: CODE,
    'app/views/list.xml': '<Alloy><TableView dataCollection="books"/></Alloy>',
  });
  const cleanUps = findCleanUps(project);
  expect(cleanUps.map(({ line, leaks }) => [line, leaks[0].line])).toEqual([
    [7, 2],
    [8, 3],
    [10, 4],
    [11, undefined],
  ]);
  blank(project, cleanUps);
  const lines = fs.readFileSync(path.join(project, FILE), 'utf8').split('\n');
  expect(lines.slice(6, 12).map((line) => line.replaceAll(' ', ''))).toEqual([
    '0;',
    '0',
    ';',
    '0;',
    '0;',
    "$.label.removeEventListener('click',show);",
  ]);
});

const PLACE = { file: FILE, line: 2, stack: [] };

it.each([
  [{ leaks: [PLACE] }, {}, 'found'],
  [{ leaks: [{ ...PLACE, line: 3 }] }, {}, 'nothing was seen'],
  [{ holders: [PLACE] }, {}, 'never seen to close'],
  [{ status: 'error', reason: 'boom' }, {}, 'boom'],
  [{}, { unseen: [PLACE] }, 'never ran'],
  [{}, { excused: [{ rule: 'shared', cause: PLACE }] }, 'excused as shared'],
])('says what came of a leak: %j %j', (screen, more, outcome) => {
  const report = {
    screens: [{ controller: 'list', leaks: [], holders: [], ...screen }],
    failures: [],
    unseen: [],
    ...more,
  };
  expect(outcomeOf({ leaks: [PLACE] }, report)).toContain(outcome);
});
