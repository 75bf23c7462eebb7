// Makes a script report the objects that meet in its calls and assignments.
import type { types } from '@babel/core';
import { STORES_NOTHING } from '../../app-index/vocabulary';
import { makeLenient } from './lenient';
import { Rewriter, type Site, type TracedScript } from './rewriter';
import {
  type Call,
  calledName,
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
  /** 'subscriptions' is cheap, and enough for a verdict. A diagnosis needs all 'links'. */
  detail: 'subscriptions' | 'links';
  /** The script goes on where a value is missing: see lenient.ts. */
  isLenient?: boolean;
}

const STORING_OPERATORS = new Set(['=', '||=', '??=', '&&=']);
const PRIMITIVE =
  /^((String|Numeric|Boolean|Null|BigInt|Template)Literal|(Binary|Unary|Update)Expression)$/;

/** `super` is no value, and a call around the `a?.b` of `a?.b.c` would end the short circuit. */
function canWrapObjectOf(member: Node): boolean {
  if (!isMember(member) || member.object.type === 'Super') return false;
  return member.optional === true || !member.object.type.startsWith('Optional');
}

function traceCall(rewriter: Rewriter, call: Call): void {
  const { callee, arguments: args } = call;
  const isCovered = subscribesOrStartsTimer(call);
  const hasOnlyPrimitives = args.every((arg) => PRIMITIVE.test(arg.type));
  if (callee.type === 'Import' || args.length === 0) return;
  // A failed `off` must not get the blame for its `on`.
  if (!isCovered && (hasOnlyPrimitives || STORES_NOTHING.test(calledName(call)))) return;

  const receiver = isMember(callee) && call.type !== 'NewExpression' ? callee.object : undefined;
  const flags = { isCovered, subscribes: isSubscribing(call) };
  const site = rewriter.site('call', namingNode(callee), [receiver, ...args], flags);
  // A plain name is read a second time, which leaves "x.y is not a function" as it was.
  if (receiver?.type === 'Identifier') return rewriter.wrapArguments(args, site, receiver.name);
  if (receiver && canWrapObjectOf(callee)) rewriter.wrap(receiver, 'on', site);
  rewriter.wrapArguments(args, site, 'null');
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
  // Outer expressions come first, so wrappers that open at the same place nest properly.
  walk(program, (node) => {
    trace(rewriter, node);
    forgive?.(node);
  });
  return rewriter.result();
}
