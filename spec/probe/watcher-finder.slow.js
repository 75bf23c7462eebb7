const { anneal } = require('../support/cli');
const { makeProject } = require('../support/project');

// By default the finder checks a production build, which never reaches the call.
test("in a development build too, the finder's verdict is on the app and not on its watcher", () => {
  const project = makeProject({
    'anneal.config.js': "module.exports = { deployType: 'development' };",
    'app/alloy.js': `const { createController } = Alloy;
      if (!ENV_PRODUCTION) require('ti-anneal/probe').watch({ grace: 0 });
      if (Alloy.createController !== createController) throw new Error('The watcher runs.');`,
    'app/controllers/index.js':
      "$.getView().open();\nexports.leaky = () => Alloy.createController('leaky');",
    'app/views/leaky.xml': '<Alloy><Window/></Alloy>',
    'app/controllers/leaky.js': "Ti.App.addEventListener('resumed', () => $.getView());",
  });
  const flags = ['--json', '--no-explore', '--platform', 'ios', '--cycles', '3'];
  const { screens } = JSON.parse(anneal(['leaks', ...flags], project).stdout);
  expect(screens).toMatchObject([
    { controller: 'index', status: 'clean' },
    { controller: 'leaky', leaks: [{ line: 1, holder: "Ti.App 'resumed' listener" }] },
  ]);
});
