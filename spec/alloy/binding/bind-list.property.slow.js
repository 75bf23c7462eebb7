process.env.BIND_LIST_RUNS ??= '25';
require('./bind-list.property.spec');
