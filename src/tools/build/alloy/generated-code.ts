// All that the tools assume about the code which Alloy generates, and about its controllers at run
// time. None of it is documented by Alloy, so generated-code.spec.js holds each assumption against
// the real compiler. The runtime's assumptions are in src/alloy/alloy-runtime.ts.
import type { types } from '@babel/core';
import { isTestedVersion, TESTED_VERSIONS } from '../../../alloy/alloy-runtime';
import { babel } from '../kit';

type Node = types.Node;

export function warningAboutAlloy(version: string | undefined): string | undefined {
  if (isTestedVersion(version)) return undefined;
  return (
    `ti-anneal was tested with Alloy ${TESTED_VERSIONS.join(', ')}, and this is Alloy ` +
    `${version ?? 'of an unknown version'}. If a result looks wrong, try one of those.`
  );
}

// Files

/** A controller's script in Resources. It captures the widget's id, if any, and the name. */
export const CONTROLLER_SCRIPT =
  /^alloy\/(?:widgets\/([^/]+)\/)?controllers\/(?!BaseController\.js$)(.+)\.js$/;

/**
 * A file in app/ that makes a controller. It captures the widget's folder, if any, and the name.
 */
export const CONTROLLER_SOURCE =
  /^(?:widgets\/([^/]+)\/)?(?:controllers|views)\/(?:(?:ios|android)\/)?(.+)\.(?:js|ts|xml)$/;

const USERS_BELOW_ALLOY = /^alloy\/(?:controllers\/|models\/|sync\/|widgets\/[^/]+\/(?!styles\/))/;

/** Whether a script in Resources is Alloy's own library, or was made from styles alone. */
export function isAlloysOwn(script: string): boolean {
  if (script === 'alloy.js' || script.endsWith('/BaseController.js')) return true;
  return script.startsWith('alloy/') && !USERS_BELOW_ALLOY.test(script);
}

