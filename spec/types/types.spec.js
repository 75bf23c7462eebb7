// Each fixture must compile against the built .d.ts. Its negative cases are the lines under @ts-expect-error.
const fs = require('node:fs');
const path = require('node:path');
const ts = require('typescript');
const { createProgram, ENTRIES, errorsIn, ROOT } = require('./type-check');

const read = (folder) =>
  fs
    .readdirSync(path.join(ROOT, folder))
    .map((name) => [`${folder}/${name}`, fs.readFileSync(path.join(ROOT, folder, name), 'utf8')]);

const FIXTURES = Object.fromEntries(read('spec/types/fixtures'));
const DECORATED = Object.fromEntries(read('spec/mixins/fixtures'));

describe('under strict TypeScript', () => {
  const control =
    "import { Book } from './library';\n// @ts-expect-error\nnew Book().year = 1;\nnew Book().year = '1';";
  const program = createProgram(
    { ...FIXTURES, ...DECORATED, 'spec/types/fixtures/control.ts': control },
    { noImplicitOverride: true },
  );

  it.each(Object.keys({ ...FIXTURES, ...DECORATED }))('%s compiles', (file) => {
    expect(errorsIn(program, file)).toEqual([]);
  });

  it('an error, and a negative case that compiles, are both found', () => {
    expect(
      errorsIn(program, 'spec/types/fixtures/control.ts')
        .map(({ line }) => line)
        .sort(),
    ).toEqual([2, 4]);
  });
});

it('the decorators also compile as legacy ones', () => {
  const program = createProgram(DECORATED, { experimentalDecorators: true });
  expect(Object.keys(DECORATED).flatMap((file) => errorsIn(program, file))).toEqual([]);
});

describe('the declarations that the entries reach', () => {
  const imports = ENTRIES.map(([entry]) => `import '${entry}';`).join('\n');
  const program = createProgram(
    { 'spec/types/entries.ts': imports },
    { skipLibCheck: false, types: ['titanium', 'node'] },
  );
  const declarations = program
    .getSourceFiles()
    .filter(({ fileName }) => path.relative(ROOT, fileName).startsWith(`lib${path.sep}`));

  // `Function` is callable with anything and returns `any`.
  function looseTypesIn(source) {
    const found = [];
    (function visit(node) {
      const isLoose =
        node.kind === ts.SyntaxKind.AnyKeyword ||
        (ts.isTypeReferenceNode(node) && node.typeName.text === 'Function');
      if (isLoose)
        found.push(
          `${path.relative(ROOT, source.fileName)}:${source.getLineAndCharacterOfPosition(node.end).line + 1}`,
        );
      ts.forEachChild(node, visit);
    })(source);
    return found;
  }

  it('exist for every entry', () => {
    expect(declarations.map(({ fileName }) => path.normalize(fileName))).toEqual(
      expect.arrayContaining(ENTRIES.map(([, file]) => file)),
    );
  });

  // With skipLibCheck, which apps use, a name that does not resolve silently becomes `any`.
  it('have no errors of their own', () => {
    const errors = declarations.flatMap(({ fileName }) =>
      errorsIn(program, fileName).map((error) => ({
        file: path.relative(ROOT, fileName),
        ...error,
      })),
    );
    expect(errors).toEqual([]);
  });

  it('have no `any`', () => {
    expect(declarations.flatMap(looseTypesIn)).toEqual([]);
    expect(
      looseTypesIn(
        ts.createSourceFile(
          'control.d.ts',
          'declare function f(a: any[], b: Function): unknown;',
          'ES2020',
        ),
      ),
    ).toHaveLength(2);
  });
});
