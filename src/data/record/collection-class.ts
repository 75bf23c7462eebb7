// `Book.Collection`: made on first use, or named by the record class.
import { Collection } from '../collection/collection';
import { classNameOf } from '../input-error';
import { kindOfClass } from '../kinds';
import { errors } from '../lazy';
import { hasOwn } from '../plain-data';
import { subclassOf } from '../subclass';
import type { Record } from './record';

const collectionClasses = new WeakMap<object, typeof Collection>();

/**
 * Takes over a `static Collection` field, so that its class gets a model, and so that the record's
 * subclasses still get collections of their own.
 */
export function nameCollectionClass(Type: typeof Record): void {
  if (!Object.getOwnPropertyDescriptor(Type, 'Collection')?.value) return;
  const Named = Type.Collection as unknown as typeof Collection;
  if (Named === Collection || kindOfClass(Named) !== 'collection')
    throw errors().notACollectionClass(Type.prototype);
  if (!hasOwn(Named, 'model') && Type.prototype instanceof Named.model) Named.model = Type;
  collectionClasses.set(Type, Named);
  delete (Type as Partial<typeof Record>).Collection;
}

export function collectionClassOf(Type: typeof Record): typeof Collection {
  nameCollectionClass(Type);
  let Class = collectionClasses.get(Type);
  if (Class) return Class;
  const Base = Object.getPrototypeOf(Type);
  if (kindOfClass(Base) !== 'record') return Collection;
  Class = subclassOf(collectionClassOf(Base), `${classNameOf(Type.prototype)}.Collection`);
  Class.model = Type;
  collectionClasses.set(Type, Class);
  return Class;
}
