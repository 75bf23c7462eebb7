import { descend } from '../input-error';
import { isNode } from '../kinds';
import type { Node } from '../node';
import type { WriteOptions } from '../options';
import type { Declaration } from './attribute';
import { build, NestedAttribute, type NodeClass } from './nested-attribute';

/** The collections that were made from a plain list, each with the record that it was made for. */
const madeFor = new WeakMap<Node, Node>();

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

  override convert(value: unknown, holder: Node, options: WriteOptions): unknown {
    const { Refs } = this.Type as { Refs?: NodeClass };
    if (!Refs || isNode(value)) return super.convert(value, holder, options);
    // Nobody else has this collection. Unless it goes with the record, its members keep it alive.
    const list = descend(build, Refs, value, options);
    madeFor.set(list, holder);
    return list;
  }

  override goesWith(stored: unknown, holder: Node): boolean {
    return super.goesWith(stored, holder) || madeFor.get(stored as Node) === holder;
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
