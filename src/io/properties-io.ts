import { demand, type Endpoint, isPlainObject, log, type PlainData } from '../core';
import { keyedEndpoint } from './keyed-endpoint';
import { guid, hasNumberId } from './local';
import { schemaFor } from './model';

/** Stores each record in Ti.App.Properties under `<name>-<id>`, as Alloy's adapter does. */
export function propertiesIO(name?: string): Endpoint;
export function propertiesIO(name = 'default', options?: unknown): Endpoint {
  if (options !== undefined) log('warn', 'ignored-option', 'propertiesIO takes no options.');
  demand(typeof name === 'string' && name, 'propertiesIO needs a name', name);
  const prefix = `${name}-`;
  let lastId = 0;

  // The prefix of "book" also matches the records of "book-notes" and the app's own settings, so
  // the id inside has to agree with the key.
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
      const schema = schemaFor(record);
      if (!hasNumberId(schema)) return guid();
      // The clock keeps the id of a destroyed record from being given out again.
      lastId = Math.max(Date.now(), lastId + 1);
      for (const stored of all(schema.idAttribute)) {
        const id = Number(stored[schema.idAttribute]);
        // Near the largest safe integer there would be no room to count on.
        if (id >= lastId && id < 2 ** 52) lastId = Math.floor(id) + 1;
      }
      return lastId;
    },
  });
}
