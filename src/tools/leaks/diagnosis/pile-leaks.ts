// The causes of listeners and timers that pile up without holding a controller or view.
import { controllerOf } from '../../build/controllers';
import { type Frame, positionOf } from '../../build/frames';
import { placeOf } from '../../build/positions';
import type { Reach } from '../../heap/reach';
import { kindOf } from '../../kinds';
import type { Holder, Leak } from '../report';
import { isGrowing, type Piece, type Pile } from '../watch/piles';
import type { AppHeap } from './app-heap';
import type { Diagnosis } from './diagnose';
import { heldOf } from './holders';
import { sourceLineAt } from './source-line';
import { describeHolder, describeNode } from './wording';

/** The listener of a row that is still on show is in use, like the row. */
function servesWhatIsInUse(heap: AppHeap, { callback, visit }: Piece): boolean {
  const node = heap.nodeOf(callback);
  const members =
    node === undefined
      ? []
      : heap.graph.variablesOf(node).map((each) => heap.known.get(each)?.member);
  return members.some(
    (member) => member?.visit === visit && member.kind !== 'proxy' && !heap.survivors.has(member),
  );
}

/** A library that keeps a controller's function does as it was asked. */
function culpritIn(heap: AppHeap, { frames, callback }: Piece): Frame[] {
  const node = heap.nodeOf(callback);
  const written = node === undefined ? undefined : heap.locate(node);
  const isControllers = written && controllerOf(written.file);
  const from = isControllers ? frames.findIndex(({ file }) => controllerOf(file)) : 0;
  return frames.slice(Math.max(from, 0));
}

function leakOf(heap: AppHeap, pile: Pile): Leak | undefined {
  const { compiled, tracer } = heap.suspect;
  const piece = pile[pile.length - 1];
  const positionsOf = (frames: Frame[]): Leak['stack'] =>
    frames.flatMap((frame) => positionOf(compiled, frame) ?? []);
  const frame = culpritIn(heap, piece).find((each) => positionOf(compiled, each));
  const position = frame && positionOf(compiled, frame);
  if (!position) return undefined;

  const refs = pile.flatMap(({ record, callback }) => [record, callback]);
  const own = new Set(refs.flatMap((ref) => heap.nodeOf(ref) ?? []));
  const visits = new Set(pile.map(({ visit }) => visit)).size;
  const callback = heap.nodeOf(piece.callback);
  const isBinding = piece.kind === 'subscription' && position.file.endsWith('.xml');
  const mechanism = isBinding ? 'binding' : piece.kind;
  const heldBy: Holder = { type: mechanism, name: piece.holder, event: piece.event };
  const holder = describeHolder(heldBy);
  const facts = { mechanism, holder, isPile: true } as const;
  const kind = kindOf(facts);
  const held = callback === undefined ? [] : [callback];
  return {
    ...position,
    ...sourceLineAt(compiled, position, tracer.sources.callAt(frame)?.name),
    kind: mechanism,
    kindId: kind.id,
    heldBy,
    held: heldOf(heap, held),
    holder,
    path: [holder, ...held.map((node) => describeNode(heap, node) ?? 'a function')],
    stack: positionsOf(piece.frames),
    steps: [],
    fix: kind.advice(facts),
    growth: 'grows',
    visits,
    objectsPerVisit: 0,
    bytesPerVisit: Math.round(heap.bytesOf(own) / visits),
  };
}

/** `rest` is what stays alive once the causes in `found` are cut. Those are not named again. */
export function diagnosePiles(
  heap: AppHeap,
  rest: Reach,
  found: Diagnosis[],
  lastVisit: number,
): Diagnosis[] {
  const blamed = new Set(found.map(({ leak }) => placeOf(leak)));
  const explained = new Set<number | undefined>();
  const diagnoses: Diagnosis[] = [];
  // A function that reaches the platform through a library's `on` is in two piles.
  const piles = [...(heap.suspect.piles ?? [])];
  piles.sort((a, b) => Number(a[0].kind === 'subscription') - Number(b[0].kind === 'subscription'));

  for (const all of piles) {
    const isLeft = (piece: Piece): boolean =>
      rest.has(heap.nodeOf(piece.record) ?? 0) &&
      !servesWhatIsInUse(heap, piece) &&
      !(piece.kind === 'subscription' && explained.has(heap.nodeOf(piece.callback)));
    const pile = all.filter(isLeft);
    const leak = isGrowing(
      pile.map(({ visit }) => visit),
      1,
      lastVisit,
    )
      ? leakOf(heap, pile)
      : undefined;
    if (
      !leak ||
      [leak, ...leak.stack.slice(0, 2)].some((position) => blamed.has(placeOf(position)))
    )
      continue;
    blamed.add(placeOf(leak));
    for (const { callback } of pile) explained.add(heap.nodeOf(callback));
    diagnoses.push({ leak, members: [], frames: pile[0].frames });
  }
  return diagnoses;
}
