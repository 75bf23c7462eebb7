// From the survivors of a collection to the lines that keep them alive.
//
// Each survivor has a shortest path from the app's roots. links.ts picks the reference on it that
// is to blame. That reference is cut, and the search is repeated until no survivor can be reached,
// so that a second holder cannot hide behind the first.
import { controllerOf } from '../../build/controllers';
import { type Frame, positionOf } from '../../build/frames';
import { byPlace, placeOf, type SourcePosition } from '../../build/positions';
import { type Hop, Reach } from '../../heap/reach';
import { kindOf } from '../../kinds';
import type { Member } from '../census';
import type { Growth, Leak } from '../report';
import { keyOfFrame } from '../trace/syntax';
import type { AppHeap } from './app-heap';
import { factsOf, heldOf, holderOf, THE_TEST } from './holders';
import { blame, type Entry, entryOf, keyOf, type Link } from './links';
import { diagnosePiles } from './pile-leaks';
import { sourceLineAt } from './source-line';
import { describeHolder, stepsOf } from './wording';

/** One cause, with what it keeps alive. */
export interface Diagnosis {
  leak: Leak;
  members: Member[];
  /** The calls that made the link, innermost first. */
  frames: Frame[];
  /** The object that has the link, if it is known. */
  holder?: WeakRef<object>;
}

interface Route {
  path: Hop[];
  entry: Entry;
  link: Link;
  /** No code of the app holds it: a test or a config file does. */
  isOutside: boolean;
}

/** The routes that one line is to blame for. */
interface Cause {
  position: SourcePosition;
  /** The method or variable there. */
  name?: string;
  stack: SourcePosition[];
  routes: Route[];
}

/** Each round uncovers at least one more reference to every survivor. */
const MOST_ROUNDS = 100;
const PROCESS_ROOT = 0;
/** For each kind of hold that ends by itself, the kinds that can keep starting it. */
const STARTED_BY: Record<string, string[] | undefined> = {
  animation: ['interval', 'timeout'],
  timeout: ['interval'],
};

/**
 * The headless Titanium is Node code too, so a path from it may wander into the rest of the
 * process.
 */
function isHeldOutside(heap: AppHeap, path: Hop[], { hold, held }: Link): boolean {
  const isApps = ({ node }: Hop): boolean =>
    heap.known.has(node) || heap.graph.text(node, 'filename') !== undefined;
  return !hold && !path.slice(0, held).some(isApps);
}

/** One path for each object at which a visit's own objects begin, latest visit first. */
function pathsInto(
  heap: AppHeap,
  reach: Reach,
  alive: number[],
  visits: Set<number>,
): Pick<Route, 'path' | 'entry'>[] {
  const byEntry = new Map<number, Pick<Route, 'path' | 'entry'>>();
  const paths = alive.map((node) => reach.pathTo(node)).sort((a, b) => a.length - b.length);
  for (const path of paths) {
    const entry = entryOf(heap, path, visits);
    const { node } = path[entry.index];
    if (!byEntry.has(node)) byEntry.set(node, { path, entry });
  }
  return [...byEntry.values()].sort((a, b) => b.entry.visit - a.entry.visit);
}

/** `rest` is what stays alive once all routes are cut. */
function findRoutes(
  heap: AppHeap,
  targets: Map<number, Member>,
  firstVisit: number,
): { routes: Route[]; rest: Reach } {
  const visits = new Set([...targets.values()].map(({ visit }) => visit));
  const routes: Route[] = [];
  const cuts = new Set<number>();
  const blamed = new Set<string>();
  // The platform's roots come first. What is alive without them is held by a test or a config file.
  let root = heap.root;
  for (let round = 0; ; round++) {
    const rest = new Reach(heap.graph, { cuts, from: [root] });
    const alive = [...targets.keys()].filter((node) => rest.has(node));
    if (round === MOST_ROUNDS || (alive.length === 0 && root === PROCESS_ROOT))
      return { routes, rest };
    if (alive.length === 0) root = PROCESS_ROOT;
    for (const { path, entry } of pathsInto(heap, rest, alive, visits)) {
      const link = blame(heap, path, entry, blamed, entry.visit <= firstVisit);
      blamed.add(keyOf(link));
      cuts.add(path[link.held].edge);
      routes.push({
        path,
        entry,
        link,
        isOutside: root === PROCESS_ROOT || isHeldOutside(heap, path, link),
      });
    }
  }
}

/**
 * A library that keeps a controller's function does as it was asked, so the controller's line
 * counts.
 */
function culpritOf(heap: AppHeap, { path, entry, link }: Route): Omit<Cause, 'routes'> {
  const positionsOf = (frames: Frame[]): SourcePosition[] =>
    frames.flatMap((frame) => positionOf(heap.suspect.compiled, frame) ?? []);
  const isFunction = heap.graph.type(path[entry.index].node) === 'closure';
  // A view that the library keeps may merely lead on to a function.
  const keepsAMember = heap.known.get(path[link.held].node)?.member !== undefined;
  const callers =
    isFunction && !keepsAMember ? link.stack.filter(({ file }) => controllerOf(file)) : [];
  const made = heap.known.get(path[path.length - 1].node)?.member?.stack ?? [];
  const stack = positionsOf(link.stack);
  const candidates = [...positionsOf(callers), ...stack, ...positionsOf(made)];
  // A view's XML is to blame only for what Alloy's own code did: it is on many other stacks too.
  const isFromMarkup = (link.use ?? link.hold) !== undefined && stack[0]?.file.endsWith('.xml');
  const inScript = isFromMarkup ? stack[0] : candidates.find(({ file }) => !file.endsWith('.xml'));
  const position = inScript ?? candidates[0] ?? { file: '', line: 0 };
  const { compiled, tracer } = heap.suspect;
  const frame = link.stack.find((each) => positionOf(compiled, each) === position);
  const site = frame === link.use?.site ? link.use?.site : frame && tracer.sources.callAt(frame);
  return { position, name: site?.name, stack };
}

