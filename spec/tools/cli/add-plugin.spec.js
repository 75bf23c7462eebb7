const { addPlugin } = require('../../../src/tools/cli/add-plugin');

const ENTRY = '<plugin>ti.anneal</plugin>';
const app = (content) =>
  `<?xml version="1.0"?>\n<ti:app>\n\t<id a='>'>x</id>\n${content}</ti:app>\n`;

test.each([
  [
    'a list',
    '\t<plugins>\n\t\t<plugin>a</plugin>\n\t</plugins>\n',
    `\t<plugins>\n\t\t<plugin>a</plugin>\n\t\t${ENTRY}\n\t</plugins>\n`,
  ],
  ['no list', '', `\t<plugins>\n\t\t${ENTRY}\n\t</plugins>\n`],
  ['a self-closing list', '\t<plugins />\n', `\t<plugins>\n\t\t${ENTRY}\n\t</plugins>\n`],
  ['an empty list', '\t<plugins></plugins>\n', `\t<plugins>\n\t\t${ENTRY}\n\t</plugins>\n`],
  [
    'a list as Alloy writes it',
    '<plugins><plugin>a</plugin>\n</plugins>\n',
    `<plugins><plugin>a</plugin>\n\t${ENTRY}\n</plugins>\n`,
  ],
  [
    'a commented-out entry',
    `\t<plugins>\n\t\t<!-- ${ENTRY} -->\n\t</plugins>\n`,
    `\t<plugins>\n\t\t<!-- ${ENTRY} -->\n\t\t${ENTRY}\n\t</plugins>\n`,
  ],
  [
    "lists that are not Titanium's",
    '\t<ios><plugins android:a="/"/><![CDATA[<plugins>]]></ios>\n',
    `\t<ios><plugins android:a="/"/><![CDATA[<plugins>]]></ios>\n\t<plugins>\n\t\t${ENTRY}\n\t</plugins>\n`,
  ],
])('adds one entry to a file with %s', (name, before, after) => {
  for (const eol of ['\n', '\r\n']) {
    const [input, output] = [before, after].map((content) => app(content).replaceAll('\n', eol));
    expect(addPlugin(input, 'ti.anneal')).toBe(output);
    expect(addPlugin(output, 'ti.anneal')).toBe(output);
  }
});

test('finds an entry however it is written', () => {
  const xml = app('<plugins><plugin version="1.0">\n ti.anneal <!-- ours -->\n</plugin></plugins>');
  expect(addPlugin(xml, 'ti.anneal')).toBe(xml);
});

test.each([
  [app('<plugins>\n'), 'tiapp.xml:5: expected </plugins>, but found </ti:app>.'],
  ['\n<ti:app>', 'tiapp.xml:2: <ti:app> is never closed.'],
  ['<ti:module/>', 'tiapp.xml:1: expected <ti:app> as the outermost element.'],
  ['', 'tiapp.xml:1: expected <ti:app> as the outermost element.'],
])('refuses %j', (xml, message) => {
  expect(() => addPlugin(xml, 'ti.anneal')).toThrow(message);
});
