import { locatorOf, MemberAttribute } from './attributes/reference-attributes';
import { TypeSpec } from './attributes/type-spec';
import { Collection } from './collection/collection';
import type { Record } from './record/record';
import type { AnyRecord, Id, Members, Source } from './types';

/** An attribute that refers to one member of `source`, and is serialized as its id. */
export function memberOf<Member extends AnyRecord = Record>(
  source: Source<Member>,
): TypeSpec<Member | null, Member | Id, Id | null> {
  const locate = locatorOf(source);
  return new TypeSpec({
    create: (name, declaration) => new MemberAttribute(name, declaration, locate),
  });
}

/** An attribute that refers to some members of `source`, and is serialized as their ids. */
export function subsetOf<Member extends AnyRecord = Record>(
  source: Source<Member>,
): TypeSpec<Collection<Member, Id>, Members<Member> | readonly (Member | Id)[], Id[]> {
  return Collection.subsetOf(source) as never;
}
