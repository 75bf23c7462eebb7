// Which reference on a retaining path is to blame, and which line made it.
import type { Frame } from '../../build/frames';
import type { Hop } from '../../heap/reach';
import type { Site } from '../trace/rewriter';
import type { Hold, Use } from '../trace/tracer';
import type { AppHeap } from './app-heap';

/**
 * A stretch of a path that one line of the app brought about. Its ends are indexes into the path.
 */
export interface Link {
  holder: number;
  held: number;
  /** Innermost first. Empty if the app's code had no part in it. */
  stack: Frame[];
  visit?: number;
  use?: Use;
  hold?: Hold;
}

/**
 * Where the screen's own objects begin: at a controller or proxy that a visit made, or at a
 * function of such a controller.
 */
export interface Entry {
  index: number;
  visit: number;
}

export function entryOf(heap: AppHeap, path: Hop[], visits: ReadonlySet<number>): Entry {
  const visitOf = (node: number): number | undefined => {
    const owner = heap.graph.type(node) === 'closure' ? heap.graph.variable(node, '$') : node;
    return heap.known.get(owner ?? node)?.member?.visit;
  };
  const index = path.findIndex(({ node }) => visits.has(visitOf(node) ?? -1));
  return { index, visit: visitOf(path[index].node) as number };
}

function usesAt(heap: AppHeap, { node }: Hop): Use[] {
  return [...(heap.known.get(node)?.note.uses?.values() ?? [])].flat();
}

function linkBy(use: Use, holder: number, held: number): Link {
  return { holder, held, use, visit: use.visit, stack: [use.site, ...(use.stack?.slice(1) ?? [])] };
}

/** Whether a path reaches `held` through the variable that a site assigns, and not a namesake. */
function isVariableOf(heap: AppHeap, path: Hop[], held: number, { name, file }: Site): boolean {
  const { graph } = heap;
  const { edge } = path[held];
  if (graph.edgeName(edge) !== name) return false;
  if (graph.edgeType(edge) !== 'context') return true;
  // A function leads only to the variables of its own script.
  const reader = path
    .slice(0, held)
    .filter(({ node }) => graph.type(node) === 'closure')
    .at(-1);
  const written = reader && heap.locate(reader.node);
  return !written || written.file === file;
}

/** The names under which a use may have stored something: an event's, or a property's. */
function keysOf({ site, label }: Use): string[] {
  return site.kind === 'property' ? [site.name] : (label?.split(' ') ?? []);
}

/**
 * The call or assignment in which the object at `held` met one that is above it on the path: the
 * nearest, then the one whose event or property is on the path, and then the latest.
 */
function meetingAt(heap: AppHeap, path: Hop[], held: number): Link | undefined {
  const ids = path.slice(0, held + 1).map(({ node }) => heap.known.get(node)?.note.id ?? 0);
  if (ids[held - 1] === ids[held]) return undefined;
  const { graph } = heap;
  const links = usesAt(heap, path[held]).flatMap((use) => {
    if (use.site.kind === 'variable')
      return isVariableOf(heap, path, held, use.site) ? linkBy(use, held - 1, held) : [];
    const operand = use.operands[use.ids.indexOf(ids[held])];
    const others = use.ids.filter((id, at) => use.operands[at] !== operand && id !== ids[held]);
    const holder = Math.max(-1, ...others.map((id) => ids.lastIndexOf(id)));
    return holder < 0 ? [] : linkBy(use, holder, held);
  });
  // Two objects may meet twice, as when one handler is subscribed to two events.
  const names = new Set(path.slice(0, held + 1).map(({ edge }) => graph.edgeName(edge)));
  const isOnPath = ({ use }: Link): number =>
    Number(keysOf(use as Use).some((key) => names.has(key)));
  const timeOf = ({ use }: Link): number => (use as Use).time;
  links.sort((a, b) => b.holder - a.holder || isOnPath(b) - isOnPath(a) || timeOf(b) - timeOf(a));
  return links[0];
}

