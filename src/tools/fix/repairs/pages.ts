// Some apps show controllers as pages inside one window that stays open. An owner would keep every
// page until that window closes, so a page is disposed where the app is done with it: where it is
// popped off a list, or where the next one is created in its place.
import type { NodePath } from '@babel/core';
import { isCreation } from '../../app-index/creations';
import {
  argumentsOf,
  bodyAround,
  type CallPath,
  contains,
  methodOf,
  receiverOf,
  storeOf,
} from '../../app-index/nodes';
import { isCreatedOnce } from '../safety/reopening';
import type { AppSource } from '../source/app-source';
import type { Script } from '../source/script';
import { Slot } from '../source/slot';
import { replacement, type Splice } from '../source/splices';
import { canBeCopied } from './frames';
import type { Situation } from './repair';

/** How a page is ended. */
interface Ending {
  /** Without the kit: the method to call, on the pages that have it. */
  method?: string;
  /** With the kit: the edits that make the creator own what a call creates. */
  owning?(call: CallPath): Splice[];
}

function disposal({ style }: Script, page: string, { method }: Ending, isThere = false): string {
  const tests = [...(isThere ? [] : [page]), ...(method ? [`${page}.${method}`] : [])];
  const call = `${page}.${method ?? 'dispose'}()${style.end}`;
  return tests.length > 0 ? `if (${tests.join(' && ')}) ${call}` : call;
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
function afterPop(script: Script, pop: CallPath, ending: Ending): Splice[] | undefined {
  const slot = Slot.around(script, pop);
  if (!slot?.path.inList) return undefined;
  const store = storeOf(pop);
  if (!store && slot.path !== pop.parentPath) return undefined;
  const page = store ? script.textOf(store) : script.localName(['page', 'poppedPage'], pop);
  const last = slot.path.getAllNextSiblings().at(-1) ?? slot.path;
  const naming = store ? [] : [slot.prefix(`${slot.constant} ${page} = `)];
  return [...naming, new Slot(script, last).after([disposal(script, page, ending)])];
}

function whenPopped(script: Script, call: CallPath, ending: Ending): Splice[] | undefined {
  const list = listOf(script, call);
  const pops = script.calls
    .filter((each) => script.textOf(each.get('callee')) === `${list}.pop`)
    .map((pop) => afterPop(script, pop, ending));
  if (pops.length === 0 || pops.includes(undefined)) return undefined;

  const { style } = script;
  const emptyings = script.paths
    .filter((path) => path.isAssignmentExpression() && bodyAround(path).isFunction())
    .filter((path) => script.textOf(path).replace(/\s/g, '') === `${list}=[]`)
    .flatMap((path) => Slot.around(script, path) ?? []);
  const disposeAll = style.callWithCallback(`${list}.forEach(`, 'page', [
    disposal(script, 'page', ending, true),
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
  app: AppSource,
  script: Script,
  call: CallPath,
  first: CallPath,
  ending: Ending,
): Splice[] | undefined {
  const { file, style } = script;
  const owning = ending.owning?.(call) ?? [];
  const slot = Slot.around(script, call);
  const store = storeOf(call);
  if (!slot || (store && isCreatedOnce(app, call, store))) return undefined;
  if (store && remembersPage(call, store))
    return [
      ...owning,
      ...slot.preparation,
      slot.before([disposal(script, script.textOf(store), ending)]),
    ];
  if (!canBeCopied(script, call)) return undefined;

  const page = script.freshName('currentPage', first);
  const top = new Slot(
    script,
    first.find((path) => path.parentPath!.isProgram())!,
  );
  const creation = owning.length > 0 ? `$.own(${script.textOf(call)})` : script.textOf(call);
  return [
    top.above([`${style.variable} ${page}${style.end}`]),
    ...slot.preparation,
    slot.before([disposal(script, page, ending), `${page} = ${creation}${style.end}`]),
    replacement(file, call.node.start!, call.node.end!, page),
  ];
}

/** The edits for a call whose controllers a run has shown to be pages. Nothing, for any other. */
export function releaseAllPages(
  script: Script,
  creation: CallPath,
  { app, facts }: Situation,
  ending: Ending,
): Splice[] | undefined {
  const inFile = facts.creations.filter(({ file }) => file === script.file);
  const callsAt = (line: number): CallPath[] =>
    script.atLine(line, script.calls.filter(isCreation));
  const swapping = inFile
    .filter(({ fate }) => fate === 'swapped')
    .flatMap(({ line }) => callsAt(line))
    .sort((a, b) => a.node.start! - b.node.start!);

  const release = (call: CallPath): Splice[] | undefined => {
    const fates = inFile.filter(({ line }) => callsAt(line).includes(call)).map(({ fate }) => fate);
    if (fates.includes('shown again')) return undefined;
    const popping = fates.some(Boolean) ? whenPopped(script, call, ending) : undefined;
    if (popping) return [...(ending.owning?.(call) ?? []), ...popping];
    const isSwapped = swapping.includes(call) && !fates.includes('one of several');
    return isSwapped ? whenReplaced(app, script, call, swapping[0], ending) : undefined;
  };
  const edits = release(creation);
  // The file's other calls that create pages for the same place must end the page before, too.
  const rivals = swapping.includes(creation) ? swapping.filter((each) => each !== creation) : [];
  return edits && [...edits, ...rivals.flatMap((each) => release(each) ?? [])];
}
