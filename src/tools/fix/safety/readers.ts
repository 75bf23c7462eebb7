// Whether the app survives the clearing of a variable or property. The proof shows that only for
// the code that its trips ran, so every reader is also read, with the value followed to its uses.
//
// A reader is harmed in two ways. It fails, as `Alloy.Globals.refresh()` does. Or it has a check,
// and now skips something that was needed, as `if (last) last.cleanUp()` does.
import type { NodePath } from '@babel/core';
import type { AppIndex } from '../../app-index/app-index';
import {
  branchTaken,
  isOutOfReach,
  statementsBefore,
  type Supposition,
} from '../../app-index/conditions';
import { functionsCalledBy, type Use, usesOfPlaces } from '../../app-index/flows';
import { looksLike } from '../../app-index/guesses';
import {
  callGiven,
  callOn,
  type CallPath,
  isCall,
  isEmptyValue,
  isMember,
  isUnused,
  lastNameOf,
  methodOf,
  withTypes,
} from '../../app-index/nodes';
import { placeAt, type Reference, referencesTo } from '../../app-index/references';
import { scriptOf } from '../../app-index/script';
import { handlesAReply } from '../../app-index/timing';
import { undoes } from '../../app-index/vocabulary';
import type { SourcePosition } from '../../build/positions';
import { hasStatementRun } from '../coverage';
import { Refusal } from '../refusals';
import type { Situation } from '../repairs/repair';
import { workIn } from './work';

export interface Clearing {
  /** What the place can be set to. */
  empty: 'null' | 'undefined';
  /** The lines that read it, and that survive by the look of them. */
  readers: SourcePosition[];
}

/** Calls that take any value, and do nothing with it that matters. */
const ONLY_LOOKS = /^(Ti\.API\.|console\.|JSON\.stringify$|(_|Array)\.is[A-Z]|Boolean$|String$)/;

/** Whether two expressions name the same place. */
export function isSpelledAlike(index: AppIndex, a: NodePath, b: NodePath): boolean {
  // `this.last && last.close()` asks for a global in the way that old scripts do.
  const spellingOf = (path: NodePath): string =>
    index.nameOf(path)?.replace(/^<controller [^>]+>\./, isOfThis(path) ? '' : '$&') ??
    scriptOf(path).textOf(path).replaceAll('?.', '.');
  const isOfThis = (path: NodePath): boolean =>
    isMember(path) && path.get('object').isThisExpression();
  // An element is only the same for the same key.
  const keyText = (path: NodePath): string =>
    isMember(path) && !lastNameOf(path) ? scriptOf(path).textOf(path.get('property')) : '';
  return spellingOf(a) === spellingOf(b) && keyText(a) === keyText(b);
}

/** Whether a value is only tested, compared, logged or dropped. */
export function isOnlyLookedAt(index: AppIndex, value: NodePath): boolean {
  const { parentPath: parent, key } = withTypes(value);
  const call = callGiven(value);
  if (call) return ONLY_LOOKS.test(index.nameOf(call.get('callee')) ?? '');
  if (parent!.isBinaryExpression())
    return key === 'left' || !/^(in|instanceof)$/.test(parent.node.operator);
  if (parent!.isLogicalExpression())
    return (key === 'left' && parent.node.operator === '&&') || isOnlyLookedAt(index, parent);
  return key === 'test' || parent!.isUnaryExpression() || parent!.isExpressionStatement();
}

/** Whether `null` or `undefined` would be harmless here. */
export function takesAnEmptyValue(index: AppIndex, { path }: Use): boolean {
  if (!path) return false;
  const isOptional = 'optional' in path.parent && path.parent.optional && !path.inList;
  return isOptional || path.parentPath!.isTemplateLiteral() || isOnlyLookedAt(index, path);
}

/** Whether a read cannot give an empty value to anything, on this supposition. */
export function isChecked(read: NodePath, suppose: Supposition): boolean {
  const { parentPath: parent, key } = withTypes(read);
  const hasFallback = parent!.isLogicalExpression() && key === 'left';
  return hasFallback || isOutOfReach(read, suppose);
}

/** Whether a call undoes something, shows something or does work: what must not be skipped. */
function mustBeMade(index: AppIndex, call: CallPath): boolean {
  const method = methodOf(call);
  if (undoes(method) || looksLike('cleanUpMethod', method)) return true;
  return workIn(index, functionsCalledBy(index, call), { countsOpening: true }) !== undefined;
}

