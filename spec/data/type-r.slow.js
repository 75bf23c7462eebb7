const { repeats } = require('../support/sweep');

process.env.PROPERTY_RUNS ??= repeats('3000', '500');
require('./type-r.spec');
