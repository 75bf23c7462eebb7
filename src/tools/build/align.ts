import type { types } from '@babel/core';
import { babel } from './kit';
import { isBefore, type Point } from './point';

type Node = types.Node;
type Pair = [output: Node, source: Node];

function childrenOf(node: Node): Node[] {
  const fields = node as unknown as Record<string, Node | (Node | null)[] | null>;
  return babel()
    .types.VISITOR_KEYS[node.type].flatMap((key) => fields[key] ?? [])
    .filter((child) => child !== null);
}

/** Alloy replaces OS_IOS, Ti.Platform.name and the like with their values. */
function isInlined(output: Node, source: Node): boolean {
  return (
    (output.type === 'BooleanLiteral' && source.type === 'Identifier') ||
    (output.type === 'StringLiteral' && source.type === 'MemberExpression')
  );
}

function labelOf(node: Node): unknown {
  const { name, value } = node as { name?: unknown; value?: unknown };
  return typeof value === 'object' ? undefined : (name ?? value);
}

function isSame(output: Node, source: Node): boolean {
  if (isInlined(output, source)) return true;
  if (output.type !== source.type || labelOf(output) !== labelOf(source)) return false;
  const [outputs, sources] = [childrenOf(output), childrenOf(source)];
  return (
    outputs.length === sources.length &&
    outputs.every((child, index) => isSame(child, sources[index]))
  );
}

function unexported(statement: Node): Node {
  return (statement.type === 'ExportNamedDeclaration' && statement.declaration) || statement;
}

/** The statements among which Alloy's templates put the user's: the top level, a controller's body and each migration's. */
function candidatesIn({ program }: types.File): Node[] {
  const { isCallExpression, isFunctionExpression, matchesPattern } = babel().types;
  return program.body.flatMap((statement): Node[] => {
    const inner: Node[] = [];
    if (statement.type === 'FunctionDeclaration' && statement.id?.name === 'Controller') {
      const { body } = statement.body;
      const endOfMarkup = body.findIndex(
        (each) =>
          each.type === 'ExpressionStatement' &&
          isCallExpression(each.expression) &&
          matchesPattern(each.expression.callee, '_.extend') &&
          matchesPattern(each.expression.arguments[1], '$.__views'),
      );
      inner.push(...body.slice(endOfMarkup + 1));
    } else if (
      statement.type === 'ExpressionStatement' &&
      statement.expression.type === 'AssignmentExpression'
    ) {
      const call = statement.expression.right;
      const migrations =
        isCallExpression(call) && matchesPattern(call.callee, 'Alloy.M')
          ? childrenOf(call.arguments[2] ?? call)
          : [];
      inner.push(
        ...migrations.flatMap((each) => (isFunctionExpression(each) ? each.body.body : [])),
      );
    }
    return [unexported(statement), ...inner];
  });
}

function covers({ loc }: Node, point: Point): boolean {
  return loc != null && !isBefore(point, loc.start) && isBefore(point, loc.end);
}

function descend([output, source]: Pair, point: Point): Point {
  const outputs = childrenOf(output);
  const index = outputs.findIndex((child) => covers(child, point));
  return index < 0
    ? (source.loc as types.SourceLocation).start
    : descend([outputs[index], childrenOf(source)[index]], point);
}

/**
 * Finds the code of `sources` again in a file that Alloy made from them. Alloy's own source maps miss the imports that it
 * hoists and the lines that it reflows, and models have none; the syntax tree is what survives.
 */
export function align(
  output: types.File,
  sources: types.File[],
): (point: Point) => { source: number; point: Point } | undefined {
  const candidates = candidatesIn(output);
  let next = 0;
  const pairsBySource = sources.map(({ program }) =>
    program.body.map(unexported).flatMap((statement): Pair[] => {
      const isHoisted = babel().types.isImportOrExportDeclaration(statement);
      const index = candidates.findIndex(
        (each, position) => (isHoisted || position >= next) && isSame(each, statement),
      );
      if (index < 0) return [];
      if (!isHoisted) next = index + 1;
      return [[candidates[index], statement]];
    }),
  );
  return (point) => {
    for (const [source, pairs] of pairsBySource.entries()) {
      const pair = pairs.find(([node]) => covers(node, point));
      if (pair) return { source, point: descend(pair, point) };
    }
    return undefined;
  };
}