/** Whether Alloy's optimizer may change a library, or copy a built-in module for it. */
export function mayBeOptimized(code: string): boolean {
  return /\b(?:OS|ENV|DIST)_[A-Z]|\bPlatform\b|['"]\/?alloy\//.test(code);
}

/** A script's last line names its source map, by a path that is new in each compile. */
export function withoutMapComment(code: string): string {
  return code.replace(/\n\/\/# sourceMappingURL=file:.*$/, '\n');
}

// A controller's code

const BASE_CALL = /require\(['"]\/alloy\/controllers\/['"] \+ ['"](.+?)['"]\)\.apply\(this/;
const COLLECTION_BINDING =
  /var (__alloyId\d+) = (?:Alloy|Widget)\.Collections\[['"](.+?)['"]\][^]*?\1\.on\(/g;
const MODEL_BINDING =
  /var (__alloyId\d+) = function \(\) \{\s*(\S+?)\.__transform = [^]*?\.on\('[^']*', \1\)/g;
const VIEW = /^\$\.__views(?:\[['"](.+?)['"]\]|\.([\w$]+))/;

/** The stretch of a controller's code that subscribes to a collection or model for its markup. */
export interface Binding {
  /** The collection's or the model's name, as the markup has it. */
  name: string;
  start: number;
  end: number;
}

function bindingsIn(code: string, pattern: RegExp, nameIn: (text: string) => string): Binding[] {
  return [...code.matchAll(pattern)].map((match) => ({
    name: nameIn(match[2]),
    start: match.index,
    end: match.index + match[0].length,
  }));
}

/** One for each `dataCollection` attribute, in their order. */
export function collectionBindingsIn(code: string): Binding[] {
  return bindingsIn(code, COLLECTION_BINDING, (name) => name);
}

/** One for each model that has `{model.attribute}` bindings. */
export function modelBindingsIn(code: string): Binding[] {
  // The code says Alloy.Models.book, Alloy['Models']['book'] or $.book.
  return bindingsIn(code, MODEL_BINDING, (model) => model.match(/[\w$]+/g)?.at(-1) ?? model);
}

/** The id of the element whose generated code is at an offset. */
export function viewIdAt(code: string, offset: number): string | undefined {
  const start = code.lastIndexOf('$.__views', offset);
  const match = start < 0 ? null : VIEW.exec(code.slice(start));
  return match?.[1] ?? match?.[2];
}

/** Whether the call at an offset is the one that an attribute such as `onClick` became. */
export function isMarkupListener(code: string, offset: number): boolean {
  return code.startsWith('$.addListener($.__views', offset);
}

/** Whether a statement that creates a controller comes from a `<Require>` or `<Widget>`. */
export function isRequiredByMarkup(statement: string): boolean {
  return VIEW.test(statement.trimStart()) || statement.includes(PARENT_ARGUMENT);
}

/** The controller that this one names as its `baseController`. */
export function baseControllerIn(code: string): string | undefined {
  const base = BASE_CALL.exec(code)?.[1];
  return base === 'BaseController' ? undefined : base;
}

/** A view with `{attribute}` bindings is a row: it cannot be made without `rowArguments`. */
export function needsRowModel(code: string): boolean {
  return code.includes('$model.__transform');
}

/** What a `dataCollection` passes to a row's controller. The bindings read `values`. */
export function rowArguments(model: object, values: object): { $model: object } {
  return { $model: Object.assign(model, { __transform: values }) };
}

// Where the user's statements end up

/** Alloy replaces OS_IOS, Ti.Platform.name and the like with their values. */
export function isInlined(output: Node, source: Node): boolean {
  if (output.type === 'BooleanLiteral') return source.type === 'Identifier';
  return output.type === 'StringLiteral' && source.type === 'MemberExpression';
}

function isCallTo(name: string, node: Node): node is types.CallExpression {
  return node.type === 'CallExpression' && babel().types.matchesPattern(node.callee, name);
}

/** In `function Controller()`, the user's code follows `_.extend($, $.__views)`. */
function afterMarkup({ body }: types.BlockStatement): Node[] {
  const endOfMarkup = body.findIndex(
    (statement) =>
      statement.type === 'ExpressionStatement' &&
      isCallTo('_.extend', statement.expression) &&
      babel().types.matchesPattern(statement.expression.arguments[1], '$.__views'),
  );
  return body.slice(endOfMarkup + 1);
}

/** In `model = Alloy.M(name, definition, [...])`, each function of the list is a migration. */
function migrationsIn(expression: Node): Node[] {
  if (expression.type !== 'AssignmentExpression') return [];
  const list = isCallTo('Alloy.M', expression.right) ? expression.right.arguments[2] : undefined;
  if (list?.type !== 'ArrayExpression') return [];
  return list.elements.flatMap((each) =>
    each?.type === 'FunctionExpression' ? each.body.body : [],
  );
}

/** The statements inside a top-level one among which Alloy's templates put the user's. */
export function usersStatementsIn(statement: Node): Node[] {
  if (statement.type === 'FunctionDeclaration' && statement.id?.name === 'Controller')
    return afterMarkup(statement.body);
  return statement.type === 'ExpressionStatement' ? migrationsIn(statement.expression) : [];
}

// Controllers at run time

/** The argument that holds the view around a `<Require>` or `<Widget>`. */
export const PARENT_ARGUMENT = '__parentSymbol';

/** The member of a controller that holds its elements by id. */
export const VIEWS_MEMBER = '__views';

export function isAlloyController(value: unknown): boolean {
  return typeof value === 'object' && (value as { __iamalloy?: unknown })?.__iamalloy === true;
}

/** What `createController` or `createWidget` was given to make a controller. */
export function identityOf(controller: object): { widget?: string; name: string } {
  const members = controller as Record<string, string | undefined>;
  return { widget: members.__widgetId, name: String(members.__controllerPath) };
}

const GENERATED_IDS = /__alloyId\d+/g;

/** Alloy makes up an id for an element that has none. */
export function isGeneratedId(id: string): boolean {
  return id.startsWith('__alloyId');
}

/**
 * Alloy numbers its ids through the whole app, so one more element in a view changes the code of
 * every later controller. `text` is the code with its ids numbered afresh, which does not change.
 */
export function withIdsFromZero(code: string): { text: string; restoreIds(text: string): string } {
  const ids = [...new Set(code.match(GENERATED_IDS))];
  const fresh = new Map(ids.map((id, index) => [id, `__alloyId${index}`]));
  const original = new Map([...fresh].map(([id, freshId]) => [freshId, id]));
  return {
    text: code.replace(GENERATED_IDS, (id) => fresh.get(id) ?? id),
    restoreIds: (text) => text.replace(GENERATED_IDS, (id) => original.get(id) ?? id),
  };
}

/** `file` is a path in the compiled app. */
export function isModelScript(file: string): boolean {
  return /^\/alloy\/models\/.+\.js$/.test(file);
}
