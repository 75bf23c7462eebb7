import { randomUUID } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import v8 from 'node:v8';
import { collectGarbage } from './collect';
import { HeapGraph } from './graph';
import { readSnapshot } from './read-snapshot';

export interface Snapshot {
  graph: HeapGraph;
  /** The node of each object that was asked for, in the same order. */
  nodes: number[];
}

// A snapshot tells no object from another, so those of interest stand in a list that it can be
// searched for.
const lists: Record<string, object[]> = {};

let lastTurn: Promise<unknown> = Promise.resolve();

/**
 * Takes a snapshot of this process. `choose` runs after a collection, and the snapshot shows no
 * reference from its result. Calls take turns, or one's list would show as a holder in another.
 */
export function takeSnapshot(choose: () => object[]): Promise<Snapshot> {
  const snapshot = lastTurn.then(() => snapshotNow(choose));
  // This promise must not keep the snapshot, which would then be part of the next one.
  lastTurn = Promise.allSettled([snapshot]).then(() => {});
  return snapshot;
}

async function snapshotNow(choose: () => object[]): Promise<Snapshot> {
  const marker = randomUUID();
  await collectGarbage();
  lists[marker] = choose();
  const chunks: Buffer[] = [];
  try {
    await setImmediate();
    for await (const chunk of v8.getHeapSnapshot()) chunks.push(chunk as Buffer);
  } finally {
    delete lists[marker];
  }

  const bytes = chunks.length === 1 ? chunks[0] : Buffer.concat(chunks.splice(0));
  const graph = new HeapGraph(readSnapshot(bytes));
  const nodes: number[] = [];
  for (const edge of graph.edgesOf(graph.findProperty(marker))) {
    graph.isWeak[edge] = 1;
    if (graph.edgeType(edge) === 'element')
      nodes[Number(graph.edgeName(edge))] = graph.target[edge];
  }
  return { graph, nodes };
}
