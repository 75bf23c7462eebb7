// This one line gives every controller `$.listenTo`, `$.bind` and the rest, and disposes it when
// its window closes. No controller in this app has clean-up code.
require('ti-anneal/alloy').install();

// In a development build, the watcher reports each screen that stays in memory after it has closed.
// Open the leaky screen on the Memory tab to see it do so.
if (!ENV_PRODUCTION) require('ti-anneal/probe').watch();

const { resources } = require('ti-anneal/io');
const { reportFailure } = require('notices');
const { Suggestions } = require('suggestions');

// Screens ask for remote data by name, with `$.useResources`.
resources.register({ suggestions: Suggestions });

// All screens share one collection of books: `Alloy.Collections.library`.
const library = Alloy.Collections.instance('library');
library.fetch().catch(reportFailure);

// Loading this file makes the notes' endpoint, which sends what was left waiting last time.
require('notebook');
