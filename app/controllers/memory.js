// Runs the probe, which looks for leaks on the phone itself.
const { Book } = require('books');

// The screens that the probe opens and closes.
const SCREENS = [
  'library',
  'discover',
  { controller: 'book', args: withBook },
  { controller: 'edit', args: withBook },
  { controller: 'reading', args: withBook },
  // If the probe misses this leak, its other results mean nothing.
  { controller: 'leaky', expectLeak: true },
];

// Production builds leave the probe out, which is why only `onRun` requires it.
if (ENV_PRODUCTION) {
  $.run.enabled = false;
  $.run.title = 'Only in development builds';
}

function withBook() {
  return { book: new Book({ title: 'Emma', pages: 474 }) };
}

function describeResult(screen) {
  const remark = screen.expected ? ' (the control, which must leak)' : '';
  return `${screen.controller}: ${screen.status}${remark}`;
}

function showProgress(text) {
  $.status.text = text;
}

async function onRun() {
  const { probe } = require('ti-anneal/probe');
  $.run.enabled = false;
  const probing = probe({ screens: SCREENS, onProgress: showProgress });
  // With `$.guard`, the lines below do not run if this screen has closed meanwhile.
  const report = await $.guard(probing);
  $.status.text = `Result: ${report.status}`;
  $.results.text = report.screens.map(describeResult).join('\n');
  $.run.enabled = true;
}

function onOpenLeaky() {
  const screen = Alloy.createController('leaky');
  screen.getView().open({ modal: true });
}
