// Attributes whose values are records or collections.
import { classNameOf, descend, wrongShape } from '../input-error';
import { isNode, kindOfClass } from '../kinds';
import type { Node, Update } from '../node';
import type { WriteOptions } from '../options';
import { refuseCycle } from '../ownership';
import { copyPlain, copyWith } from '../plain-data';
import { validationOf } from '../validation';
import { Attribute, type Declaration } from './attribute';

export type NodeClass = new (data?: unknown, options?: WriteOptions) => Node;

// The steps that go one level down, each for `descend`.
export const build = (Type: NodeClass, data: unknown, options?: WriteOptions): Node =>
  new Type(data, options);
const apply = (node: Node, data: unknown, options: WriteOptions): Update | null | undefined =>
  node._applyIfSame ? node._applyIfSame(data, options) : node._apply(data, options);
const toJSON = (node: Node, options?: WriteOptions): unknown => node.toJSON(options);
const clone = (node: Node): unknown => node.clone();
const toData = (node: Node): unknown => node._toData();

/** A record or collection that its record owns. */
export class NestedAttribute extends Attribute {
  readonly Type: NodeClass;

  constructor(name: string, declaration: Declaration) {
    super(name, declaration);
    this.Type = declaration.type as NodeClass;
    this.kind = kindOfClass(this.Type)!;
    this.quickTest = null;
    this.link = 'owns';
    // A Refs collection holds other owners' records.
    if (this.Type.prototype._holding === 'observes') this.serialized = !!declaration.toJSON;
  }

  override blank(): unknown {
    return descend(build, this.Type, undefined, undefined);
  }

  override convert(value: unknown, holder: Node, options: WriteOptions): unknown {
    if (!isNode(value)) return descend(build, this.Type, value, options);
    if (!(value instanceof this.Type))
      throw wrongShape(`${classNameOf(this.Type.prototype)} or plain data`, value);
    if (this.link === 'owns') refuseCycle(holder, value);
    return value;
  }

  override updateInPlace(
    stored: Node,
    value: unknown,
    options: WriteOptions,
  ): Update | null | undefined {
    return isNode(value) ? undefined : descend(apply, stored, value, options);
  }

  override goesWith(stored: unknown, holder: Node): boolean {
    return (stored as Node)._owner === holder;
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
      (part) => (isNode(part) ? descend(clone, part, undefined, undefined) : copyPlain(part)),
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
