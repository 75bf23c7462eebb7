import { randomUUID } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { setImmediate } from 'node:timers/promises';
import v8 from 'node:v8';
import { collectGarbage } from './collect';
import { HeapGraph, type RawSnapshot } from './graph';

export interface Snapshot {
  graph: HeapGraph;
  /** The node of each object that was asked for, in the same order. */
  nodes: number[];
}

// A snapshot tells no object from another, so those of interest stand in a list that it can be searched for.
const lists: Record<string, object[]> = {};

/** Takes a snapshot of this process. `choose` runs after a collection, and the snapshot shows no reference from its result. */
export async function takeSnapshot(choose: () => object[]): Promise<Snapshot> {
  const marker = randomUUID();
  await collectGarbage();
  lists[marker] = choose();
  let json: string;
  try {
    await setImmediate();
    json = await text(v8.getHeapSnapshot());
  } finally {
    delete lists[marker];
  }

  const graph = new HeapGraph(JSON.parse(json) as RawSnapshot);
  const nodes: number[] = [];
  for (const edge of graph.edgesOf(graph.findProperty(marker))) {
    graph.isWeak[edge] = 1;
    if (graph.edgeType(edge) === 'element')
      nodes[Number(graph.edgeName(edge))] = graph.target[edge];
  }
  return { graph, nodes };
}
