import type { HttpRequest } from './types';

/**
 * Every request of the kit passes through `check`. The offline endpoint replaces that function, to
 * keep its temporary ids from any server. Import this from io-core.ts, which has the one copy.
 */
export const outgoing = { check: (request: HttpRequest): HttpRequest => request };
