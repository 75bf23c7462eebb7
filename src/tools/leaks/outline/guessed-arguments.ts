// Makes up arguments from what a controller reads of them: `args.book.title` gives
// `{ book: { title: 'Title' } }`. The values are plain data and empty functions, which hold
// nothing.
import type { Argument } from './seen-arguments';

const ARGUMENTS = String.raw`\$\.args|arguments\[0\]`;
const PATH = String.raw`((?:\.\$?[A-Za-z]\w*)*)`;
/** A flag would choose the code that runs, and so could be the cause of a leak. */
const NAMED_LIKE_A_FLAG = /^(is|has|should|can|keep|no|skip|use|enable|disable)([A-Z_]|$)/;

const OF_TEXT =
  /^(split|replace|trim|to(Lower|Upper)Case|sub(str|string)|charAt|match|(starts|ends)With)$/;
const OF_LIST = /^(length|forEach|map|filter|slice|push|join|sort|concat|indexOf|reduce)$/;

const VALUES: [RegExp, string][] = [
  [/^(on[A-Z]|cb$)|callback|handler|listener|^(success|error|done|complete)$/i, 'function () {}'],
  [/(^|_)id$|Id$|ID$|index|count|number|position|page|width|height/, '1'],
  [/^(lat|lng|lon)/i, '10'],
  [/url|link|image|photo/i, '"https://example.com/1"'],
  [/date|time/i, '"2020-01-02T10:00:00Z"'],
  [/json/i, '"{}"'],
  [/model/i, 'new Backbone.Model()'],
  [/collection/i, 'new Backbone.Collection()'],
  [/title|name|text|label|message|type|key|description/i, '"Example"'],
  [/list$|[^su]s$/i, '[]'],
];

interface Shape {
  members: Map<string, Shape>;
  isCalled?: boolean;
}

function sourceOf(name: string, { members, isCalled }: Shape): string {
  const names = [...members.keys()];
  if (isCalled) return 'function () {}';
  if (names.some((each) => OF_TEXT.test(each))) return '"Example"';
  if (names.some((each) => OF_LIST.test(each))) return '[]';
  if (names.includes('get') || names.includes('toJSON')) return 'new Backbone.Model({ id: 1 })';
  if (names.length === 0) return VALUES.find(([pattern]) => pattern.test(name))?.[1] ?? '"1"';
  const properties = argumentsOf(members).map(([key, source]) => `${key}: ${source}`);
  return `{ ${properties.join()} }`;
}

function argumentsOf(members: Map<string, Shape>): Argument[] {
  const wanted = [...members].filter(([name]) => !NAMED_LIKE_A_FLAG.test(name));
  return wanted.map(([name, shape]) => [name, sourceOf(name, shape)]);
}

function shapeAt(root: Shape, path: string): Shape {
  let shape = root;
  for (const name of path.split('.').filter(Boolean)) {
    if (!shape.members.has(name)) shape.members.set(name, { members: new Map() });
    shape = shape.members.get(name) as Shape;
  }
  return shape;
}

export function guessArguments(code: string): Argument[] {
  const root: Shape = { members: new Map() };
  // The list grows as variables that stand for a part of the arguments are found.
  const aliases = new Map([[ARGUMENTS, root]]);
  for (const [alias, shape] of aliases) {
    const reads = new RegExp(
      String.raw`(?:(?<![\w.])(\w+|\{[^{}]*\}) = )?(?<![\w.$])(?:${alias})(?!\w)${PATH}(\()?`,
      'g',
    );
    for (const [, variable, path, call] of code.matchAll(reads)) {
      const found = shapeAt(shape, path);
      found.isCalled ||= Boolean(call);
      if (!variable || call) continue;
      const isPattern = variable.startsWith('{');
      const names = isPattern ? (variable.match(/(?<=[{,]\s*)\w+/g) ?? []) : [variable];
      for (const name of names.filter((each) => !aliases.has(each))) {
        aliases.set(name, isPattern ? shapeAt(found, name) : found);
      }
    }
  }
  return argumentsOf(root.members);
}
