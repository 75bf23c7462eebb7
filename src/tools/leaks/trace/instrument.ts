// Makes a script report the objects that meet in its calls and assignments.
import type { types } from '@babel/core';
import { STORES_NOTHING } from '../../app-index/vocabulary';
import { isMark, unmarked, unmarkedArguments } from '../../build/marks/unmarked';
import { makeLenient } from './lenient';
import { traceReplyUses } from './reply-uses';
import { Rewriter, type Site, type TracedScript } from './rewriter';
import { traceStatements } from './statements';
import {
  type Call,
  calledName,
  canWrapObjectOf,
  isCall,
  isMember,
  isSubscribing,
  namingNode,
  type Node,
  parseScript,
  subscribesOrStartsTimer,
  walk,
} from './syntax';

export { TRACER_GLOBAL } from './rewriter';

export interface Tracing {
  /**
   * - 'subscriptions': cheap, and enough for a verdict.
   * - 'statements': also each statement that runs, for exploring.
   * - 'replies': also how values are used, for learning replies.
   * - 'links': every call and assignment, for a diagnosis.
   */
  detail: 'subscriptions' | 'statements' | 'replies' | 'links';
  /** The script goes on where a value is missing: see lenient.ts. */
  isLenient?: boolean;
}

const STORING_OPERATORS = new Set(['=', '||=', '??=', '&&=']);
const PRIMITIVE =
  /^((String|Numeric|Boolean|Null|BigInt|Template)Literal|(Binary|Unary|Update)Expression)$/;

function traceCall(rewriter: Rewriter, call: Call): void {
  if (isMark(call)) return;
  const { callee } = call;
  const args = unmarkedArguments(call.arguments);
  const isCovered = subscribesOrStartsTimer(call);
  const hasOnlyPrimitives = args.every((arg) => PRIMITIVE.test(arg.type));
  if (callee.type === 'Import' || args.length === 0) return;
  // A failed `off` must not get the blame for its `on`.
  if (!isCovered && (hasOnlyPrimitives || STORES_NOTHING.test(calledName(call)))) return;

  const receiver = isMember(callee) && call.type !== 'NewExpression' ? callee.object : undefined;
  const flags = { isCovered, subscribes: isSubscribing(call) };
  const site = rewriter.site(
    'call',
    namingNode(callee),
    [receiver, ...args].map((each) => each && unmarked(each)),
    flags,
  );
  // A plain name is read a second time, which leaves "x.y is not a function" as it was.
  if (receiver?.type === 'Identifier')
    return rewriter.wrapArguments(call.arguments, site, receiver.name);
  if (receiver && canWrapObjectOf(callee)) rewriter.wrap(receiver, 'on', site);
  rewriter.wrapArguments(call.arguments, site, 'null');
}

function traceAssignment(rewriter: Rewriter, node: types.AssignmentExpression): void {
  const { left, right, operator } = node;
  if (!STORING_OPERATORS.has(operator) || PRIMITIVE.test(right.type)) return;
  if (left.type === 'Identifier') {
    rewriter.wrap(node, 'store', rewriter.site('variable', left, [left]));
  } else if (isMember(left) && canWrapObjectOf(left)) {
    const site = rewriter.site('property', namingNode(left), [left.object]);
    rewriter.wrap(node, 'store', site);
    rewriter.wrap(left.object, 'on', site);
  }
}

function traceLink(rewriter: Rewriter, node: Node): void {
  if (isCall(node)) traceCall(rewriter, node);
  if (node.type === 'AssignmentExpression') traceAssignment(rewriter, node);
  if (node.type === 'AwaitExpression') {
    rewriter.wrap(node.argument, 'store', rewriter.site('await', node, [node.argument]));
  }
}

function traceSubscription(rewriter: Rewriter, node: Node): void {
  if (isCall(node) && subscribesOrStartsTimer(node)) traceCall(rewriter, node);
}

/** Rewrites one script, and adds the places that now report to `sites`. */
export function instrument(
  code: string,
  file: string,
  sites: Site[],
  { detail, isLenient }: Tracing = { detail: 'links' },
): TracedScript {
  const rewriter = new Rewriter(code, file, sites);
  const program = parseScript(code);
  if (!program) return rewriter.result();
  const trace = detail === 'links' ? traceLink : traceSubscription;
  const forgive = isLenient ? makeLenient(rewriter, program) : undefined;
  const traceUse = detail === 'replies' ? traceReplyUses(rewriter) : undefined;
  const hasStatements = detail === 'statements' || detail === 'replies';
  // Outer expressions come first, so wrappers that open at the same place nest properly.
  walk(program, (node) => {
    if (hasStatements) traceStatements(rewriter, node);
    trace(rewriter, node);
    forgive?.(node);
    traceUse?.(node);
  });
  return rewriter.result();
}

/** A package or a copied library is traced only to see how it uses a reply. */
export function instrumentLibrary(code: string, file: string, sites: Site[]): string {
  const rewriter = new Rewriter(code, file, sites);
  const program = parseScript(code);
  const traceUse = traceReplyUses(rewriter);
  if (!program) return code;
  const firstSite = sites.length;
  walk(program, (node) => {
    traceStatements(rewriter, node);
    traceUse(node);
  });
  for (const site of sites.slice(firstSite)) site.isInLibrary = true;
  return rewriter.result().code;
}
