// What the proof adds to a script that the finder has traced already. No line moves.
// - Subscriptions report, so that their events can be fired later. `bus.on('a', f)` becomes
//   `P.result(7, P.source(7, bus).on(...P.given(7, 'a', f)))`. Each hook gives back what it got.
// - Functions report the step in which they were made, so that a closed screen's can be counted.
// - Statements note that they have run.
import type MagicString from 'magic-string';
import { undoersOf } from '../../app-index/vocabulary';
import type { Frame } from '../../build/frames';
import { load } from '../../build/kit';
import { type Node, parseScript, walk } from '../../leaks/trace/syntax';

export const PROBE_GLOBAL = '__annealProof';

export interface Probe extends Frame {
  method: string;
}

/** The lists to which a script adds its probes. One that is left out gets none. */
export interface Probes {
  subscriptions?: Probe[];
  statements?: Frame[];
}

const FUNCTION =
  /^(Function(Declaration|Expression)|ArrowFunctionExpression|(Object|Class)Method)$/;

function probeSubscription(editor: MagicString, call: Node, file: string, probes: Probe[]): void {
  if (call.type !== 'CallExpression' || call.callee.type !== 'MemberExpression') return;
  const { object, property, computed } = call.callee;
  if (computed || property.type !== 'Identifier' || object.type === 'Super') return;
  if (call.arguments.length === 0 || undoersOf(property.name).length === 0) return;

  const { line } = property.loc!.start;
  const id = probes.push({ file, line, column: 0, method: property.name }) - 1;
  // Outer calls are visited first, so an inner one opens further right and closes further left.
  const wrap = (first: Node, last: Node, opening: string): void => {
    editor.appendRight(first.start!, `${opening}(${id},`).prependLeft(last.end!, ')');
  };
  wrap(call, call, ` ${PROBE_GLOBAL}.result`);
  wrap(object, object, ` ${PROBE_GLOBAL}.source`);
  wrap(call.arguments[0], call.arguments.at(-1)!, `...${PROBE_GLOBAL}.given`);
}

/**
 * Each call of a function keeps the number of its step in a variable. A function inside it hands
 * that number to `enter`, which so learns when the function was made.
 */
function probeFunctions(editor: MagicString, code: Node, depth = 0): void {
  walk(code, (node) => {
    if (!FUNCTION.test(node.type)) return true;
    const { body } = node as Node & { body: Node };
    const entry = `${PROBE_GLOBAL}.enter(${depth > 0 ? `__annealStep${depth - 1}` : ''})`;
    const first = body.type === 'BlockStatement' ? body.body[0] : undefined;
    if (first) editor.prependRight(first.start!, `;var __annealStep${depth}=${entry};`);
    else if (body.type !== 'BlockStatement')
      editor.prependRight(body.start!, `(${entry},`).appendLeft(body.end!, ')');
    probeFunctions(editor, body, first ? depth + 1 : depth);
    return false;
  });
}

function statementsIn(node: Node): Node[] {
  if (node.type === 'SwitchCase') return node.consequent;
  return node.type === 'Program' || node.type === 'BlockStatement' ? node.body : [];
}

/** Whether a statement counts as code that runs. A function's declaration does not. */
export function isCounted({ type }: Node): boolean {
  return /^(?!Empty|Block)\w+Statement$|^VariableDeclaration$/.test(type);
}

function probeStatements(editor: MagicString, program: Node, file: string, list: Frame[]): void {
  walk(program, (node) => {
    for (const { start, loc } of statementsIn(node).filter(isCounted)) {
      const id = list.push({ file, line: loc!.start.line, column: 0 }) - 1;
      editor.prependRight(start!, `;__annealRan[${id}]=1;`);
    }
  });
  // A variable of the script is far quicker to reach than a global.
  const [first] = statementsIn(program);
  if (first) editor.prependRight(first.start!, `;var __annealRan=${PROBE_GLOBAL}.ran;`);
}

/** Gives the code to run. */
export function addProbes(
  code: string,
  file: string,
  { subscriptions, statements }: Probes,
): string {
  const program = subscriptions || statements ? parseScript(code) : undefined;
  if (!program) return code;
  const editor = new (load('magic-string') as typeof MagicString)(code);
  if (subscriptions) {
    walk(program, (node) => probeSubscription(editor, node, file, subscriptions));
    probeFunctions(editor, program);
  }
  if (statements) probeStatements(editor, program, file, statements);
  return editor.toString();
}
