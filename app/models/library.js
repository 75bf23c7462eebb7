// Makes the kit's Books known to Alloy, as `Alloy.Collections.library` and for markup.
const { definition } = require('ti-anneal/alloy');
const { Books } = require('books');

exports.definition = definition(Books);
