import type { TypeSpec } from './attributes/type-spec';
import type { CollectionClass } from './collection/types';
import type { WriteOptions } from './options';
import { Record } from './record/record';
import { subclassOf } from './subclass';
import type { AnyRecord, Inputs, Json, MemberInput, SpecsOf, Values } from './types';

type Statics<Base> = Omit<Base, 'prototype' | 'Collection' | 'has' | 'shared'>;

/** What `attributes()` returns: a record class whose statics know its instances. */
export type RecordClass<
  Specs,
  Instance extends AnyRecord = Record<Specs> & Values<Specs>,
  Base = typeof Record,
> = Statics<Base> & {
  new (json: unknown, options: WriteOptions & { parse: true }): Instance;
  new (values?: Inputs<Specs> | null, options?: WriteOptions): Instance;
  Collection: CollectionClass<Instance>;
  readonly has: TypeSpec<Instance, MemberInput<Instance>, Json<Specs>>;
  readonly shared: TypeSpec<Instance | null, MemberInput<Instance>, never>;
};

type Merged<Base, Specs> = string extends keyof SpecsOf<Base>
  ? Specs
  : Omit<SpecsOf<Base>, keyof Specs> & Specs;

/** A record class with these attributes, from which TypeScript infers every type. With `Base`, it extends that class. */
export function attributes<Specs extends object>(specs: Specs): RecordClass<Specs>;
export function attributes<
  Specs extends object,
  Base extends abstract new (...args: never[]) => AnyRecord,
>(
  specs: Specs,
  Base: Base,
): RecordClass<
  Merged<InstanceType<Base>, Specs>,
  Record<Merged<InstanceType<Base>, Specs>> &
    Values<Merged<InstanceType<Base>, Specs>> &
    Omit<InstanceType<Base>, keyof Record | keyof Specs>,
  Base
>;
export function attributes(specs: object, Base: unknown = Record): unknown {
  if (Base !== Record && !((Base as typeof Record)?.prototype instanceof Record))
    throw new TypeError('attributes(): the base must be a record class.');
  return subclassOf(Base as typeof Record).define({ attributes: specs });
}
