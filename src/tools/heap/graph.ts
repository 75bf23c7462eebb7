import type { Frame } from '../build/frames';
import type { RawSnapshot } from './read-snapshot';

/** A WeakMap entry keeps its value only while both its key and its table are alive. */
export interface Ephemeron {
  key: number;
  table: number;
  keyEdge: number;
}

const LONG_STRING = 256;

const EPHEMERON_EDGE =
  /part of key \(.* @(\d+)\) -> value \(.*\) pair in WeakMap \(table @(\d+)\)$/s;

/** A heap snapshot, with nodes and edges numbered from 0. Node 0 is the root. */
export class HeapGraph {
  readonly nodeCount: number;
  /** The edges of node `n` are `firstEdge[n]` up to `firstEdge[n + 1]`. */
  readonly firstEdge: Uint32Array;
  readonly target: Uint32Array;
  /** 1 for an edge that keeps nothing alive, or that only leads into the engine's compiled code. */
  readonly isWeak: Uint8Array;
  /** By edge: V8 gives each entry one edge from its key and one from its table. */
  readonly ephemerons = new Map<number, Ephemeron>();
  readonly isEphemeron: Uint8Array;
  private readonly meta: RawSnapshot['snapshot']['meta'];
  private readonly locations = new Map<number, number>();

  constructor(private readonly raw: RawSnapshot) {
    this.meta = raw.snapshot.meta;
    const {
      node_fields: nodeFields,
      edge_fields: edgeFields,
      location_fields: locationFields,
    } = this.meta;
    this.nodeCount = raw.nodes.length / nodeFields.length;
    this.firstEdge = new Uint32Array(this.nodeCount + 1);
    this.target = new Uint32Array(raw.edges.length / edgeFields.length);
    this.isWeak = new Uint8Array(this.target.length);
    this.isEphemeron = new Uint8Array(this.target.length);
    const halves = new Map<string, Ephemeron>();
    for (let node = 0; node < this.nodeCount; node++) {
      this.firstEdge[node + 1] = this.firstEdge[node] + this.nodeField(node, 'edge_count');
      for (let edge = this.firstEdge[node]; edge < this.firstEdge[node + 1]; edge++)
        this.readEdge(node, edge, halves);
    }
    for (let at = 0; at < raw.locations.length; at += locationFields.length)
      this.locations.set(raw.locations[at] / nodeFields.length, at);
  }

  name(node: number): string {
    return this.raw.strings[this.nodeField(node, 'name')];
  }

  /** 'object', 'closure', 'string' and so on. */
  type(node: number): string {
    return this.meta.node_types[0][this.nodeField(node, 'type')];
  }

  size(node: number): number {
    return this.nodeField(node, 'self_size');
  }

  /** 'property', 'element', 'context' (a variable), 'internal' and so on. */
  edgeType(edge: number): string {
    return this.meta.edge_types[0][this.raw.edges[edge * this.meta.edge_fields.length]];
  }

  edgeName(edge: number): string {
    const name = this.raw.edges[edge * this.meta.edge_fields.length + 1];
    const type = this.edgeType(edge);
    return type === 'element' || type === 'hidden' ? String(name) : this.raw.strings[name];
  }

  edgesOf(node: number): number[] {
    return Array.from(
      { length: this.firstEdge[node + 1] - this.firstEdge[node] },
      (_, index) => this.firstEdge[node] + index,
    );
  }

  /** The value of the one property in the whole heap that has this name. */
  findProperty(name: string): number {
    const edge = this.target.findIndex(
      (_, each) => this.edgeType(each) === 'property' && this.edgeName(each) === name,
    );
    if (edge < 0) throw new Error(`The heap snapshot has no property named ${name}.`);
    return this.target[edge];
  }

  /** Where a function, or the function of a suspended async call, was written. */
  locate(node: number): Frame | undefined {
    const at = this.locations.get(node);
    const closure = this.type(node) === 'closure' ? node : this.internal(node, 'function');
    const shared = this.internal(closure, 'shared');
    const script = this.internal(shared, 'script_or_debug_info') ?? this.internal(shared, 'script');
    if (at === undefined || script === undefined) return undefined;
    const field = (name: string): number =>
      this.raw.locations[at + this.meta.location_fields.indexOf(name)];
    return {
      file: this.name(script).replace('system / Script / ', ''),
      line: field('line') + 1,
      column: field('column') + 1,
    };
  }

