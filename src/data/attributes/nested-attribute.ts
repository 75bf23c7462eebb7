import { classNameOf, descend, wrongShape } from '../input-error';
import type { Node, Update } from '../node';
import { Observable } from '../observable';
import type { WriteOptions } from '../options';
import { refuseCycle } from '../ownership';
import { copyPlain, copyWith } from '../plain-data';
import type { Record } from '../record/record';
import { validationOf } from '../validation';
import { Attribute, type Declaration } from './attribute';

export type NodeClass = (new (data?: unknown, options?: WriteOptions) => Node) & {
  readonly _kind: 'record' | 'collection';
};

export const build = (Type: NodeClass, data: unknown, options?: WriteOptions): Node =>
  new Type(data, options);
const apply = (node: Node, data: unknown, options: WriteOptions): Update | null =>
  node._apply(data, options);
const toJSON = (node: Node, options?: WriteOptions): unknown => node.toJSON(options);
const clone = (node: Node): unknown => node.clone();
const toData = (node: Node): unknown => node._toData();

/** A record or collection that its record owns. */
export class NestedAttribute extends Attribute {
  readonly Type: NodeClass;

  constructor(name: string, declaration: Declaration) {
    super(name, declaration);
    this.Type = declaration.type as NodeClass;
    this.kind = this.Type._kind;
    this.quickTest = null;
    this.link = 'owns';
    if (this.Type.prototype._holding === 'observes') this.serialized = !!declaration.toJSON;
  }

  override blank(): unknown {
    return descend(build, this.Type, undefined, undefined);
  }

  override convert(value: unknown, record: Record, options: WriteOptions): unknown {
    if (!(value instanceof Observable)) return descend(build, this.Type, value, options);
    if (!(value instanceof this.Type))
      throw wrongShape(`${classNameOf(this.Type.prototype)} or plain data`, value);
    if (this.link === 'owns') refuseCycle(record, value);
    return value;
  }

  override updateInPlace(
    stored: Node,
    value: unknown,
    options: WriteOptions,
  ): Update | null | undefined {
    return value instanceof Observable ? undefined : descend(apply, stored, value, options);
  }

  override equal(a: unknown, b: unknown): boolean {
    return a === b;
  }

  override serialize(stored: unknown, options?: WriteOptions): unknown {
    return stored && descend(toJSON, stored as Node, options, undefined);
  }

  override copy(stored: unknown): unknown {
    // A declared default may be plain data, with records in it.
    return copyWith(
      stored,
      (part) =>
        part instanceof Observable ? descend(clone, part, undefined, undefined) : copyPlain(part),
      [],
    );
  }

  override toData(stored: unknown): unknown {
    return stored && descend(toData, stored as Node, undefined, undefined);
  }

  override problem(stored: unknown): unknown {
    return stored && descend(validationOf, stored as Node, undefined, undefined);
  }
}

/** A record or collection that belongs to someone else. */
export class SharedAttribute extends NestedAttribute {
  constructor(name: string, declaration: Declaration) {
    super(name, declaration);
    this.kind = 'shared';
    this.link = 'observes';
    this.serialized = !!declaration.toJSON;
  }

  override blank(): unknown {
    return null;
  }

  override convert(value: unknown, record: Record, options: WriteOptions): unknown {
    const { Refs } = this.Type as { Refs?: NodeClass };
    if (!Refs || value instanceof Observable) return super.convert(value, record, options);
    // Nobody else has this collection, so it must go with the record, or it would stay on its members.
    const list = descend(build, Refs, value, options);
    madeFor.set(list, record);
    return list;
  }

  override copy(stored: unknown): unknown {
    return madeFor.has(stored as Node) ? (stored as Node)._toData() : stored;
  }

  override toData(stored: unknown): unknown {
    return this.copy(stored);
  }

  override problem(): unknown {
    return undefined;
  }
}

/** The collections that a shared attribute made from a plain list, and the record that each was made for. */
export const madeFor = new WeakMap<Node, Node>();
