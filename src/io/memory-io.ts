import { checkOptions, demand, describe, isPlainObject } from '../core';
import type { Endpoint, Id, PlainData } from '../core';
import { keyedEndpoint } from './keyed-endpoint';
import { checkedId } from './local';
import { modelOf } from './model';

type Call = (...args: unknown[]) => Promise<unknown>;

const delayed =
  (call: Call, delay: number): Call =>
  (...args) => {
    const reply = call(...args);
    let timer: ReturnType<typeof setTimeout>;
    reply.catch(() => {});
    const later = new Promise((resolve) => {
      timer = setTimeout(resolve, delay, reply);
    });
    return Object.assign(later, { abort: () => clearTimeout(timer) });
  };

/**
 * Keeps records in memory, starting with copies of `records`. Replies take `delay` milliseconds.
 */
export function memoryIO(
  records: readonly object[] = [],
  options: { readonly delay?: number } = {},
): Endpoint {
  demand(
    Array.isArray(records) && records.every(isPlainObject),
    'memoryIO needs a list of plain objects',
    records,
  );
  checkOptions('memoryIO', options, { delay: 'number' });
  // Text, so that nothing is shared with a record.
  const texts = new Map<string, string>();
  const seeds = JSON.parse(JSON.stringify(records)) as PlainData[];
  let lastId = 0;

  // Near the largest safe integer there would be no room to count on.
  function noteId(id: unknown): void {
    const number = Number(id);
    if (Number.isInteger(number) && number < 2 ** 52) lastId = Math.max(lastId, number);
  }

  function set(id: Id, json: PlainData): void {
    noteId(id);
    texts.set(`${id}`, JSON.stringify(json));
  }

  // Which key is the id is only known once a class uses the endpoint.
  function seeded(idAttribute: string): Map<string, string> {
    const ids = new Set<string>();
    for (const { [idAttribute]: id } of seeds) {
      if (id == null) continue;
      if (ids.has(`${checkedId(id)}`)) throw new Error(`two records have the id ${describe(id)}.`);
      ids.add(`${id}`);
      noteId(id);
    }
    for (const seed of seeds.splice(0)) {
      seed[idAttribute] ??= lastId + 1;
      set(seed[idAttribute] as Id, seed);
    }
    return texts;
  }

  const endpoint = keyedEndpoint('memory:', {
    all: (idAttribute) => JSON.parse(`[${[...seeded(idAttribute).values()]}]`),
    get: (id, idAttribute) => JSON.parse(seeded(idAttribute).get(`${id}`) ?? 'null') ?? undefined,
    set,
    delete: (id, idAttribute) => seeded(idAttribute).delete(`${id}`),
    newId(record) {
      seeded(modelOf(record).idAttribute);
      return ++lastId;
    },
  });
  const { delay } = options;
  if (!delay) return endpoint;
  for (const method of ['list', 'read', 'create', 'update', 'destroy'] as const)
    endpoint[method] = delayed(endpoint[method] as Call, delay);
  return endpoint;
}
