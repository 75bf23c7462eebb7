// From what is left of a screen's visits after a collection, to its result.
import type { ProbeResult, ProbeScreen, ProbeStatus } from './types';
import type { VisitViews } from './views';
import { aliveAmong } from './started';

export interface Visit {
  /** Every controller that was created during the visit. */
  readonly controllers: WeakRef<object>[];
  /** The screen, and the controllers and markup views that its constructor made. */
  readonly own: WeakRef<object>[];
  readonly views: VisitViews;
}

/** A screen after its visits, before the collection. */
export interface Visited extends Pick<ProbeResult, 'subscriptions' | 'timers' | 'requests'> {
  readonly screen: ProbeScreen;
  readonly visits: Visit[];
  readonly failure?: string;
}

const NO_COLLECTION = 'No garbage collection happened.';
const STRANGERS = 'One visit left controllers that may belong to another screen.';
const SHARED_VIEWS = 'One visit left views that the app may share between screens.';

export function isRetained({ controllers, views }: Visit): boolean {
  return aliveAmong(controllers).length > 0 || views.alive().length > 0;
}

/** Why the survivors of a single visit may not be this screen's leak. */
function doubtAbout(visit: Visit, visits: Visit[]): string | undefined {
  if (aliveAmong(visit.own).length > 0) return undefined;
  // A reply may have made rows on another screen meanwhile. That would not happen in each visit.
  if (aliveAmong(visit.controllers).length > 0) return STRANGERS;
  // A view that the earlier visits did not show is not one that the app shares.
  return visit === visits[0] ? SHARED_VIEWS : undefined;
}

function verdictOn(
  { visits, failure }: Visited,
  wasCollected: boolean,
): Pick<ProbeResult, 'status' | 'reason'> {
  if (failure !== undefined) return { status: 'error', reason: failure };
  if (!wasCollected) return { status: 'inconclusive', reason: NO_COLLECTION };
  const retained = visits.filter(isRetained);
  if (retained.length === 0) return { status: 'clean' };
  const doubt = retained.length === 1 ? doubtAbout(retained[0], visits) : undefined;
  return doubt ? { status: 'inconclusive', reason: doubt } : { status: 'leaked' };
}

export function resultOf(
  visited: Visited,
  wasCollected: boolean,
  countViews: boolean,
): ProbeResult {
  const { screen, visits, subscriptions, timers, requests } = visited;
  const controllers = aliveAmong(visits.flatMap((visit) => visit.controllers)).length;
  const views = visits.flatMap((visit) => visit.views.alive()).length;
  const hasOnlyViews = controllers === 0 && views > 0;
  return {
    controller: screen.controller,
    ...verdictOn(visited, wasCollected),
    ...(screen.expectLeak && { expected: true }),
    retained: visits.filter(isRetained).length,
    controllers,
    ...((countViews || hasOnlyViews) && { views }),
    subscriptions,
    timers,
    requests,
  };
}

/** A control has to leak. One that does not shows that the run proves nothing. */
function contributionOf({ status, expected }: ProbeResult): ProbeStatus {
  if (expected && status === 'leaked') return 'clean';
  return expected && status === 'clean' ? 'error' : status;
}

export function overallStatus(results: ProbeResult[]): ProbeStatus {
  const statuses = results.map(contributionOf);
  const worstFirst = ['leaked', 'error', 'inconclusive'] as const;
  return worstFirst.find((status) => statuses.includes(status)) ?? 'clean';
}
