import type { HeapGraph } from './graph';

/** A node on a retaining path, with the edge that leads to it. */
export interface Hop {
  node: number;
  edge: number;
}

/**
 * A parent is stored as its node plus one, so that a new array of zeros says that nothing is
 * reached.
 */
const START = -1;

export interface ReachOptions {
  /** Edges to treat as if they were not there. */
  cuts?: ReadonlySet<number>;
  /** The root by default. */
  from?: Iterable<number>;
  /** What is alive anyway: the search does not enter it. */
  beyond?: Reach;
}

/**
 * A breadth-first search along strong references, which gives each node that is alive its shortest
 * retaining path.
 */
export class Reach {
  /** Nearest first. */
  readonly nodes: Uint32Array;

  private readonly parents: Int32Array;
  private readonly edges: Uint32Array;

  // It runs over millions of edges several times for each screen, so the common case touches only
  // typed arrays.
  constructor(graph: HeapGraph, { cuts, from = [0], beyond }: ReachOptions = {}) {
    const { nodeCount, firstEdge, target: targets, isWeak, isEphemeron, ephemerons } = graph;
    const parents = new Int32Array(nodeCount);
    const edges = new Uint32Array(nodeCount);
    const queue = new Uint32Array(nodeCount);
    const alreadyAlive = beyond?.parents ?? parents;
    let count = 0;
    const isAlive = (node: number): boolean => parents[node] !== 0 || alreadyAlive[node] !== 0;
    const add = (node: number, parent: number, edge: number): void => {
      parents[node] = parent;
      edges[node] = edge;
      queue[count++] = node;
    };
    for (const node of from) if (!isAlive(node)) add(node, START, 0);
    for (let next = 0; next < count; next++) {
      const node = queue[next];
      for (let edge = firstEdge[node], end = firstEdge[node + 1]; edge < end; edge++) {
        const target = targets[edge];
        if (isWeak[edge] || isAlive(target) || cuts?.has(edge)) continue;
        const entry = isEphemeron[edge] ? ephemerons.get(edge) : undefined;
        if (!entry) add(target, node + 1, edge);
        else if (isAlive(entry.key) && isAlive(entry.table) && !cuts?.has(entry.keyEdge))
          add(target, entry.key + 1, entry.keyEdge);
      }
    }

    this.parents = parents;
    this.edges = edges;
    this.nodes = queue.subarray(0, count);
  }

  has(node: number): boolean {
    return this.parents[node] !== 0;
  }

  /** From the start, which is left out, down to `node`. */
  pathTo(node: number): Hop[] {
    const path: Hop[] = [];
    for (let at = node; this.parents[at] > 0; at = this.parents[at] - 1)
      path.push({ node: at, edge: this.edges[at] });
    return path.reverse();
  }
}
