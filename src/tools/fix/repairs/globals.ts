// Repairs a variable that is global only because nothing declares it, as in `xhr = createClient()`.
// Once the controller declares it, each screen has its own, which goes with that screen.
import type { NodePath } from '@babel/core';
import { bodyAround, contains } from '../../app-index/nodes';
import { type Reference, referencesTo } from '../../app-index/references';
import { followsWrite } from '../safety/readers';
import type { AppSource } from '../source/app-source';
import { belowHeading } from '../source/heading';
import type { Script } from '../source/script';
import { insertion, RANK, type Splice } from '../source/splices';
import type { Repair } from './repair';

/** Whether a read gets what its own function, or one around that, has assigned before it. */
function isSelfServed(read: NodePath, writes: Reference[]): boolean {
  if (followsWrite(read, writes)) return true;
  const fn = bodyAround(read);
  if (fn.isProgram()) return false;
  // A declared function is mostly called once the code around it has run, wherever it is written.
  const last = fn.isFunctionDeclaration() ? fn.getAllNextSiblings().at(-1) : undefined;
  const isAssignedLast = writes.some(({ path }) => last && path?.parentPath?.parent === last.node);
  return isAssignedLast || isSelfServed(last ?? fn, writes);
}

/** Whether some code may read what another script, or an earlier visit, has put there. */
function isShared(app: AppSource, script: Script, references: Reference[]): boolean {
  const reads = references.filter(({ isWrite }) => !isWrite);
  const writesIn = (file: string): Reference[] =>
    references.filter((each) => each.isWrite && each.file === file);
  const dependsOnOthers = ({ file, path }: Reference): boolean => {
    if (!path?.isIdentifier()) return true;
    // The top level of a module runs once, so its functions get what was assigned since.
    const writes = writesIn(file).filter(
      (write) => app.controllerOf(file) || !bodyAround(write.path!).isProgram(),
    );
    return !followsWrite(path, writesIn(file)) && !isSelfServed(path, writes);
  };
  if (reads.some(dependsOnOthers)) return true;
  // A script that only assigns it means the value for another, which may be this one.
  const readsLater = reads.some(
    ({ file, path }) => file === script.file && !followsWrite(path!, writesIn(file)),
  );
  const isForOthers = ({ file }: Reference): boolean => reads.every((read) => read.file !== file);
  return readsLater && references.some(isForOthers);
}

function declaration(script: Script, name: string, mentions: NodePath[]): Splice {
  const { file, style } = script;
  const [first, ...others] = mentions;
  const body = bodyAround(first);
  const isStatement = first.key === 'left' && first.parentPath!.parentPath!.isExpressionStatement();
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
  if (store.scope.getBinding(name)) return [];
  const references = referencesTo(app, { kind: 'global', name });
  if (isShared(app, script, references)) return [];
  const mentions = references
    .flatMap(({ file, path }) => (file === script.file && path?.isIdentifier() ? path : []))
    .sort((a, b) => a.node.start! - b.node.start!);
  const readers = references.filter(({ isWrite }) => !isWrite);
  const edits = [declaration(script, name, mentions)];
  return [{ action: `declares ${name}`, needsKit: false, edits, readers }];
}
