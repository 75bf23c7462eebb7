// Makes a script report each statement as it runs, and each call that takes something off a list.
import { TAKES_FROM_A_LIST, UNDOES_ALL } from '../../app-index/vocabulary';
import type { Rewriter } from './rewriter';
import { calledName, isCall, namingNode, type Node } from './syntax';

function statementListOf(node: Node): Node[] {
  if (node.type === 'SwitchCase') return node.consequent;
  return node.type === 'Program' || node.type === 'BlockStatement' ? node.body : [];
}

function unsubscribes(statement: Node): boolean {
  const call = statement.type === 'ExpressionStatement' ? statement.expression : statement;
  const name = isCall(call) ? calledName(call) : '';
  return UNDOES_ALL.test(name) || name === 'removeEventListener';
}

export function traceStatements(rewriter: Rewriter, node: Node): void {
  const report = (statement: Node, separator: string): void => {
    const site = rewriter.site('statement', statement, [], { undoes: unsubscribes(statement) });
    rewriter.insert(statement, rewriter.hookCall('ran', site) + separator);
  };
  for (const statement of statementListOf(node))
    if (statement.type !== 'FunctionDeclaration') report(statement, ';');
  // A branch without braces takes only one statement.
  for (const branch of node.type === 'IfStatement' ? [node.consequent, node.alternate] : [])
    if (branch?.type === 'ExpressionStatement') report(branch, ',');
  if (node.type === 'ArrowFunctionExpression' && node.body.type !== 'BlockStatement')
    rewriter.wrap(node.body, 'ran', rewriter.site('statement', node.body, []));
  if (node.type === 'CallExpression' && TAKES_FROM_A_LIST.test(calledName(node)))
    rewriter.wrap(node, 'ran', rewriter.site('pop', namingNode(node.callee), []));
}
