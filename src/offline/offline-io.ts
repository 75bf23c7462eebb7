// An endpoint that works with no connection. To follow a save through this folder:
//
//   saving.ts               stores the row, and a write in the queue (storage/)
//   sending/sender.ts       picks the next write of all endpoints, and knows when to try again
//   sending/holdups.ts      says whether it may pass a write that is held up
//   sending/delivery.ts     sends it, and sorts out what comes back:
//   sending/confirming.ts     the server took it
//   sending/refusing.ts       the server refused it
//   sending/conflicts.ts      the server has another version
//
// A fetch goes through fetching.ts and storing-replies.ts, and a pull through pulling.ts.
import { checkOptions, demand, type Endpoint, log } from '../core';
import { outgoing } from '../io/io-core';
import type { SqliteAccess } from '../io/sqlite/access';
import { Offline } from './endpoint';
import { replicas } from './replica';
import { withoutTemporaryIds } from './request-check';
import { forgetAbsentTables } from './sending/all-queues';
import { Storage } from './storage/storage';
import type { OfflineEndpoint, OfflineOptions } from './types';

const METHODS = ['list', 'read', 'create', 'update', 'destroy'] as const;

/** The newest endpoint of each table. */
const endpoints = new Map<string, Offline>();

const isEndpoint = (value: Partial<Endpoint> | undefined): boolean =>
  METHODS.some((method) => typeof value?.[method] === 'function');

/** Keeps records in a table on the device, and sends their writes to a server when it can. */
export function offlineIO(options: OfflineOptions): OfflineEndpoint {
  checkOptions('offlineIO', options, {
    local: 'object',
    remote: 'object',
    onConflict: 'function',
    mergeWrites: 'boolean',
    newId: 'function',
  });
  const { local, remote } = options;
  const access = (local as { _sqlite?: SqliteAccess } | undefined)?._sqlite;
  demand(
    access,
    'offlineIO needs a sqliteIO as "local", to store a row and its write in one transaction',
    local,
  );
  demand(isEndpoint(remote), 'offlineIO needs an endpoint as "remote", such as a restIO', remote);

  const storage = new Storage(access);
  const { key } = storage;
  // Two endpoints on one queue would send each write twice.
  if (replicas.has(key)) {
    const message =
      `A second offlineIO for the table "${access.table}" replaces the first. ` +
      'Classes that share a table have to share its endpoint.';
    log('warn', 'offline-replaced', message);
    endpoints.get(key)!.dispose();
  }
  const endpoint = new Offline(storage, options);
  endpoints.set(key, endpoint);
  replicas.set(key, endpoint.replica);
  forgetAbsentTables();
  outgoing.check = withoutTemporaryIds;
  return endpoint;
}