function growthOf(visits: number[], cycles: number): Growth {
  const first = Math.min(...visits);
  const last = Math.max(...visits);
  if (visits.length === 1) return last === cycles && cycles > 1 ? 'latest' : 'bounded';
  // Such as the first and the latest.
  if (visits.length === 2 && cycles > 3) return 'bounded';
  const isUnbroken = visits.length === last - first + 1;
  return isUnbroken && (first > 2 || last < cycles) ? 'bounded' : 'grows';
}

/**
 * A timer that never stops may start an animation or a timeout each time, so that one of those is
 * always under way. It would end by itself, and so belongs to the timer's cause.
 */
function starterOf({ link: { hold } }: Route, routes: Route[]): Route | undefined {
  const starters = STARTED_BY[hold?.kind ?? ''];
  if (!starters || !hold?.startedBy) return undefined;
  return routes.find(
    ({ link }) =>
      starters.includes(link.hold?.kind ?? '') &&
      link.stack.length > 0 &&
      keyOfFrame(link.stack[0]) === hold.startedBy,
  );
}

function causesOf(heap: AppHeap, routes: Route[]): Cause[] {
  const causes = new Map<string, Cause>();
  const starters = new Map(routes.map((route) => [route, starterOf(route, routes)]));
  const originOf = (route: Route): Route => {
    const starter = starters.get(route);
    return starter ? originOf(starter) : route;
  };
  // The first route of a cause is the one that the report shows.
  const isStarted = (route: Route): number => Number(starters.get(route) !== undefined);
  for (const route of [...routes].sort((a, b) => isStarted(a) - isStarted(b))) {
    const origin = originOf(route);
    const culprit = culpritOf(heap, origin);
    const key = `${placeOf(culprit.position)} ${origin.link.hold?.kind}`;
    if (!causes.has(key)) causes.set(key, { ...culprit, routes: [] });
    causes.get(key)?.routes.push(route);
  }
  return [...causes.values()];
}

type Size = 'growth' | 'visits' | 'objectsPerVisit' | 'bytesPerVisit';

function describeCause(heap: AppHeap, cause: Cause, members: Member[]): Omit<Leak, Size> {
  const { position, name, stack, routes } = cause;
  const [{ path, link, isOutside }] = routes;
  const isInMarkup = position.file.endsWith('.xml');
  const facts = factsOf(heap, routes[0], members, isInMarkup);
  const kind = kindOf(facts);
  const heldBy = isOutside ? THE_TEST : holderOf(heap, path, link, isInMarkup);
  const holder = describeHolder(heldBy);
  const beyond = path.slice(link.held).map(({ node }) => node);
  return {
    ...position,
    ...sourceLineAt(heap.suspect.compiled, position, name),
    kind: facts.mechanism,
    kindId: kind.id,
    heldBy,
    held: heldOf(heap, beyond),
    holder,
    path: [holder, ...stepsOf(heap, path, link).filter((step) => step !== holder)],
    stack,
    steps: [],
    fix: kind.advice(facts),
  };
}

/** Every cause of an app's survivors and piles, which the visits from `first` to `cycles` left. */
export function diagnose(heap: AppHeap, cycles: number, first = cycles): Diagnosis[] {
  const targets = new Map<number, Member>();
  for (const [node, { member }] of heap.known)
    if (member && heap.survivors.has(member)) targets.set(node, member);
  const { routes: allRoutes, rest } = findRoutes(heap, targets, first);

  const diagnoses = causesOf(heap, allRoutes).flatMap((cause): Diagnosis[] => {
    const held = cause.routes.map(({ path, link }) => path[link.held].node);
    const { nodes } = new Reach(heap.graph, { from: held, beyond: rest });
    const members = [...new Set([...nodes].flatMap((node) => targets.get(node) ?? []))];
    const visits = [...new Set(members.map(({ visit }) => visit))];
    if (visits.length === 0) return [];
    const leak: Leak = {
      ...describeCause(heap, cause, members),
      growth: growthOf(visits, cycles),
      visits: visits.length,
      objectsPerVisit: Math.round(members.length / visits.length),
      bytesPerVisit: Math.round(heap.bytesOf(nodes) / visits.length),
    };
    const [{ path, link }] = cause.routes;
    const holder = heap.known.get(path[link.holder]?.node)?.note.ref;
    return [{ leak, members, frames: link.stack, holder }];
  });
  diagnoses.push(...diagnosePiles(heap, rest, diagnoses, cycles));
  return diagnoses.sort((a, b) => byPlace(a.leak, b.leak));
}
