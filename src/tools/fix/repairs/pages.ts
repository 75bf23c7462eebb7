// Some apps show controllers as pages inside one window that stays open. An owner would keep every
// page until that window closes, so a page is disposed where the app is done with it: where it is
// popped off a list, or where the next one is created in its place.
import type { NodePath } from '@babel/core';
import type { SeenCreation } from '../proof/protocol';
import {
  argumentsOf,
  bodyAround,
  type CallPath,
  contains,
  methodOf,
  receiverOf,
  storeOf,
} from '../../app-index/nodes';
import type { Script } from '../source/script';
import { Slot } from '../source/slot';
import { replacement, type Splice } from '../source/splices';
import { isCreation } from './creations';
import { isCreatedOnce } from './keep-alive';

function disposal({ style }: Script, page: string): string {
  return `if (${page}) ${page}.dispose()${style.end}`;
}

/** The list onto which a new controller is pushed. */
function listOf(script: Script, call: CallPath): string | undefined {
  const store = storeOf(call);
  const push = script.calls.find((each) => {
    const [entry] = argumentsOf(each);
    if (methodOf(each) !== 'push' || !entry || bodyAround(each) !== bodyAround(call)) return false;
    return entry === call || (store !== undefined && script.textOf(entry) === script.textOf(store));
  });
  return push && script.textOf(receiverOf(push)!);
}

/** The app may still use a popped page, so it is disposed at the end of that block. */
function afterPop(script: Script, pop: CallPath): Splice[] | undefined {
  const slot = Slot.around(script, pop);
  if (!slot?.path.inList) return undefined;
  const store = storeOf(pop);
  if (!store && slot.path !== pop.parentPath) return undefined;
  const page = store ? script.textOf(store) : script.freshName('page', pop);
  const last = slot.path.getAllNextSiblings().at(-1) ?? slot.path;
  const naming = store ? [] : [slot.prefix(`${slot.constant} ${page} = `)];
  return [...naming, new Slot(script, last).after([disposal(script, page)])];
}

function whenPopped(script: Script, call: CallPath): Splice[] | undefined {
  const list = listOf(script, call);
  const pops = script.calls
    .filter((each) => script.textOf(each.get('callee')) === `${list}.pop`)
    .map((pop) => afterPop(script, pop));
  if (pops.length === 0 || pops.includes(undefined)) return undefined;

  const { style } = script;
  const emptyings = script.paths
    .filter((path) => path.isAssignmentExpression() && bodyAround(path).isFunction())
    .filter((path) => script.textOf(path).replace(/\s/g, '') === `${list}=[]`)
    .flatMap((path) => Slot.around(script, path) ?? []);
  const disposeAll = style.callWithCallback(`${list}.forEach(`, 'page', [
    `page.dispose()${style.end}`,
  ]);
  return [
    ...(pops as Splice[][]).flat(),
    ...emptyings.flatMap((slot) => [...slot.preparation, slot.before(disposeAll)]),
  ];
}

/** Whether the variable or property that takes a new page still has the one before. */
function remembersPage(call: CallPath, store: NodePath): boolean {
  if (!store.isIdentifier()) return store.isMemberExpression() && !store.node.computed;
  const binding = store.scope.getBinding(store.node.name);
  return binding !== undefined && !contains(bodyAround(call), binding.path);
}

/** `first` is the file's first call that creates such a page. They all share one variable. */
function whenReplaced(
  script: Script,
  call: CallPath,
  first: CallPath,
  owning: Splice[],
): Splice[] | undefined {
  const { file, style } = script;
  const slot = Slot.around(script, call);
  const store = storeOf(call);
  if (!slot || (store && isCreatedOnce(script, call, store))) return undefined;
  if (store && remembersPage(call, store))
    return [...owning, ...slot.preparation, slot.before([disposal(script, script.textOf(store))])];
  // The call's text is copied, which would lose any repair inside it.
  if (script.paths.some((path) => path.isFunction() && contains(call, path))) return undefined;

  const page = script.freshName('currentPage', first);
  const top = new Slot(
    script,
    first.find((path) => path.parentPath!.isProgram())!,
  );
  const creation = owning.length > 0 ? `$.own(${script.textOf(call)})` : script.textOf(call);
  return [
    top.above([`${style.variable} ${page}${style.end}`]),
    ...slot.preparation,
    slot.before([disposal(script, page), `${page} = ${creation}${style.end}`]),
    replacement(file, call.node.start!, call.node.end!, page),
  ];
}

/**
 * The edits for a call whose controllers a run has shown to be pages, together with `owning`, which
 * makes their creator own them. Nothing, for any other call.
 */
export function releasePages(
  script: Script,
  call: CallPath,
  creations: SeenCreation[],
  owning: Splice[],
): Splice[] | undefined {
  const inFile = creations.filter(({ file }) => file === script.file);
  const callsAt = (line: number): CallPath[] =>
    script.atLine(line, script.calls.filter(isCreation));
  const fates = inFile.filter(({ line }) => callsAt(line).includes(call)).map(({ fate }) => fate);
  if (fates.includes('shown again')) return undefined;
  const popping = fates.some(Boolean) ? whenPopped(script, call) : undefined;
  if (popping) return [...owning, ...popping];

  const swapping = inFile
    .filter(({ fate }) => fate === 'swapped')
    .flatMap(({ line }) => callsAt(line))
    .sort((a, b) => a.node.start! - b.node.start!);
  const isSwapped = swapping.includes(call) && !fates.includes('one of several');
  return isSwapped ? whenReplaced(script, call, swapping[0], owning) : undefined;
}

/**
 * The file's other calls that create pages for the same place. Each must dispose the page before.
 */
export function rivalsOf(script: Script, call: CallPath, creations: SeenCreation[]): CallPath[] {
  const swapping = creations
    .filter(({ file, fate }) => file === script.file && fate === 'swapped')
    .flatMap(({ line }) => script.atLine(line, script.calls.filter(isCreation)));
  return swapping.includes(call) ? swapping.filter((each) => each !== call) : [];
}
