// Whether the app survives an entry being taken out of a list, a Map or a table. Code that walks
// the entries does. Code that picks one, as `stack.pop().close()` does, may now get none.
import type { NodePath } from '@babel/core';
import { ANY_KEY } from '../../app-index/access';
import type { AppIndex } from '../../app-index/app-index';
import { isOutOfReach, type Supposition } from '../../app-index/conditions';
import { placesBehind, type Use, usesOfPlaces, usesOfValue } from '../../app-index/flows';
import {
  argumentsOf,
  callGiven,
  callOn,
  type CallPath,
  contains,
  isCall,
  isMember,
  lastNameOf,
  methodOf,
  receiverOf,
} from '../../app-index/nodes';
import { type Place, positionOfNode, referenceAt } from '../../app-index/references';
import { scriptOf } from '../../app-index/script';
import { TAKES_FROM_A_LIST } from '../../app-index/vocabulary';
import type { SourcePosition } from '../../build/positions';
import { Refusal } from '../refusals';
import type { Situation } from '../repairs/repair';
import {
  followsWrite,
  isChecked,
  isMissed,
  isOnlyLookedAt,
  isSpelledAlike,
  takesAnEmptyValue,
} from './readers';

/** Methods of lists, Maps and Underscore that give one entry. */
const PICKS = /^(pop|shift|at|get|first|last|sample|find|findLast|findWhere)$/;
const ASKS_FOR_A_KEY = /^(has|hasOwn|hasOwnProperty)$/;
const WALKS_ITS_ARGUMENT = /^(_|Object|Array|JSON)\./;

/** A list closes its gaps, so the entries after a removed one move. */
export type Container = 'list' | 'keyed';

function isUnknown(place: Place): boolean {
  if (place.kind === 'variable') return place.binding.kind === 'param';
  return place.kind === 'property' && place.key === ANY_KEY && !place.object;
}

/** Whether an expression has the container in it. */
function mentions(index: AppIndex, code: NodePath, container: NodePath): boolean {
  return scriptOf(code)
    .named(lastNameOf(container))
    .some((each) => contains(code, each) && isSpelledAlike(index, each, container));
}

/** Whether the key of `container[key]` comes from a loop over that container. */
function isWalked(index: AppIndex, container: NodePath, key: NodePath, kind: Container): boolean {
  const name = key.isIdentifier() ? key.node.name : '';
  return key.getAncestry().some((around) => {
    const declaresKey = (head: NodePath): boolean =>
      Boolean(head.node) &&
      scriptOf(head)
        .named(name)
        .some((each) => contains(head, each));
    if (around.isForXStatement())
      return declaresKey(around.get('left')) && mentions(index, around.get('right'), container);
    if (around.isForStatement() && kind === 'list') {
      const heads = [around.get('init'), around.get('test')] as NodePath[];
      return heads.some((head) => declaresKey(head) && mentions(index, head, container));
    }
    // `Object.keys(table).forEach((key) => table[key])`
    const call = around.isFunction() && around.scope.hasOwnBinding(name) && callGiven(around);
    const operands = call ? [call.get('callee'), ...argumentsOf(call)] : [];
    return operands.some((each) => each !== around && mentions(index, each, container));
  });
}

/** `list[0]` and `list[list.length - 1]` mean the same after an entry has gone. */
function isAnEnd(index: AppIndex, list: NodePath, key: NodePath): boolean {
  return key.isNumericLiteral({ value: 0 }) || mentions(index, key, list);
}

/** `list.splice(list.indexOf(a), 1)` takes the last entry if `a` has gone already. */
function splicesBlindly(call: CallPath): boolean {
  const [position] = argumentsOf(call);
  if (methodOf(call) !== 'splice' || !position) return false;
  const script = scriptOf(call);
  const isSearch = (value: NodePath): boolean => isCall(value) && /index/i.test(methodOf(value));
  if (![position, ...script.valuesOf(position)].some(isSearch)) return false;
  const whenMissing: Supposition = (each) =>
    script.textOf(each) === script.textOf(position) ? { value: -1 } : undefined;
  return !isOutOfReach(call, whenMissing);
}

class EntryCheck {
  readonly readers: SourcePosition[] = [];

  constructor(
    private readonly situation: Situation,
    private readonly name: string,
    private readonly kind: Container,
  ) {}