/** A promise holds the async functions that wait for it. */
function awaitAt(heap: AppHeap, path: Hop[], held: number): Link | undefined {
  const frame =
    heap.graph.type(path[held].node) === 'closure' ? undefined : heap.locate(path[held].node);
  if (!frame) return undefined;
  for (let holder = held - 1; holder >= 0; holder--) {
    const waits = usesAt(heap, path[holder]).filter(
      ({ site }) => site.kind === 'await' && site.file === frame.file && site.line >= frame.line,
    );
    const [use] = waits.sort((a, b) => a.site.line - b.site.line);
    if (use) return { ...linkBy(use, holder, held), visit: undefined };
  }
  return undefined;
}

function linksOn(heap: AppHeap, path: Hop[], entry: Entry): Link[] {
  const links: Link[] = [];
  for (let held = 0; held <= entry.index; held++) {
    const hold = heap.known.get(path[held].node)?.note.hold;
    const link = hold
      ? { holder: held, held, hold, visit: hold.visit, stack: hold.stack }
      : (awaitAt(heap, path, held) ?? meetingAt(heap, path, held));
    // addEventListener shows twice: as the platform's hold, and as a call.
    const previous = links.at(-1);
    if (link && !(link.use && previous?.hold && link.holder < previous.held)) links.push(link);
  }
  return links;
}

/**
 * Code that is not traced made the link. The best lead is the call that gave it the object, or else
 * where that was made.
 */
function guessLink(heap: AppHeap, path: Hop[], { index }: Entry): Link {
  const { note, member } = heap.known.get(path[index].node) ?? {};
  const [use] = usesAt(heap, path[index])
    .filter(
      ({ site, ids, operands }) =>
        site.kind === 'call' && operands[ids.indexOf(note?.id as number)] > 0,
    )
    .filter(({ site }) => !/^(\$\.|_$)/.test(site.operands[0]) && site.name !== 'addTopLevelView')
    .sort((a, b) => b.time - a.time);
  if (use) return linkBy(use, index - 1, index);
  const written = heap.locate(path[index].node);
  return { holder: index - 1, held: index, stack: written ? [written] : (member?.stack ?? []) };
}

/**
 * Where the path last passes through the top-level variables of an older controller. Those live on
 * whatever leads to them, so no link before that place is to blame.
 */
function lastOlderScope(heap: AppHeap, path: Hop[], entry: Entry): number {
  const isOlderScope = ({ node }: Hop): boolean => {
    const member = heap.known.get(heap.graph.ownVariable(node, '$') ?? -1)?.member;
    return member?.kind === 'controller' && member.visit < entry.visit;
  };
  return path.slice(0, entry.index).map(isOlderScope).lastIndexOf(true);
}

export function keyOf({ stack: [first], hold }: Link): string {
  return `${first?.file}:${first?.line}:${first?.column} ${hold?.kind}`;
}

/**
 * The first link that the visit made is where long-lived objects end. A first visit also sets up
 * caches and singletons, so there it is a link that is already `blamed`, a timer or request, or
 * else the last.
 */
export function blame(
  heap: AppHeap,
  path: Hop[],
  entry: Entry,
  blamed: ReadonlySet<string>,
  isFirstVisit: boolean,
): Link {
  const all = linksOn(heap, path, entry).filter(({ stack }) => stack.length > 0);
  const scope = lastOlderScope(heap, path, entry);
  const beyond = all.filter(({ held }) => held > scope);
  const links = beyond.length > 0 ? beyond : all;
  const isBlamed = (link: Link): boolean => blamed.has(keyOf(link));
  const later = links.filter(({ visit = entry.visit }) => visit >= entry.visit);
  const own = later.filter(({ visit = entry.visit }) => visit === entry.visit);
  const chosen = isFirstVisit
    ? (own.find(isBlamed) ?? own.find(({ hold }) => hold && hold.kind !== 'listener'))
    : own[0];
  return (
    chosen ?? own.at(-1) ?? later.find(isBlamed) ?? later.at(-1) ?? guessLink(heap, path, entry)
  );
}
