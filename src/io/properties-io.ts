import { type Endpoint, isPlainObject, type PlainData } from '../core';
import { demand } from './io-core';
import { keyedEndpoint } from './keyed-endpoint';
import { guid } from './local';
import { schemaFor } from './model';

/** Stores each record in Ti.App.Properties under `<name>-<id>`, as Alloy's properties adapter does. */
export function propertiesIO(name = 'default'): Endpoint {
  demand(typeof name === 'string' && name, 'propertiesIO needs a name', name);
  const prefix = `${name}-`;
  let lastId = 0;

  // The prefix of "book" also matches the records of "book-notes" and the app's own settings, so the id inside has to agree.
  function recordAt(key: string, idAttribute: string): PlainData | undefined {
    let stored: unknown;
    try {
      stored = Ti.App.Properties.getObject(key);
    } catch {
      // Android throws for a property that is plain text.
      return undefined;
    }
    if (!isPlainObject(stored)) return undefined;
    const id = stored[idAttribute] ?? stored.id;
    return `${prefix}${id}` === key ? { ...stored, [idAttribute]: id } : undefined;
  }

  const all = (idAttribute: string): PlainData[] =>
    (Ti.App.Properties.listProperties() as string[])
      .filter((key) => key.startsWith(prefix))
      .flatMap<PlainData>((key) => recordAt(key, idAttribute) ?? []);

  return keyedEndpoint(`properties:${name}`, {
    all,
    get: (id, idAttribute) => recordAt(prefix + id, idAttribute),
    set(id, json, idAttribute) {
      const key = prefix + id;
      if (Ti.App.Properties.hasProperty(key) && !recordAt(key, idAttribute))
        throw new Error(`the property "${key}" holds something else.`);
      Ti.App.Properties.setObject(key, json);
    },
    delete: (id, idAttribute) =>
      recordAt(prefix + id, idAttribute) && Ti.App.Properties.removeProperty(prefix + id),
    newId(record) {
      const { attributes, idAttribute } = schemaFor(record);
      if (!attributes.some((each) => each.name === idAttribute && each.kind === 'number'))
        return guid();
      // The clock keeps the id of a destroyed record from being given out again.
      const lowest = Math.max(Date.now(), lastId + 1);
      return (lastId = all(idAttribute).reduce(
        (next, stored) => Math.max(next, Number(stored[idAttribute]) + 1 || 0),
        lowest,
      ));
    },
  });
}
