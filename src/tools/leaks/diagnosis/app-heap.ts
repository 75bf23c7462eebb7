import { isGeneratedId } from '../../build/alloy/generated-code';
import type { CompiledApp } from '../../build/compiled-app';
import { nameOfInstance } from '../../build/controllers';
import type { Frame } from '../../build/frames';
import { Module } from '../../headless/proxy/module';
import { nativeOf } from '../../headless/proxy/native';
import type { VirtualDevice } from '../../headless/virtual-device';
import type { HeapGraph } from '../../heap/graph';
import { takeSnapshot } from '../../heap/snapshot';
import type { Member } from '../census';
import { isReference, membersOf, TraceNote, type Tracer } from '../trace/tracer';
import type { Pile } from '../watch/piles';

/** A running, traced app whose visits left something behind. */
export interface Suspect {
  compiled: CompiledApp;
  device: VirtualDevice;
  tracer: Tracer;
  survivors: Member[];
  piles?: Pile[];
}

/** What is known about the object at a node. */
export interface Known {
  note: TraceNote;
  member?: Member;
  /** What the user calls it, such as 'Alloy.Globals' or 'Ti.UI.Label #title'. */
  name?: string;
}

/** One app in a heap snapshot. */
export class AppHeap {
  readonly known = new Map<number, Known>();
  /** The node of the device, which has all the platform's roots. */
  root = 0;

  readonly survivors: Set<Member>;
  private nodesByNote?: Map<TraceNote, number>;

  constructor(
    readonly graph: HeapGraph,
    readonly suspect: Suspect,
  ) {
    this.survivors = new Set(suspect.survivors);
  }

  nodeOf(ref: WeakRef<object> | undefined): number | undefined {
    const object = ref?.deref();
    this.nodesByNote ??= new Map([...this.known].map(([node, { note }]) => [note, node]));
    return object && this.nodesByNote.get(this.suspect.tracer.note(object));
  }

  /** What the engine adds to the app's objects depends on what else it ran, so it is left out. */
  bytesOf(nodes: Iterable<number>): number {
    let bytes = 0;
    for (const node of nodes) if (this.graph.isAppData(node)) bytes += this.graph.size(node);
    return bytes;
  }

  /** Where a function or suspended call was written, if that is in the app's own code. */
  locate(node: number): Frame | undefined {
    const isCode =
      this.graph.type(node) === 'closure' || /^(Async)?Generator$/.test(this.graph.name(node));
    const frame = isCode ? this.graph.locate(node) : undefined;
    return frame && this.suspect.tracer.sources.untrace(frame);
  }
}

function nameOfProxy(proxy: object): string | undefined {
  const native = nativeOf(proxy);
  const id = native instanceof Module ? undefined : native?.stored.id;
  return typeof id === 'string' && !isGeneratedId(id)
    ? `${native?.apiName} #${id}`
    : native?.apiName;
}

/** Such as Alloy.Globals and Alloy.Globals.bus, whichever way a path reaches them. */
function namesIn(owner: unknown, ownerName: string): [object, string][] {
  const tables = isReference(owner)
    ? membersOf(owner).filter(([key]) => /^(Globals|Collections|Models|CFG|Shared)$/.test(key))
    : [];
  return tables.flatMap(([key, table]): [object, string][] => [
    ...membersOf(table)
      .filter(
        ([name, value]) => /^[\w$]+$/.test(name) && typeof value !== 'function' && !nativeOf(value),
      )
      .map(([name, value]): [object, string] => [value, `${ownerName}.${key}.${name}`]),
    [table, `${ownerName}.${key}`],
  ]);
}

/** Apps add methods of their own to these. */
const BUILT_IN = ['String', 'Number', 'Array', 'Date', 'Function', 'Object'];

function landmarksOf({ realm, loader }: VirtualDevice, controllers: object[]): Map<object, string> {
  const ids = new Set(
    controllers.flatMap((controller) => (controller as { __widgetId?: string }).__widgetId ?? []),
  );
  // Alloy keeps one such object for each widget, and its constructor gives that back.
  const widgets = [...ids].map(
    (id) => new (loader.requireFrom('/')('/alloy/widget') as new (id: string) => object)(id),
  );
  return new Map([
    ...widgets.flatMap((widget) => namesIn(widget, 'Widget')),
    ...namesIn(realm.global.Alloy, 'Alloy'),
    ...BUILT_IN.map((name): [object, string] => [
      (realm.global[name] as ObjectConstructor).prototype,
      `${name}.prototype`,
    ]),
    [realm.global, 'global'],
  ]);
}

function knownObjects({ device, tracer, piles = [] }: Suspect): [object, Known][] {
  for (const { record, callback } of piles.flat()) {
    for (const object of [record.deref(), callback?.deref()]) if (object) tracer.note(object);
  }
  const members = new Map(
    tracer.census.living().map((member) => [member.ref.deref() as object, member]),
  );
  const landmarks = landmarksOf(
    device,
    [...members].flatMap(([object, { kind }]) => (kind === 'controller' ? [object] : [])),
  );
  for (const object of [...members.keys(), ...landmarks.keys()]) tracer.note(object);
  return [...tracer.notes].flatMap((note) => {
    const object = note.ref.deref();
    if (!object) return [];
    const member = members.get(object);
    const native = nativeOf(object);
    const name =
      member?.kind === 'controller'
        ? `controller ${nameOfInstance(object)}`
        : (landmarks.get(object) ?? nameOfProxy(object));
    const known = { note, member, name };
    // To the user, a proxy, its native side and its properties are one thing.
    return (native ? [object, native, native.stored] : [object]).map((each): [object, Known] => [
      each,
      known,
    ]);
  });
}

/** A snapshot takes long and costs little more for a second app, so one serves them all. */
export async function snapshotApps(suspects: Suspect[]): Promise<AppHeap[]> {
  let facts: Known[][] = [];
  const { graph, nodes } = await takeSnapshot(() => {
    const entries = suspects.map(knownObjects);
    facts = entries.map((each) => each.map(([, known]) => known));
    return suspects.flatMap(({ device }, index) => [
      device,
      ...entries[index].map(([object]) => object),
    ]);
  });
  // The tracer's notes hang on the objects that they describe, and must not count towards their
  // size.
  for (const edge of graph.ephemerons.keys())
    if (graph.name(graph.target[edge]) === TraceNote.name) graph.isWeak[edge] = 1;
  let next = 0;
  return suspects.map((suspect, index) => {
    const heap = new AppHeap(graph, suspect);
    heap.root = nodes[next++];
    for (const known of facts[index]) heap.known.set(nodes[next++], known);
    return heap;
  });
}
