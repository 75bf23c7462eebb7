// Makes a script report how it uses its values: the properties that it reads and writes, and the
// functions that it hands them to. The hooks are in learn/reply-watch.ts.
import type { types } from '@babel/core';
import {
  MATCHES_PROPERTIES,
  READS_BY_NAME,
  READS_XML,
  SEARCHES,
  TAKES_A_LIST,
  TAKES_A_NUMBER,
  TAKES_AN_OBJECT,
} from '../../app-index/vocabulary';
import { traceOperators } from './operators';
import { type Rewriter, TRACER_GLOBAL } from './rewriter';
import {
  type Call,
  calledName,
  canWrapObjectOf,
  isCall,
  isMember,
  type Member,
  type Node,
} from './syntax';

const TELLING = [
  TAKES_A_LIST,
  TAKES_AN_OBJECT,
  TAKES_A_NUMBER,
  READS_BY_NAME,
  READS_XML,
  MATCHES_PROPERTIES,
  SEARCHES,
  /^(parse|parseString|call)$/,
];

/** No reply is ever one of these, so reading them need not be reported. */
const NEVER_A_REPLY = /^(\$|_|Ti|Titanium|Alloy|Math|JSON|Object|Array|console|exports|module)$/;

/** Gives the function to call for each node of a script, outer nodes first. */
export function traceReplyUses(rewriter: Rewriter): (node: Node) => void {
  const assigned = new Set<Node>();
  /** `new a.B()` cannot take a call in place of `a`. */
  const constructed = new Set<Node>();
  /** For the callee of a call that tells something, the site of that call. */
  const callSites = new Map<Node, number>();
  const callees = new Set<Node>();
  const withDefault = new Set<Node>();
  const traceOperator = traceOperators(rewriter);

  const site = (node: Node, name: string): number => rewriter.site('use', node, [], { name });
  const use = (node: Node, hook: string, name = ''): void =>
    rewriter.wrap(node, hook, site(node, name));

  const traceRead = (member: Member): void => {
    const { object, property, computed } = member;
    const isSlot = computed && assigned.has(member);
    const isNever = object.type === 'Identifier' && NEVER_A_REPLY.test(object.name);
    if (isNever || !canWrapObjectOf(member) || property.type === 'PrivateName') return;
    if (constructed.has(member)) return;
    if (assigned.has(member) && !isSlot) return use(object, 'written');
    const id =
      callSites.get(member) ??
      rewriter.site('use', property, [], {
        name: computed ? '' : rewriter.textOf(property),
        hasDefault: withDefault.has(member),
      });
    if (computed) {
      rewriter.wrap(object, 'first', id);
      const reading = property.type.endsWith('Literal') ? 'literalKey' : 'key';
      rewriter.wrap(property, isSlot ? 'slot' : reading, id);
    } else {
      rewriter.wrap(object, callees.has(member) ? 'receive' : 'read', id);
    }
  };

  const traceCall = (call: Call): void => {
    const name = calledName(call);
    callees.add(call.callee);
    if (call.type === 'NewExpression') {
      for (let part = call.callee as Node; isMember(part); part = part.object)
        constructed.add(part);
    }
    const isTelling = TELLING.some((pattern) => pattern.test(name));
    if (!isTelling || call.arguments.length === 0) return;
    callSites.set(call.callee, site(call, name));
    rewriter.wrapArguments(call.arguments, callSites.get(call.callee) as number, 'null', 'hand');
  };

  const namesIn = ({ properties }: types.ObjectPattern): string[] =>
    properties.flatMap((each) =>
      each.type === 'ObjectProperty' && !each.computed && each.key.type === 'Identifier'
        ? each.key.name
        : [],
    );

  /**
   * A parameter or a loop's variable such as `{ title }` has no expression for the object. So it
   * gets two more members: one takes the object's id, and the computed key of the next reports it.
   */
  const traceParameter = (parameter: Node): void => {
    const pattern = parameter.type === 'AssignmentPattern' ? parameter.left : parameter;
    if (
      pattern.type !== 'ObjectPattern' ||
      pattern.properties.some(({ type }) => type === 'RestElement')
    )
      return;
    const [first] = pattern.properties;
    const id = first && site(pattern, namesIn(pattern).join());
    const name = `${TRACER_GLOBAL}${id}`;
    if (first)
      rewriter.insert(first, `id:${name},[${TRACER_GLOBAL}.unpack(${id},${name})]:${name}_,`);
  };

  return (node) => {
    if (node.type === 'AssignmentExpression') assigned.add(node.left);
    if (node.type === 'LogicalExpression' && node.operator !== '&&') withDefault.add(node.left);
    if (isCall(node)) traceCall(node);
    if (isMember(node)) traceRead(node);
    traceOperator(node);
    if (node.type === 'ForOfStatement') use(node.right, 'typed', 'Array');
    if (node.type === 'ForInStatement') use(node.right, 'walk');
    if (node.type === 'SpreadElement') use(node.argument, 'walk');
    if ('params' in node && 'body' in node)
      for (const each of node.params) traceParameter(each as Node);
    if (node.type === 'VariableDeclarator' && !node.init) traceParameter(node.id);
    if (node.type === 'VariableDeclarator' && node.init && node.id.type === 'ObjectPattern')
      for (const name of namesIn(node.id)) use(node.init, 'read', name);
  };
}
