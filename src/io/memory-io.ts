import { type Endpoint, type Id, isPlainObject, type PlainData } from '../core';
import { checkOptions, demand } from './io-core';
import { keyedEndpoint } from './keyed-endpoint';
import { modelOf } from './model';

type Call = (...args: unknown[]) => Promise<unknown>;

const delayed =
  (call: Call, delay: number): Call =>
  (...args) => {
    const reply = call(...args);
    let timer: ReturnType<typeof setTimeout>;
    reply.catch(() => {});
    return Object.assign(new Promise((resolve) => (timer = setTimeout(resolve, delay, reply))), {
      abort: () => clearTimeout(timer),
    });
  };

/** Keeps records in memory, starting with copies of `records`. Replies take `delay` milliseconds. */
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

  const noteId = (id: unknown): unknown =>
    Number.isSafeInteger(Number(id) + 1) && (lastId = Math.max(lastId, Number(id)));

  function set(id: Id, json: PlainData): void {
    noteId(id);
    texts.set(`${id}`, JSON.stringify(json));
  }

  // Which key is the id is only known once a class uses the endpoint.
  function seeded(idAttribute: string): Map<string, string> {
    for (const seed of seeds) noteId(seed[idAttribute]);
    for (const seed of seeds.splice(0)) set((seed[idAttribute] ??= lastId + 1) as Id, seed);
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
  return delay
    ? (Object.fromEntries(
        Object.entries(endpoint).map(([name, call]) => [name, delayed(call, delay)]),
      ) as never)
    : endpoint;
}
