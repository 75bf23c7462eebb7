const { anneal } = require('../../support/cli');
const { makeFolder } = require('../../support/project');

/** Runs `anneal leaks --json` with few visits. `screen` finds an entry of the report. */
function leaks(project, ...flags) {
  const run = anneal(['leaks', project, '--cycles', '3', '--json', ...flags], makeFolder());
  if (!run.stdout) throw new Error(`There is no report: ${run.stderr}`);
  const report = JSON.parse(run.stdout);
  const screen = (name, platform) =>
    report.screens.find(
      (each) => each.controller === name && (!platform || each.platform === platform),
    );
  return { ...run, report, screen };
}

/** The file and line that say HERE, among files given as text by their paths. */
function placeOfMark(files) {
  const [file, text] = Object.entries(files).find(([, each]) => each.includes('HERE'));
  return { file, line: text.split('\n').findIndex((line) => line.includes('HERE')) + 1 };
}

/** A view with a label, and a button with a handler of the same name for each title. */
function windowWith(...titles) {
  const buttons = titles.map(
    (title) => `<Button title="${title}" onClick="${title.toLowerCase()}"/>`,
  );
  return `<Alloy><Window id="win"><Label id="label"/>${buttons.join('')}</Window></Alloy>`;
}

module.exports = { leaks, placeOfMark, windowWith };
