// What the proof adds to a script that the finder has traced already, with the finder's Rewriter.
// - Subscriptions report, so that their events can be fired later. `bus.on('a', f)` becomes
//   `P.result(7, P.source(7, bus).on(...P.given(7, null, 'a', f)))`. Each hook gives its value back.
// - Functions report the step in which they were made, so that a closed screen's can be counted.
// - Statements report that they have run.
import { undoersOf } from '../../app-index/vocabulary';
import { Rewriter, type Site } from '../../leaks/trace/rewriter';
import { traceStatements } from '../../leaks/trace/statements';
import { calledName, namingNode, type Node, parseScript, walk } from '../../leaks/trace/syntax';

export const PROBE_GLOBAL = '__annealProof';
/** Each script's own variable for that global, which is far quicker to reach. */
const HOOKS = '__annealProbes';

export interface Probing {
  /** Subscriptions and functions report. */
  handlers: boolean;
  statements: boolean;
}

const FUNCTION =
  /^(Function(Declaration|Expression)|ArrowFunctionExpression|(Object|Class)Method)$/;

function probeSubscription(rewriter: Rewriter, call: Node): void {
  if (call.type !== 'CallExpression' || call.callee.type !== 'MemberExpression') return;
  const { object } = call.callee;
  const canBeUndone = call.arguments.length > 0 && undoersOf(calledName(call)).length > 0;
  if (!canBeUndone || object.type === 'Super') return;

  const site = rewriter.site('call', namingNode(call.callee), []);
  rewriter.wrap(call, 'result', site);
  rewriter.wrap(object, 'source', site);
  rewriter.wrapArguments(call.arguments, site, 'null', 'given');
}

/**
 * Each call of a function keeps the number of its step in a variable. A function inside it hands
 * that number to `enter`, which so learns when the function was made.
 */
function probeFunctions(rewriter: Rewriter, code: Node, depth = 0): void {
  walk(code, (node) => {
    if (!FUNCTION.test(node.type)) return true;
    const { body } = node as Node & { body: Node };
    const site = rewriter.site('call', node, []);
    const entry = rewriter.hookCall('enter', depth > 0 ? `${site},__annealStep${depth - 1}` : site);
    const first = body.type === 'BlockStatement' ? body.body[0] : undefined;
    if (first) rewriter.insert(first, `;var __annealStep${depth}=${entry};`);
    else if (body.type !== 'BlockStatement') rewriter.surround(body, body, `(${entry},`);
    probeFunctions(rewriter, body, first ? depth + 1 : depth);
    return false;
  });
}

/** Gives the code to run, and adds the places that now report to `sites`. */
export function addProbes(
  code: string,
  file: string,
  sites: Site[],
  { handlers, statements }: Probing,
): string {
  const program = handlers || statements ? parseScript(code) : undefined;
  if (program?.type !== 'Program' || program.body.length === 0) return code;
  const rewriter = new Rewriter(code, file, sites, HOOKS);
  const firstSite = sites.length;
  // Of the insertions at one place, the earlier is the outer.
  rewriter.insert(program.body[0], `;var ${HOOKS}=${PROBE_GLOBAL};`);
  if (handlers) probeFunctions(rewriter, program);
  walk(program, (node) => {
    if (statements) traceStatements(rewriter, node);
    if (handlers) probeSubscription(rewriter, node);
  });
  // The finder's tracing has moved the columns. With 0, the start of the line is looked up.
  for (const site of sites.slice(firstSite)) site.column = 0;
  return rewriter.result().code;
}
