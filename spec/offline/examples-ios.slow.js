const { EXAMPLE_PLATFORMS } = require('./support/notes-phone');

EXAMPLE_PLATFORMS[0] = 'ios';
require('./compatibility.spec');
require('./fetch.spec');
require('./ids.spec');
require('./queue.spec');
require('./refusals.spec');
