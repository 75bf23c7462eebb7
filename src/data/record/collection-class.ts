import { Collection } from '../collection/collection';
import { classNameOf } from '../input-error';
import { hasOwn } from '../plain-data';
import { subclassOf } from '../subclass';
import type { Record } from './record';

const collectionClasses = new WeakMap<object, typeof Collection>();

/** Takes over a `static Collection` field, so that its class gets a model and the record's subclasses get their own collections. */
export function nameCollectionClass(Type: typeof Record): void {
  if (!Object.getOwnPropertyDescriptor(Type, 'Collection')?.value) return;
  const Named = Type.Collection as unknown as typeof Collection;
  if (!(Named.prototype instanceof Collection))
    throw new TypeError(
      `${classNameOf(Type.prototype)}.Collection must be a subclass of Collection.`,
    );
  if (!hasOwn(Named, 'model') && Type.prototype instanceof Named.model) Named.model = Type;
  collectionClasses.set(Type, Named);
  delete (Type as Partial<typeof Record>).Collection;
}

export function collectionClassOf(Type: typeof Record): typeof Collection {
  nameCollectionClass(Type);
  let Class = collectionClasses.get(Type);
  if (Class) return Class;
  const Base = Object.getPrototypeOf(Type);
  if (Base._kind !== 'record') return Collection;
  Class = subclassOf(collectionClassOf(Base), `${classNameOf(Type.prototype)}.Collection`);
  Class.model = Type;
  collectionClasses.set(Type, Class);
  return Class;
}
