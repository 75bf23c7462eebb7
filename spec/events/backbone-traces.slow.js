const { repeats } = require('../support/sweep');

process.env.PROPERTY_RUNS ??= repeats('15000', '2500');
require('./backbone-traces.spec');
