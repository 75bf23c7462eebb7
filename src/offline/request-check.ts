// The last door for a temporary id. Every request of the kit passes here once an offline endpoint
// exists: the queue's, a fetch of /projects/:id/tasks, and those of a plain restIO or a resource.
import { about } from '../io/io-core';
import type { HttpRequest } from '../io/http/types';
import { fateOf } from './references';
import { replaceId, replaceInText, temporaryIdsIn } from './temporary-ids';

/** A request was not made, because it mentions a record that the server does not have. */
export interface EarlyRequest extends ReferenceError {
  /** Whether the server will never have that record. */
  readonly isAbandoned: boolean;
}

export const isEarlyRequest = (error: unknown): error is EarlyRequest =>
  Object(error).name === 'ReferenceError' && 'isAbandoned' in Object(error);

/** Puts in the server's ids, and throws for a record that has none yet. */
export function withoutTemporaryIds(request: HttpRequest): HttpRequest {
  let { url, headers, body } = request;
  const mentioned = new Set(temporaryIdsIn([url, headers, body]));
  if (mentioned.size === 0) return request;
  for (const temporaryId of mentioned) {
    const fate = fateOf(temporaryId);
    if (fate.state === 'unknown') continue;
    if (fate.state !== 'created') {
      const isAbandoned = fate.state === 'abandoned';
      const record = isAbandoned ? 'that was never created' : 'that the server does not have yet';
      const problem = `it was not sent, since ${temporaryId} is the temporary id of a record ${record}.`;
      throw Object.assign(new ReferenceError(about(request, problem)), { isAbandoned });
    }
    url = replaceInText(url, temporaryId, encodeURIComponent(fate.id));
    [headers, body] = replaceId([headers, body] as const, temporaryId, fate.id);
  }
  return { ...request, url, headers, body };
}
