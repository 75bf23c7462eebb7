// Renewing a token. All requests that get a 401 with the same old token share one call of the app's
// function, whichever endpoints they belong to. Each is then sent once more.
import { type IOError, ioError } from '../errors';
import { aboutOtherRequest } from './own-answer';
import { LONGEST_TIMEOUT } from './send';
import type { HttpRequest, HttpResponse } from './types';

export type RenewToken = () => unknown;

interface Renewals {
  /** How many calls have ended. A request that began before the last one had an older token. */
  endedCount: number;
  isRunning: boolean;
  latest?: Promise<unknown>;
}

const renewalsByFunction = new WeakMap<RenewToken, Renewals>();

function start(renewToken: RenewToken, renewals: Renewals): void {
  const end = (): void => {
    renewals.isRunning = false;
    renewals.endedCount++;
  };
  renewals.isRunning = true;
  renewals.latest = new Promise((resolve) => resolve(renewToken()));
  renewals.latest.then(end, end);
}

/** A function that never ends must not hold up a request, and the queue behind it, for ever. */
function withinTimeout(renewal: Promise<unknown>, request: HttpRequest): Promise<unknown> {
  const { timeout } = request;
  if (!(timeout > 0)) return renewal;
  return new Promise((resolve, reject) => {
    const problem = `renewToken did not end within ${timeout} ms.`;
    const timeOut = (): void => reject(ioError('TimeoutError', request, problem));
    const timer = setTimeout(timeOut, Math.min(timeout, LONGEST_TIMEOUT));
    renewal.then(resolve, reject).then(() => clearTimeout(timer));
  });
}

/** Whether the renewal may work later, so that the user need not sign in. */
function isPassing(failure: unknown): boolean {
  const { status } = Object(failure);
  return status === 0 || status === 429 || status >= 500;
}

/** `requestAgain` builds the request anew, and so asks the `headers` function for the new token. */
export async function sendRenewing(
  renewToken: RenewToken,
  request: HttpRequest,
  send: (request: HttpRequest) => PromiseLike<HttpResponse>,
  requestAgain: () => HttpRequest,
): Promise<HttpResponse> {
  const renewals = renewalsByFunction.get(renewToken) ?? { endedCount: 0, isRunning: false };
  renewalsByFunction.set(renewToken, renewals);
  const endedBefore = renewals.endedCount;
  try {
    return await send(request);
  } catch (error) {
    if (Object(error).status !== 401 || request.signal.aborted) throw error;
    if (!renewals.isRunning && renewals.endedCount === endedBefore) start(renewToken, renewals);
    await withinTimeout(renewals.latest!, request).catch((cause) => {
      throw isPassing(cause)
        ? aboutOtherRequest(cause)
        : Object.assign(error as IOError, { cause });
    });
    return send(requestAgain());
  }
}