/** Whether a use would be missed, if its check kept it from running after the close. */
export function isMissed(situation: Situation, use: Use): boolean {
  const { app, facts } = situation;
  const { path } = use;
  if (!path || isOnlyLookedAt(app, path)) return false;
  const asCallee = path.key === 'callee' && isCall(path.parentPath) ? path.parentPath : undefined;
  const call = callOn(path) ?? callGiven(path) ?? asCallee;
  if (call && mustBeMade(app, call)) return true;
  if (call && call !== asCallee && looksLike('showingMethod', methodOf(call))) return true;
  if (call && isUnused(call) && !callGiven(path)) return false;
  if (!call && path.key === 'object') {
    const member = path.parentPath!;
    return member.key !== 'left' && isMissed(situation, { ...use, path: member });
  }
  // It takes data from the closed screen. Only a run can show that nothing depends on that.
  return !hasStatementRun(app, facts, use);
}

/** Whether the place has just been given a value when some code reads it. */
export function followsWrite(
  read: NodePath,
  writes: Reference[],
  whenEmpty?: Supposition,
): boolean {
  const statements = writes
    .filter(({ value }) => value && !isEmptyValue(value))
    .map(({ path }) => withTypes(path!).parentPath!.parent);
  const writesIt = (statement: NodePath): boolean => {
    if (statement.isBlockStatement()) return statement.get('body').some(writesIt);
    const branch = whenEmpty && branchTaken(statement, whenEmpty);
    return branch?.node ? writesIt(branch) : statements.includes(statement.node);
  };
  return statementsBefore(read).some(writesIt);
}

function isInReply({ path }: Use): boolean {
  return path?.findParent((each) => each.isFunction() && handlesAReply(each)) != null;
}

/** What the app itself compares the place with comes first. */
function emptyValuesFor(reads: NodePath[], file: string): Clearing['empty'][] {
  const compared = reads.flatMap((read) => {
    const side = read.parentPath!.isUnaryExpression() ? read.parentPath : read;
    const other = side.parentPath!.isBinaryExpression() ? side.getOpposite() : undefined;
    return other ? scriptOf(read).textOf(other).replace(/['"]/g, '') : [];
  });
  const prefersNull =
    compared.includes('null') || !(file.endsWith('.ts') || compared.includes('undefined'));
  return prefersNull ? ['null', 'undefined'] : ['undefined', 'null'];
}

/** How a variable or property can be cleared. Throws if that would harm one of its readers. */
export function checkClearing(situation: Situation, store: NodePath): Clearing {
  const { app } = situation;
  const { file } = scriptOf(store);
  const name = store.isIdentifier() ? store.node.name : scriptOf(store).textOf(store);
  const place = placeAt(app, store)!;
  const references = referencesTo(app, place);
  const reads = references.flatMap(({ isWrite, path }) => (!isWrite && path) || []);
  const writesLike = (read: NodePath): Reference[] =>
    references.filter(({ isWrite, path }) => isWrite && isSpelledAlike(app, path!, read));
  const isFresh = (read: NodePath, whenEmpty?: Supposition): boolean =>
    reads.includes(read) && followsWrite(read, writesLike(read), whenEmpty);
  const nearestFirst = (uses: Use[]): Use[] =>
    [...uses].sort((a, b) => Number(b.file === file) - Number(a.file === file));

  const failingWith = (empty: Clearing['empty']): Use[] => {
    const value = empty === 'null' ? null : undefined;
    const isSafe = (read: NodePath): boolean => {
      const suppose: Supposition = (each) =>
        isSpelledAlike(app, each, read) ? { value } : undefined;
      return isChecked(read, suppose) || isFresh(read, suppose);
    };
    return usesOfPlaces(app, [place], isSafe).filter((use) => !takesAnEmptyValue(app, use));
  };
  const candidates = emptyValuesFor(reads, file);
  const empty = candidates.find((each) => failingWith(each).length === 0);
  if (!empty) {
    const [reader] = nearestFirst(failingWith(candidates[0]));
    throw new Refusal(isInReply(reader) ? 'reply-would-fail' : 'reader-would-fail', name, reader);
  }
  const readers = usesOfPlaces(app, [place], (read) => isFresh(read));
  const missed = nearestFirst(readers).find((use) => isMissed(situation, use));
  if (missed) throw new Refusal('reader-needs-it', name, missed);
  return { empty, readers: readers.filter(({ path }) => !path || !isUnused(path)) };
}
