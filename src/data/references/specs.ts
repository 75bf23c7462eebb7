// The declarations of references by id: `memberOf` and `subsetOf`.
import { TypeSpec } from '../attributes/type-spec';
import { MemberAttribute, SubsetAttribute } from './attributes';
import { locatorOf } from './source';

export function memberSpec(source: unknown): TypeSpec {
  const locate = locatorOf(source);
  return new TypeSpec({
    create: (name, declaration) => new MemberAttribute(name, declaration, locate),
  });
}

export function subsetSpec(source: unknown, Type: unknown): TypeSpec {
  const locate = locatorOf(source);
  return new TypeSpec({
    type: Type,
    create: (name, declaration) => new SubsetAttribute(name, declaration, locate),
  });
}
