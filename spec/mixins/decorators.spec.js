const fs = require('node:fs');
const path = require('node:path');
const babel = require('@babel/core');
const ts = require('typescript');
const { attributes } = require('ti-anneal');

const filename = path.join(__dirname, 'fixtures/decorated.ts');
const source = fs.readFileSync(filename, 'utf8');

const tsc = (options) => () =>
  ts.transpileModule(source, {
    compilerOptions: { module: 'commonjs', target: 'es2020', ...options },
  }).outputText;

const babel7 = (version) => () =>
  babel.transformSync(source, {
    filename,
    babelrc: false,
    configFile: false,
    presets: ['@babel/preset-typescript'],
    plugins: [
      ['@babel/plugin-proposal-decorators', { version }],
      '@babel/plugin-transform-class-static-block',
      '@babel/plugin-transform-class-properties',
      '@babel/plugin-transform-modules-commonjs',
    ],
  }).code;

describe.each([
  ['tsc with legacy decorators', tsc({ experimentalDecorators: true })],
  [
    'tsc with legacy decorators and native class fields',
    tsc({ experimentalDecorators: true, target: 'es2022' }),
  ],
  ['tsc with standard decorators', tsc({})],
  ['tsc with standard decorators and native class fields', tsc({ target: 'es2022' })],
  ['Babel 7 with legacy decorators', babel7('legacy')],
  ['Babel 7 with standard decorators', babel7('2023-11')],
])('compiled by %s', (compiler, compile) => {
  const classes = {};

  beforeAll(() => {
    new Function('exports', 'require', compile())(classes, require);
  });

  it('@define gives the class that attributes() gives', () => {
    const { Author, Book, Topic } = classes;
    class Plain extends attributes({
      title: '',
      year: 2000,
      author: Author,
      topics: Topic.Collection,
    }) {
      static idAttribute = 'isbn';
    }
    const [decorated, plain] = [Book, Plain].map((Class) => {
      const events = [];
      const book = new Class({ isbn: 1, year: '1999', author: { name: 'Ann' } }).on('all', (name) =>
        events.push(name),
      );
      book.author.name = 'Anne';
      return { id: book.id, json: book.toJSON(), events };
    });
    expect(decorated).toEqual(plain);
    expect(decorated).toMatchObject({
      id: 1,
      json: { year: 1999 },
      events: ['change:author', 'change'],
    });
  });

  it('@define sees the static fields, and refuses a bad class at once', () => {
    expect(
      new classes.Shelf([
        { isbn: 1, year: 2 },
        { isbn: 2, year: 1 },
      ]).pluck('id'),
    ).toEqual([2, 1]);
    expect(classes.defineBadClass).toThrow(/Bad: the attribute "toJSON"/);
  });

  it('@predefine makes a recursive type', () => {
    expect(
      new classes.Topic({ topics: [{ topics: [{}] }] }).topics.at(0).topics.at(0),
    ).toBeInstanceOf(classes.Topic);
  });

  it('@mixins and @mixinRules combine members', () => {
    const { Book, Bus, calls } = classes;
    calls.length = 0;
    new Book();
    new Bus().on('x', () => calls.push('bus')).trigger('x');
    expect(Book.kind).toBe('tracked');
    expect(calls).toEqual(['own', 'mixin', 'bus']);
  });
});
