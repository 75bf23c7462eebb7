// Repairs a variable that is global only because nothing declares it, as in `xhr = createClient()`.
// Once the controller declares it, each screen has its own, which goes with that screen.
import type { NodePath } from '@babel/core';
import type { AppSource } from '../source/app-source';
import { belowHeading } from '../source/heading';
import { bodyAround, contains } from '../../app-index/nodes';
import type { Script } from '../source/script';
import { insertion, RANK, type Splice } from '../source/splices';
import { wordPattern } from './operands';
import type { Repair } from './repair';

const isAssigned = ({ key, parentPath }: NodePath): boolean =>
  key === 'left' && parentPath!.isAssignmentExpression({ operator: '=' });

/** Where a script reads or assigns a global, in the order of the text. */
function mentionsOf(script: Script, name: string): NodePath[] {
  return script.paths.filter((path) => {
    if (!path.isIdentifier({ name }) || path.scope.getBinding(name)) return false;
    return path.key === 'left' || (path as NodePath).isReferencedIdentifier();
  });
}

/** Whether code runs only after its own function, or one around that, has assigned the variable. */
function followsAssignment(read: NodePath, assignments: NodePath[]): boolean {
  return assignments.some((each) => {
    const body = bodyAround(each);
    // Functions are mostly called once the top level has run, wherever they are written.
    const isLater = body.isProgram() && bodyAround(read) !== body;
    return contains(body, read) && (isLater || each.parent.end! <= read.node.start!);
  });
}

/** Whether a script may read what another script, or an earlier visit, has put there. */
function dependsOnOthers(script: Script, name: string): boolean {
  const mentions = mentionsOf(script, name);
  const assignments = mentions.filter(isAssigned);
  return mentions.some((each) => !isAssigned(each) && !followsAssignment(each, assignments));
}

function isShared(app: AppSource, name: string): boolean {
  const word = wordPattern(name);
  if (app.filesWith(new RegExp(`\\b(global|globalThis)\\.${word}`)).length > 0) return true;
  return app.scriptsWith(new RegExp(word)).some((script) => dependsOnOthers(script, name));
}

function declaration(script: Script, name: string): Splice {
  const { file, style } = script;
  const [first, ...others] = mentionsOf(script, name);
  const body = bodyAround(first);
  const isStatement = isAssigned(first) && first.parentPath!.parentPath!.isExpressionStatement();
  // `var` needs no block of its own, and lasts for the whole function.
  if (isStatement && others.every((each) => contains(body, each)))
    return insertion(file, first.node.start!, 'var ', RANK.startOfExpression);
  const { at, text } = belowHeading(script.text, script.ast, [
    `${style.variable} ${name}${style.end}`,
  ]);
  return insertion(file, at, text, RANK.heading);
}

/** Nothing, unless `store` is such a variable and no code counts on its being global. */
export function declareGlobal(app: AppSource, script: Script, store: NodePath): Repair[] {
  if (!store.isIdentifier() || !script.controller || script.file.endsWith('.ts')) return [];
  const { name } = store.node;
  if (store.scope.getBinding(name) || isShared(app, name)) return [];
  return [{ action: `declares ${name}`, needsKit: false, edits: [declaration(script, name)] }];
}
