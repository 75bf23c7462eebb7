// Lets a script go on where it would throw for want of a value.
//
// A screen that is opened directly lacks what the app would have given it: arguments, a user,
// a reply. So `item.get('name')` is made to act like `item?.get?.('name')`, and the line is noted.
// Nothing changes until the script would have thrown, so its own tests for a value stay true.
// The hooks are in watch/made-up.ts.
import type { Rewriter } from './rewriter';
import { type Node, walk } from './syntax';

/** What is always there, or is missing only because the app runs on the wrong platform. */
const NOT_FORGIVEN = [
  /^(\$|_|Alloy|Backbone|Math|JSON|Object|Array|String|Date|console|exports|module|require|eval)$/,
  /^(Ti|Titanium)(\.([A-Z]\w*|iOS|iPad|iPhone))*$/,
  /\.(activity|actionBar)$/,
  /^\$\.__views\b/,
];

/** Built-in functions that throw if their first argument is missing, and the hook for each. */
const NEED_AN_ARGUMENT = new Map([
  ['JSON.parse', 'json'],
  ['Object.keys', 'present'],
  ['Object.values', 'present'],
  ['Object.entries', 'present'],
]);

const VIEW_ID = /^\$\.(\w+)$/;
const MAY_BE_MISSING = /^(Identifier|(Member|Call|Parenthesized|Await)Expression)$/;

/** Code that catches its own errors is left alone, and `new a.B()` cannot take a call for `a`. */
function nodesToLeave(program: Node): Set<Node> {
  const nodes = new Set<Node>();
  const leave = (root: Node): void =>
    walk(root, (node) => {
      nodes.add(node);
      return !node.type.includes('Function');
    });
  walk(program, (node) => {
    if (node.type === 'TryStatement' && node.handler) leave(node.block);
    if (node.type === 'NewExpression') leave(node.callee);
  });
  return nodes;
}

/** Gives the function to call for each node of `program`. */
export function makeLenient(rewriter: Rewriter, program: Node): (node: Node) => void {
  const done = nodesToLeave(program);
  const code = rewriter.textOf(program);

  const mayBeMissing = (node: Node): boolean => {
    if (!MAY_BE_MISSING.test(node.type)) return false;
    const text = rewriter.textOf(node);
    // A view that the markup lacks is a mistake, unlike a member that the script assigns.
    const id = VIEW_ID.exec(text)?.[1];
    if (id && id !== 'args') return code.includes(`$.${id} =`);
    return !NOT_FORGIVEN.some((pattern) => pattern.test(text));
  };

  const forgive = (node: Node | null | undefined, hook: string, name = ''): void => {
    if (!node || !mayBeMissing(node)) return;
    rewriter.wrap(node, hook, rewriter.site('missing', node, [node], { name }));
  };

  const forgiveCall = (callee: Node): void => {
    if (callee.type === 'Identifier') return forgive(callee, 'callable');
    if (callee.type !== 'MemberExpression' || callee.computed) return;
    done.add(callee);
    forgive(callee.object, 'withMethod', rewriter.textOf(callee.property));
  };

  return (node) => {
    if (done.has(node)) return;
    if (node.type === 'CallExpression') {
      forgiveCall(node.callee);
      const hook = NEED_AN_ARGUMENT.get(rewriter.textOf(node.callee));
      if (hook) forgive(node.arguments[0], hook);
    }
    if (node.type === 'MemberExpression') forgive(node.object, 'present');
    if (node.type === 'ForOfStatement') forgive(node.right, 'present');
    if (node.type === 'VariableDeclarator' && node.id.type.endsWith('Pattern')) {
      forgive(node.init, 'present');
    }
  };
}
