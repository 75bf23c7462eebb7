// Finds the user's code again in a file that Alloy made from it. Alloy's own source maps miss the
// imports that it hoists and the lines that it reflows, and models have none. The syntax tree is
// what survives: each of the user's statements is paired with the output's next equal one, and a
// position is carried over by walking down both trees in step.
import type { types } from '@babel/core';
import { isInlined, usersStatementsIn } from './alloy/generated-code';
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

function labelOf(node: Node): unknown {
  const { name, value } = node as { name?: unknown; value?: unknown };
  return typeof value === 'object' ? undefined : (name ?? value);
}

function isSame(output: Node, source: Node): boolean {
  if (isInlined(output, source)) return true;
  if (output.type !== source.type || labelOf(output) !== labelOf(source)) return false;
  const outputs = childrenOf(output);
  const sources = childrenOf(source);
  return (
    outputs.length === sources.length &&
    outputs.every((child, index) => isSame(child, sources[index]))
  );
}

function unexported(statement: Node): Node {
  return (statement.type === 'ExportNamedDeclaration' && statement.declaration) || statement;
}

/** The statements of Alloy's output that may be the user's. */
function candidatesIn({ program }: types.File): Node[] {
  return program.body.flatMap((statement) => [
    unexported(statement),
    ...usersStatementsIn(statement),
  ]);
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

/** Gives a function that maps a point in `output` to one in a source, named by its index. */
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
