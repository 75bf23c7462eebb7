// Puts marks into one script. A mark passes a value through a function that gives the value back:
//
//   Ti.App.addEventListener('resumed', show);
//   Ti.App.addEventListener(...__annealMark(['resumed', show], "lastingListener", 2, "...", Ti.App));
//
// The call itself stays the app's own. Text is only inserted, and never a line break, so every line
// keeps its number. The function is declared at the end of the script, and tells the watcher if one
// is running (src/probe/watcher/marks.ts).
import type { NodePath, types } from '@babel/core';
import type MagicString from 'magic-string';
import { MARKS_GLOBAL } from '../../../probe/mark-names';
import { load } from '../kit';
import {
  type Call,
  isReadAsText,
  type MarkedCall,
  markFor,
  MAY_BE_MARKED,
  type Script,
} from './calls';
import { globalChain, globalName, memberName, objectOf, unwrapped } from './origins';
import { programOf } from './scripts';
import { MARK } from './unmarked';

type Path = NodePath<types.Node>;

/**
 * Holds the watcher's record of the controller. A mark cannot just name `$`: once an inner function
 * names a variable, every closure of the controller keeps that variable alive.
 */
const OWNER = '__annealOwner';

export interface ScriptFacts {
  /** Its path in the project. */
  name: string;
  isController: boolean;
  legacyDecorators: boolean;
}

function declarationOfMark({ name, isController }: ScriptFacts): string {
  const owner = isController ? OWNER : 'void 0';
  const place = `{ file: ${JSON.stringify(name)}, line: line, holder: holder }`;
  return `
function ${MARK}(value, kind, line, holder, receiver) {
  var watcher = globalThis.${MARKS_GLOBAL};
  return watcher ? watcher.mark(kind, value, ${owner}, ${place}, receiver) : value;
}
`;
}

/** A variable, or names that lead from Ti or Alloy. Anything else may run the app's code. */
function canReadAgain(receiver: Path): boolean {
  return receiver.isIdentifier() || /^(Ti|Alloy)(\.\w+)*$/.test(globalChain(receiver) ?? '');
}

/** `super` is no value, and a call around the `a?.b` of `a?.b.c()` would end the short circuit. */
function canWrap(path: Path): boolean {
  if (path.isTSNonNullExpression()) return canWrap(path.get('expression'));
  if (path.isSuper()) return false;
  return (
    !path.type.startsWith('Optional') || (path.parent as { optional?: true }).optional === true
  );
}

function insertMark(text: MagicString, call: Call, marked: MarkedCall): void {
  const callee = unwrapped(call.get('callee') as Path);
  const named = (callee.node as types.MemberExpression).property ?? callee.node;
  const facts = [marked.kind, named.loc!.start.line, marked.holder].map((fact) =>
    JSON.stringify(fact),
  );
  // Outer calls are marked first, so an inner mark has to open later and close sooner.
  const surround = (start: number, end: number, opening: string, closing: string): void =>
    void text.appendRight(start, opening).prependLeft(end, closing);
  const wrap = ({ node }: Path, more: unknown[]): void =>
    surround(node.start!, node.end!, ` ${MARK}(`, `, ${more.join(', ')})`);

  if (marked.around !== 'arguments') {
    const wrapped = marked.around === 'call' ? call : objectOf(callee);
    if (canWrap(wrapped)) wrap(wrapped, facts);
    return;
  }
  const { receiver } = marked;
  if (receiver && canReadAgain(receiver)) {
    facts.push(receiver.isIdentifier() ? receiver.node.name : globalChain(receiver)!);
  } else if (receiver) {
    if (!canWrap(receiver)) return;
    // The position is a number by which the two marks of this call find each other.
    wrap(receiver, ['"receiver"', 0, '""', named.start]);
    facts.push(String(named.start));
  }
  const args = call.node.arguments;
  const [opening, closing] = [`...${MARK}([`, `], ${facts.join(', ')})`];
  if (args.length > 0) surround(args[0].start!, args.at(-1)!.end!, opening, closing);
  else text.appendRight(call.node.end! - 1, opening + closing);
}

function assignedMembersOfController(program: Path): Set<string> {
  const names = new Set<string>();
  program.traverse({
    AssignmentExpression(assignment) {
      const target = assignment.get('left');
      const name = memberName(target);
      if (name && globalName(objectOf(target)) === '$') names.add(name);
    },
  });
  return names;
}

export function markScript(code: string, facts: ScriptFacts): string {
  const { name, isController, legacyDecorators } = facts;
  if (!MAY_BE_MARKED.test(code) || code.includes(MARK)) return code;
  const program = programOf(code, name, legacyDecorators);
  if (!program || program.scope.hasOwnBinding('globalThis')) return code;
  const script: Script = { code, isController, assigned: assignedMembersOfController(program) };
  const text = new (load('magic-string') as typeof MagicString)(code);

  function visitCall(call: Call): void {
    // What a library starts as it loads belongs to no screen.
    if (!isController && !call.getFunctionParent()) return;
    const marked = markFor(call, script);
    if (marked) insertMark(text, call, marked);
  }

  program.traverse({
    Function(fn) {
      if (isReadAsText(fn)) fn.skip();
    },
    CallExpression: visitCall,
    OptionalCallExpression: visitCall,
  });
  if (!text.hasChanged()) return code;
  const start = program.node.directives.at(-1)?.end ?? 0;
  if (isController) text.appendLeft(start, `;var ${OWNER} = ${MARK}(void 0, "owner");`);
  return text.toString() + declarationOfMark(facts);
}
