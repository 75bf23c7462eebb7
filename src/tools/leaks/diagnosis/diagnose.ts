import { controllerOf } from '../../build/controllers';
import { positionOf, textAt } from '../../build/frames';
import { type SourcePosition, placeOf } from '../../build/positions';
import { type Hop, Reach } from '../../heap/reach';
import type { Member } from '../census';
import type { Growth, Leak } from '../report';
import type { AppHeap } from './app-heap';
import { fixFor, kindOf, OUTSIDE_FIX } from './fixes';
import { blame, type Entry, entryOf, keyOf, type Link } from './links';
import { holderOf, stepsOf } from './wording';

/** One cause, with what it keeps alive. */
export interface Diagnosis {
  leak: Leak;
  members: Member[];
}

interface Route {
  path: Hop[];
  entry: Entry;
  link: Link;
  /** No code of the app holds it: a test or a config file does. */
  isOutside: boolean;
}

/** Each round uncovers at least one more reference to every survivor. */
const MOST_ROUNDS = 100;

/** The headless Titanium is Node code too, so a path from it may wander into the rest of the process. */
function isHeldOutside(heap: AppHeap, path: Hop[], { hold, held }: Link): boolean {
  return (
    !hold &&
    !path
      .slice(0, held)
      .some(({ node }) => heap.known.has(node) || heap.graph.text(node, 'filename') !== undefined)
  );
}

/** Cuts the link on each survivor's shortest path, again and again until none is alive, and so finds second and third holders too. */
function findRoutes(heap: AppHeap, targets: Map<number, Member>): { routes: Route[]; rest: Reach } {
  const visits = new Set([...targets.values()].map(({ visit }) => visit));
  const [routes, cuts, blamed] = [[] as Route[], new Set<number>(), new Set<string>()];
  // The platform's roots come first. What is alive without them is held by a test or a config file.
  for (let round = 0, root = heap.root; ; round++) {
    const rest = new Reach(heap.graph, { cuts, from: [root] });
    const alive = [...targets.keys()].filter((node) => rest.has(node));
    if (round === MOST_ROUNDS || (alive.length === 0 && root === 0)) return { routes, rest };
    if (alive.length === 0) root = 0;
    const byEntry = new Map<number, Pick<Route, 'path' | 'entry'>>();
    for (const path of alive.map((node) => rest.pathTo(node)).sort((a, b) => a.length - b.length)) {
      const entry = entryOf(heap, path, visits);
      if (!byEntry.has(path[entry.index].node))
        byEntry.set(path[entry.index].node, { path, entry });
    }
    for (const { path, entry } of [...byEntry.values()].sort(
      (a, b) => b.entry.visit - a.entry.visit,
    )) {
      const link = blame(heap, path, entry, blamed, entry.visit === Math.min(...visits));
      blamed.add(keyOf(link));
      cuts.add(path[link.held].edge);
      routes.push({ path, entry, link, isOutside: root === 0 || isHeldOutside(heap, path, link) });
    }
  }
}

/** A library that keeps a controller's function does as it was asked, so the line to change is the controller's. */
function culpritOf(
  heap: AppHeap,
  { path, entry, link }: Route,
): { position: SourcePosition; stack: SourcePosition[] } {
  const { compiled } = heap.suspect;
  const isFunction = heap.graph.type(path[entry.index].node) === 'closure';
  const caller = isFunction ? link.stack.filter(({ file }) => controllerOf(file)) : [];
  const made = heap.known.get(path[path.length - 1].node)?.member?.stack ?? [];
  const [stack, fallback] = [link.stack, made].map((frames) =>
    frames.flatMap((frame) => positionOf(compiled, frame) ?? []),
  );
  const position = (caller[0] && positionOf(compiled, caller[0])) ??
    stack[0] ??
    fallback[0] ?? { file: '', line: 0 };
  return { position, stack };
}

function growthOf(visits: number[], cycles: number): Growth {
  const [first, last] = [Math.min(...visits), Math.max(...visits)];
  if (visits.length === 1) return last === cycles ? 'latest' : 'bounded';
  // Such as the first and the latest.
  if (visits.length === 2 && cycles > 3) return 'bounded';
  const isUnbroken = visits.length === last - first + 1;
  return isUnbroken && (first > 2 || last < cycles) ? 'bounded' : 'grows';
}

/** Every cause of an app's survivors. `cycles` is the number of the last visit. */
export function diagnose(heap: AppHeap, cycles: number): Diagnosis[] {
  const { graph, suspect } = heap;
  const survivors = new Set(suspect.survivors);
  const targets = new Map(
    [...heap.known].flatMap(([node, { member }]) =>
      member && survivors.has(member) ? [[node, member]] : [],
    ),
  );
  const { routes, rest } = findRoutes(heap, targets);

  const causes = new Map<string, { route: Route; held: number[] } & ReturnType<typeof culpritOf>>();
  for (const route of routes) {
    const culprit = culpritOf(heap, route);
    const key = `${placeOf(culprit.position)} ${route.link.hold?.kind}`;
    if (!causes.has(key)) causes.set(key, { ...culprit, route, held: [] });
    causes.get(key)?.held.push(route.path[route.link.held].node);
  }

  return [...causes.values()]
    .flatMap(({ route: { path, link, isOutside }, held, position, stack }) => {
      const nodes = [...new Reach(graph, { from: held, beyond: rest }).nodes];
      const members = [...new Set(nodes.flatMap((node) => targets.get(node) ?? []))];
      const visits = [...new Set(members.map(({ visit }) => visit))];
      if (visits.length === 0) return [];
      const holder = isOutside ? 'The test itself, or its config file' : holderOf(heap, path, link);
      const code = position.file && textAt(suspect.compiled, position);
      const leak: Leak = {
        ...position,
        code,
        kind: kindOf(link, position.file, holder),
        holder,
        path: [holder, ...stepsOf(heap, path, link).filter((step) => step !== holder)],
        stack,
        fix: isOutside ? OUTSIDE_FIX : fixFor(link, { file: position.file, code, holder }),
        growth: growthOf(visits, cycles),
        visits: visits.length,
        objectsPerVisit: Math.round(members.length / visits.length),
        bytesPerVisit: Math.round(
          nodes.reduce((sum, node) => sum + graph.size(node), 0) / visits.length,
        ),
      };
      return { leak, members };
    })
    .sort(({ leak: a }, { leak: b }) => a.file.localeCompare(b.file) || a.line - b.line);
}
