// The functions that declare record classes and references, with the types that they infer.
import type { TypeSpec } from './attributes/type-spec';
import { Collection } from './collection/collection';
import type { CollectionClass } from './collection/types';
import { kindOfClass } from './kinds';
import { errors } from './lazy';
import type { WriteOptions } from './options';
import { Record } from './record/record';
import { subclassOf } from './subclass';
import type {
  AnyRecord,
  Id,
  Inputs,
  Json,
  MemberInput,
  Members,
  Source,
  SpecsOf,
  Values,
} from './types';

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

/** A record class with these attributes, from which every type is inferred. It extends `Base`. */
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
  if (kindOfClass(Base) !== 'record') throw errors().notABase();
  return subclassOf(Base as typeof Record).define({ attributes: specs });
}

/** An attribute that refers to one member of `source`, and is serialized as its id. */
export function memberOf<Member extends AnyRecord = Record>(
  source: Source<Member>,
): TypeSpec<Member | null, Member | Id, Id | null> {
  return Record.from(source) as never;
}

/**
 * An attribute that refers to some members of `source`, and is serialized as their ids. Its value
 * has the methods and the comparator of `Class`.
 */
export function subsetOf<Member extends AnyRecord = Record>(
  source: Source<Member>,
  Class?: abstract new (...args: never[]) => Members<Member>,
): TypeSpec<Collection<Member, Id>, Members<Member> | readonly (Member | Id)[], Id[]>;
export function subsetOf(source: Source, Class?: unknown): unknown {
  if (Class === undefined) return Collection.subsetOf(source);
  if (kindOfClass(Class) !== 'collection') throw errors().notASubsetClass(Class);
  return (Class as typeof Collection).subsetOf(source);
}
