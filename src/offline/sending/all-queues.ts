// The writes of all offline endpoints as one list, in the order in which the user made them.
import { replicas } from '../replica';
import type { Queued } from './holdups';

/** The stored writes of the tables that have no endpoint now. They change only when one is made. */
let ofAbsentTables: Queued[] | undefined;

/** For when an endpoint is made or disposed. */
export function forgetAbsentTables(): void {
  ofAbsentTables = undefined;
}

function readAbsentTables(): Queued[] {
  const storages = [...replicas.values()].map(({ storage }) => storage);
  const databases = new Map(storages.map((storage) => [storage.access.database, storage]));
  return [...databases].flatMap(([database, storage]) => {
    try {
      return storage.transaction('load', ({ tables }) =>
        tables
          .namesInQueue()
          .filter((table) => !replicas.has(`${database}/${table}`))
          .flatMap((table) =>
            tables
              .of(table)
              .readWrites()
              .map((write) => ({ write, table })),
          ),
      );
    } catch {
      // The endpoint that owns a damaged write reports it.
      return [];
    }
  });
}

/** A queue that cannot be read holds up no other. Its own endpoint reports it. */
export function loadAllQueues(): void {
  for (const { storage } of replicas.values()) {
    try {
      void storage.queue;
    } catch {
      continue;
    }
  }
}

export function allWrites(): Queued[] {
  loadAllQueues();
  ofAbsentTables ??= readAbsentTables();
  const ofEndpoints = [...replicas.values()].flatMap((replica) => {
    const { queueIfLoaded, tableName: table } = replica.storage;
    return [...(queueIfLoaded?.writes ?? [])].map((write) => ({ write, table, replica }));
  });
  return [...ofAbsentTables, ...ofEndpoints].sort((a, b) => a.write.position - b.write.position);
}

export function allTables(): string[] {
  const present = [...replicas.values()].map(({ storage }) => storage.tableName);
  return [...new Set([...present, ...(ofAbsentTables ?? []).map(({ table }) => table)])];
}