  /** The value of a property that is a string. */
  text(node: number, property: string): string | undefined {
    return this.spell(this.follow(node, 'property', property));
  }

  /** What a variable holds, if the node is the scope that declares it. */
  ownVariable(node: number, name: string): number | undefined {
    const isScope = this.name(node).startsWith('system / Context');
    return isScope ? this.follow(node, 'context', name) : undefined;
  }

  /** What a variable holds, as a function sees it. */
  variable(closure: number, name: string): number | undefined {
    for (const scope of this.scopesOf(closure)) {
      const value = this.follow(scope, 'context', name);
      if (value !== undefined) return value;
    }
    return undefined;
  }

  /** The values of all variables that a function can see. */
  variablesOf(closure: number): number[] {
    return this.scopesOf(closure)
      .flatMap((scope) => this.edgesOf(scope))
      .filter((edge) => this.edgeType(edge) === 'context')
      .map((edge) => this.target[edge]);
  }

  /** An object, function or array, or a long string. Short ones are shared with any other code. */
  isAppData(node: number): boolean {
    const type = this.type(node);
    if (type === 'string') return this.size(node) >= LONG_STRING;
    if (type === 'array') return /^(\(object (elements|properties)\))?$/.test(this.name(node));
    return type === 'object' || type === 'closure' || type === 'native';
  }

  /** Innermost first. The engine's own outermost one has hundreds of edges, and no variable. */
  private scopesOf(closure: number): number[] {
    const scopes: number[] = [];
    let scope = this.internal(closure, 'context');
    while (scope !== undefined && !this.name(scope).startsWith('system / NativeContext')) {
      scopes.push(scope);
      scope = this.internal(scope, 'previous');
    }
    return scopes;
  }

  private spell(node: number | undefined): string | undefined {
    if (node === undefined) return undefined;
    if (this.type(node) !== 'concatenated string')
      return this.type(node) === 'string' ? this.name(node) : undefined;
    const [first, second = ''] = ['first', 'second'].map((half) =>
      this.spell(this.internal(node, half)),
    );
    return first && first + second;
  }

  private internal(node: number | undefined, name: string): number | undefined {
    return node === undefined ? undefined : this.follow(node, 'internal', name);
  }

  private follow(node: number, type: string, name: string): number | undefined {
    for (let edge = this.firstEdge[node]; edge < this.firstEdge[node + 1]; edge++)
      if (this.edgeType(edge) === type && this.edgeName(edge) === name) return this.target[edge];
    return undefined;
  }

  private nodeField(node: number, field: string): number {
    return this.raw.nodes[
      node * this.meta.node_fields.length + this.meta.node_fields.indexOf(field)
    ];
  }

  private readEdge(node: number, edge: number, halves: Map<string, Ephemeron>): void {
    this.target[edge] =
      this.raw.edges[edge * this.meta.edge_fields.length + 2] / this.meta.node_fields.length;
    const type = this.edgeType(edge);
    const target = this.target[edge];
    // A global variable has an edge of its own besides the one through its cell.
    if (
      type === 'weak' ||
      this.type(target) === 'code' ||
      this.name(target) === 'system / PropertyCell'
    )
      this.isWeak[edge] = 1;
    if (type !== 'internal' || !this.edgeName(edge).endsWith(')')) return;
    const [, keyId, tableId] = EPHEMERON_EDGE.exec(this.edgeName(edge)) ?? [];
    if (!keyId) return;
    const entry = halves.get(`${keyId} ${tableId}`) ?? { key: node, table: node, keyEdge: edge };
    halves.set(`${keyId} ${tableId}`, entry);
    Object.assign(
      entry,
      this.nodeField(node, 'id') === Number(keyId) ? { key: node, keyEdge: edge } : { table: node },
    );
    this.ephemerons.set(edge, entry);
    this.isEphemeron[edge] = 1;
  }
}
