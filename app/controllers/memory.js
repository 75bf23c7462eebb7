const { Book } = require('books');

const args = () => ({ book: new Book({ title: 'Emma', pages: 474 }) });
const SCREENS = [
  'library',
  'discover',
  ...['book', 'edit', 'reading'].map((controller) => ({ controller, args })),
  { controller: 'leaky', expectLeak: true },
];

const describe = ({ controller, status, expected }) =>
  `${controller}: ${status}${expected ? ' (the control, which must leak)' : ''}`;

// Production builds leave the probe out.
if (ENV_PRODUCTION) $.run.applyProperties({ enabled: false, title: 'Only in development builds' });

async function onRun() {
  const { probe } = require('ti-anneal/probe');
  $.run.enabled = false;
  const report = await $.guard(
    probe({ screens: SCREENS, onProgress: (text) => $.status.applyProperties({ text }) }),
  );
  $.status.text = `Result: ${report.status}`;
  $.results.text = report.screens.map(describe).join('\n');
  $.run.enabled = true;
}
