import { Scope } from '../../core';
import { demand, hasMethod, isCollection, isKitCollection, readerOf } from './arguments';
import { isPlain, isSame, snapshot } from './plain-data';
import type { Bindable, Binding, PropertyMap } from './types';

function eventsOf(source: object): string {
  if (isKitCollection(source)) return 'changes';
  return isCollection(source) ? 'add remove reset sort change' : 'change';
}

/**
 * Keeps a view's properties in step with a record, writing those that differ in one call per
 * transaction.
 */
export function bind<Source extends Bindable>(
  owner: Scope,
  view: object,
  source: Source,
  properties: PropertyMap<Source>,
): Binding {
  demand(hasMethod(view, 'applyProperties'), 'bind needs a view', view);
  demand(hasMethod(source, 'on'), 'bind needs a record or a collection', source);
  demand(isPlain(properties), 'bind needs an object of properties', properties);
  const readers = Object.entries(properties).map(([property, from]): [string, () => unknown] => {
    if (typeof from === 'function') return [property, () => from(source)];
    demand(
      typeof from === 'string',
      `bind needs an attribute's name or a function for "${property}"`,
      from,
    );
    return [property, readerOf('bind', source, from)];
  });

  const shown = new Map<string, unknown>();
  function update(): void {
    const changes = readers
      .map(([property, read]): [string, unknown] => [property, snapshot(read())])
      .filter(([property, value]) => !shown.has(property) || !isSame(shown.get(property), value));
    if (changes.length === 0) return;
    // Noted first, since a view may fire an event during the write, whose handler changes the
    // record again.
    for (const [property, value] of changes) shown.set(property, value);
    try {
      (view as Titanium.Proxy).applyProperties(Object.fromEntries(changes));
    } catch (error) {
      shown.clear();
      throw error;
    }
  }

  if (!owner.disposed) update();
  return owner.own(new Scope()).listenTo(source as object, eventsOf(source), update);
}
