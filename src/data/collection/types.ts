import type { Self } from '../../events/types';
import type { TypeSpec } from '../attributes/type-spec';
import type { CollectionWriteOptions, WriteOptions } from '../options';
import type { IOEvents } from '../persistence';
import type { Record } from '../record/record';
import type { AnyRecord, Id, MemberInput, Members, Name, Source, SpecsOf } from '../types';
import type { Collection } from './collection';
import type { Changes } from './update';

export type Comparator<Member> =
  Name<SpecsOf<Member>> | { bivariant(a: Member, b: Member): unknown }['bivariant'];

export interface CollectionOptions<Member = Record> extends CollectionWriteOptions {
  readonly comparator?: Comparator<Member> | null;
  readonly model?: abstract new (...args: never[]) => Member;
}

export interface CollectionEvents<Member> extends IOEvents<Member | Collection, Member> {
  add: [record: Member, collection: Self, options: CollectionWriteOptions];
  remove: [record: Member, collection: Self, options: CollectionWriteOptions];
  change: [record: Member, options: WriteOptions];
  update: [collection: Self, options: CollectionWriteOptions];
  sort: [collection: Self, options: CollectionWriteOptions];
  reset: [collection: Self, options: CollectionWriteOptions];
  changes: [
    collection: Self,
    options: CollectionWriteOptions & { readonly changes: Changes<Member> },
  ];
}

export type Items<Member, Extra = never> =
  MemberInput<Member> | Extra | readonly (MemberInput<Member> | Extra)[] | Members<Member>;
export type Reference<Member> = MemberInput<Member> | Id | null | undefined;
export type Parsing = CollectionWriteOptions & { parse: true };
export type MemberJson<Member extends AnyRecord> = ReturnType<Member['toJSON']>;

/** A collection class whose statics know its members. */
export type CollectionClass<Member extends AnyRecord = Record> = Omit<
  typeof Collection,
  'prototype' | 'Refs' | 'has' | 'shared' | 'subsetOf'
> & {
  new (json: unknown, options: CollectionOptions<Member> & Parsing): Collection<Member>;
  new (records?: Items<Member> | null, options?: CollectionOptions<Member>): Collection<Member>;
  readonly Refs: RefsClass<Member>;
  readonly has: TypeSpec<Collection<Member>, Items<Member>, MemberJson<Member>[]>;
  readonly shared: TypeSpec<Collection<Member> | null, Items<Member>, never>;
  subsetOf(
    source: Source,
  ): TypeSpec<Collection<Member, Id>, Members<Member> | readonly (Member | Id)[], Id[]>;
};

/** As an attribute, it is not serialized. */
export type RefsClass<Member extends AnyRecord = Record> = CollectionClass<Member> &
  Pick<TypeSpec<Collection<Member>, Items<Member>, never>, '_types'>;
