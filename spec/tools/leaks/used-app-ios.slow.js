require('./used-app-suite')('ios');