  checkUse(use: Use): void {
    const { app } = this.situation;
    const { path } = use;
    if (!path) throw new Refusal('reader-needs-it', this.name, use);
    // What is called is a namesake, and no container.
    if (path.key === 'callee') return;
    const call = callOn(path) ?? callGiven(path);
    if (call && PICKS.test(methodOf(call))) return this.checkEntry(path, call);
    if (call && splicesBlindly(call)) throw new Refusal('reader-needs-it', this.name, use);
    if (callOn(path) || isOnlyLookedAt(app, path)) return;
    if (path.key === 'object' && isMember(path.parentPath))
      return this.checkMember(path, path.parentPath);
    const isWalk = call
      ? WALKS_ITS_ARGUMENT.test(app.nameOf(call.get('callee')) ?? '')
      : path.key === 'right' || path.parentPath!.isSpreadElement();
    if (!isWalk) throw new Refusal('reader-needs-it', this.name, use);
  }

  private checkMember(container: NodePath, member: NodePath): void {
    const { app } = this.situation;
    const key = member.get('property') as NodePath;
    const fixedKey = lastNameOf(member);
    const isOfTheContainer = this.kind === 'list' ? fixedKey : /^(length|size)$/.test(fixedKey);
    if (isOfTheContainer || referenceAt(member).isWrite) return;
    if (isWalked(app, container, key, this.kind)) return;
    if (this.kind === 'list' && !isAnEnd(app, container, key))
      throw new Refusal('reader-needs-it', this.name, positionOfNode(member));
    this.checkEntry(container, member);
  }

  /** `entry` is an expression that picks one entry. */
  private checkEntry(container: NodePath, entry: NodePath): void {
    const { situation, name } = this;
    const { app } = situation;
    const script = scriptOf(entry);
    const writes = script.paths
      .filter((each) => each.key === 'left' && isSpelledAlike(app, each, entry))
      .map(referenceAt);
    const isSafe = (read: NodePath): boolean => {
      const suppose = this.whenMissing(container, read);
      return isChecked(read, suppose) || (read === entry && followsWrite(read, writes, suppose));
    };
    const failing = usesOfValue(app, entry, isSafe).find((use) => !takesAnEmptyValue(app, use));
    if (failing) throw new Refusal('reader-would-fail', `an entry of ${name}`, failing);
    if (followsWrite(entry, writes)) return;
    const missed = usesOfValue(app, entry).find((use) => isMissed(situation, use));
    if (missed) throw new Refusal('reader-needs-it', `an entry of ${name}`, missed);
    this.readers.push(positionOfNode(entry));
  }

  /** Supposes that the container is empty, so that `read` gives nothing. */
  private whenMissing(container: NodePath, read: NodePath): Supposition {
    const { app } = this.situation;
    const isIt = (path?: NodePath): boolean => !!path && isSpelledAlike(app, path, container);
    return (each) => {
      if (isSpelledAlike(app, each, read)) return { value: undefined };
      if (this.kind === 'list')
        return lastNameOf(each) === 'length' && isMember(each) && isIt(each.get('object'))
          ? { value: 0 }
          : undefined;
      const isAsked = isCall(each)
        ? ASKS_FOR_A_KEY.test(methodOf(each)) && [receiverOf(each), argumentsOf(each)[0]].some(isIt)
        : each.isBinaryExpression({ operator: 'in' }) && isIt(each.get('right'));
      return isAsked ? { value: false } : undefined;
    };
  }
}

function usesOfContainer(index: AppIndex, container: NodePath): Use[] {
  const places = placesBehind(index, container);
  if (places.length === 0 || places.some(isUnknown))
    throw new Refusal('readers-unknown', scriptOf(container).textOf(container));
  return usesOfPlaces(index, places);
}

/** A list that does not grow is one that the app trims itself, such as the last few screens. */
export function refuseTrimmed(index: AppIndex, list: NodePath): void {
  const trims = ({ path }: Use): boolean => {
    const call = path && callOn(path);
    return call !== undefined && TAKES_FROM_A_LIST.test(methodOf(call));
  };
  const trimmer = usesOfContainer(index, list).find(trims);
  if (trimmer) throw new Refusal('trimmed-list', lastNameOf(list), trimmer);
}

/** Gives the lines that pick an entry, and survive by the look of them. Throws if one would not. */
export function checkDropping(
  situation: Situation,
  container: NodePath,
  kind: Container,
): SourcePosition[] {
  const check = new EntryCheck(situation, scriptOf(container).textOf(container), kind);
  for (const use of usesOfContainer(situation.app, container)) check.checkUse(use);
  return check.readers;
}
