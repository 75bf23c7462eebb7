// Tells which part of which reply a value of the app's is.
//
// An object is known by its id, a list by its first member, and a text by itself. A number or a
// boolean is too common for that, so it is known only if the app has just read it from a reply.
import { isProxy } from 'node:util/types';
import type { Frame } from '../../build/frames';
import type { Table } from '../../headless/types';
import { isJsonObject, type Json, type JsonObject, type Path } from '../server/replies';

/** How many of the latest reads a number or a boolean is looked for in. */
const RECENT_READS = 6;

export interface Read {
  value: unknown;
  path: Path;
  /** The code that read it, until `takeReadAt` has used it. */
  site?: Frame;
}

/** Runs no getter. */
export function ownValue(object: object, name: string | number): unknown {
  return Object.getOwnPropertyDescriptor(object, name)?.value;
}

export class Origins {
  private readonly byId = new Map<unknown, { path: Path; object: JsonObject }>();
  private readonly byText = new Map<unknown, Path>();
  private readonly byIdentity = new WeakMap<object, Path>();
  private reads: Read[] = [];

  /** To be called with each value of each reply that the app is given. */
  readonly register = (value: Json, path: Path): void => {
    if (typeof value === 'string') this.byText.set(value, path);
    if (!isJsonObject(value)) return;
    for (const id of [Number(value.id), String(value.id)])
      this.byId.set(id, { path, object: value });
  };

  withId(id: unknown): { path: Path; object: JsonObject } | undefined {
    return this.byId.get(id);
  }

  /** The value of the latest read, if that is a text. */
  get lastText(): string | undefined {
    const value = this.reads.at(0)?.value;
    return typeof value === 'string' ? value : undefined;
  }

  noteRead(read: Read): void {
    const { value, path } = read;
    if (typeof value === 'object' && value !== null) return void this.byIdentity.set(value, path);
    // Two replies may have the same placeholder. The one that was read last is the one in use.
    if (this.byText.has(value)) this.byText.set(value, path);
    this.reads = [read, ...this.reads.slice(0, RECENT_READS - 1)];
  }

  of(value: unknown): Path | undefined {
    // A library may run for a long time before the first reply.
    if (this.byId.size + this.byText.size === 0) return undefined;
    if (typeof value === 'object') return value === null ? undefined : this.ofObject(value);
    if (typeof value === 'string' && this.byText.has(value)) return this.byText.get(value);
    return value === undefined ? undefined : this.reads.find((read) => read.value === value)?.path;
  }

  /** For a value that was worked out from a reply's, as in `reply.status.toLowerCase()`. */
  takeReadAt({ file, line }: Frame): Path | undefined {
    const [latest] = this.reads;
    if (latest?.site?.line !== line || latest.site.file !== file) return undefined;
    latest.site = undefined;
    return latest.path;
  }

  private ofObject(object: object): Path | undefined {
    if (isProxy(object)) return undefined;
    if (Array.isArray(object)) return this.byIdentity.get(object) ?? this.ofList(object);
    const known = this.byId.get(ownValue(object, 'id'));
    // The app's own objects take over ids too, as a model and a row's arguments do.
    const isCopy =
      known &&
      !(object as Table).attributes &&
      Object.keys(known.object).every((key) => key in object);
    return isCopy ? known.path : undefined;
  }

  private ofList([first]: unknown[]): Path | undefined {
    const path = typeof first === 'number' ? undefined : this.of(first);
    return typeof path?.at(-1) === 'number' ? (path.slice(0, -1) as Path) : undefined;
  }
}
