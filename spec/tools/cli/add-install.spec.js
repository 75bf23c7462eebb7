const { addInstall, INSTALL_LINE: LINE } = require('../../../src/tools/cli/add-install');

test.each([
  ['', `${LINE}\n`],
  ['start();', `${LINE}\n\nstart();`],
  ['// About the file.\n', `// About the file.\n\n${LINE}\n`],
  ['// No line end.', `// No line end.\n\n${LINE}`],
  [
    '/* Licence */\r\n\r\n// About start.\r\nstart();\r\n',
    `/* Licence */\r\n\r\n${LINE}\r\n\r\n// About start.\r\nstart();\r\n`,
  ],
  ['// @ts-check\nstart();', `// @ts-check\n\n${LINE}\nstart();`],
  ["'use strict' // why\nstart()", `'use strict' // why\n\n${LINE}\nstart()`],
  ["'use strict'; start(\n);", `'use strict';\n\n${LINE}\n start(\n);`],
  [
    "import a from 'a';\nimport b from 'b';\n@a class C { d = 1; }",
    `import a from 'a';\nimport b from 'b';\n\n${LINE}\n@a class C { d = 1; }`,
  ],
  [`// ${LINE}\nstart();`, `${LINE}\n\n// ${LINE}\nstart();`],
  [
    "require('ti-anneal/alloy');\nother.install();",
    `${LINE}\n\nrequire('ti-anneal/alloy');\nother.install();`,
  ],
])('puts the line ahead of the code in %j', (before, after) => {
  expect(addInstall(before, 'app/alloy.js')).toBe(after);
  expect(addInstall(after, 'app/alloy.js')).toBe(after);
});

test.each([
  'const { install } = require("ti-anneal/alloy");\ninstall();',
  "import { install as setUp } from 'ti-anneal/alloy';\nsetUp();",
  "import * as anneal from 'ti-anneal/alloy';\nanneal.install();",
  "const anneal = require('/ti-anneal/alloy');\nif (OS_IOS) anneal.install();",
])('leaves %j alone', (code) => {
  expect(addInstall(code, 'app/alloy.js')).toBe(code);
});
