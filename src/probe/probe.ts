import { alloy, isAndroid, type RawController } from '../alloy/alloy-runtime';
import { TRANSITION_TIME } from '../core';
import { awaitCollection, garbage, type Heap } from './collector';
import { linesOf } from './log-line';
import { type Plan, planOf } from './options';
import { countListening, countSharedListeners } from './subscriptions';
import { pause } from './timing';
import type { ProbeOptions, ProbeReport, ProbeResult, ProbeScreen, ProbeStatus } from './types';
import { visit } from './visit';
import { aliveAmong, type Started, watch } from './watch';

/** A screen after its visits, before the collection. */
interface Visited extends Pick<ProbeResult, 'subscriptions' | 'timers' | 'requests'> {
  readonly screen: ProbeScreen;
  /** The controllers that each visit created. */
  readonly visits: WeakRef<object>[][];
  /** Those of them that the screen's constructor created, the screen included. */
  readonly own: WeakRef<object>[];
  readonly failure?: string;
}

/** Time for a closing animation, and for clean-ups that wait a tick. */
const AFTERMATH = 500;

const NO_COLLECTION = 'No garbage collection happened.';
const STRANGERS = 'One visit left controllers that may belong to another screen.';

// A screen is reachable from its views' listeners, and those go only when native code lets go of the views as well.
const DEVICE_HEAP: Heap = {
  anchor(sentinel) {
    const view = Ti.UI.createView();
    view.addEventListener('click', () => sentinel);
    return view;
  },
  allocate: () => [garbage(), Ti.createBuffer({ length: 2 ** 18 })],
};

let isRunning = false;

async function visitRepeatedly(
  screen: ProbeScreen,
  { cycles, dwell, onProgress }: Plan,
): Promise<Visited> {
  const started: Started = { controllers: [], timers: new Set(), requesters: [] };
  const visits: Visited['visits'] = [];
  const own: Visited['own'] = [];
  const create = ({ controller: name, args }: ProbeScreen): RawController => {
    const controller = alloy().createController(
      name,
      typeof args === 'function' ? args() : args && { ...args },
    );
    for (const ref of started.controllers) own.push(ref);
    return controller;
  };
  const listenersBefore = countSharedListeners();
  const stopWatching = watch(started);
  let failure;
  try {
    for (let cycle = 1; cycle <= cycles; cycle++) {
      onProgress(`Visiting ${screen.controller} (${cycle} of ${cycles})`);
      await visit(create(screen), screen.act, dwell);
      // The kit gives some controllers a transition's time before it disposes them.
      await pause(cycle < cycles ? AFTERMATH : AFTERMATH + TRANSITION_TIME);
      visits.push(started.controllers.splice(0));
    }
  } catch (error) {
    failure = String((error as Error | undefined)?.message ?? error);
    await pause(AFTERMATH);
  }
  stopWatching();
  return {
    screen,
    visits,
    own,
    failure,
    subscriptions:
      Math.max(countSharedListeners() - listenersBefore, 0) +
      countListening(aliveAmong(visits.flat())),
    timers: started.timers.size,
    requests: aliveAmong(started.requesters).filter((requester) => requester.hasPendingIO()).length,
  };
}

function resultOf(
  { screen, visits, own, failure, ...remains }: Visited,
  wasCollected: boolean,
): ProbeResult {
  const retained = visits.filter((controllers) => aliveAmong(controllers).length > 0).length;
  // A reply may have made rows on another screen meanwhile, and that would not happen again in each visit.
  const isDoubtful = retained === 1 && aliveAmong(own).length === 0;
  const doubt = !wasCollected ? NO_COLLECTION : isDoubtful ? STRANGERS : undefined;
  const reason = failure ?? doubt;
  return {
    controller: screen.controller,
    status:
      failure !== undefined ? 'error' : doubt ? 'inconclusive' : retained > 0 ? 'leaked' : 'clean',
    ...(reason !== undefined && { reason }),
    ...(screen.expectLeak && { expected: true }),
    retained,
    controllers: aliveAmong(visits.flat()).length,
    ...remains,
  };
}

/** A control that does not leak shows that the run proves nothing. */
const OF_A_CONTROL: Partial<Record<ProbeStatus, ProbeStatus>> = { clean: 'error', leaked: 'clean' };

function statusOf(results: ProbeResult[]): ProbeStatus {
  const statuses = results.map(
    ({ status, expected }) => (expected && OF_A_CONTROL[status]) || status,
  );
  return (
    (['leaked', 'error', 'inconclusive'] as const).find((status) => statuses.includes(status)) ??
    'clean'
  );
}

async function run(plan: Plan): Promise<ProbeReport> {
  const visited: Visited[] = [];
  for (const screen of plan.screens) visited.push(await visitRepeatedly(screen, plan));
  plan.onProgress('Waiting for a garbage collection');
  const wasCollected = await awaitCollection(DEVICE_HEAP, () =>
    visited.every(({ visits }) => aliveAmong(visits.flat()).length === 0),
  );
  const screens = visited.map((each) => resultOf(each, wasCollected));
  return {
    status: statusOf(screens),
    platform: isAndroid() ? 'android' : 'ios',
    cycles: plan.cycles,
    screens,
  };
}

/** Visits screens of the running Alloy app, reports which of them stay in memory, and logs the report. */
export async function probe(options: ProbeOptions): Promise<ProbeReport> {
  const plan = planOf(options);
  if (typeof WeakRef !== 'function')
    throw new Error('probe() needs WeakRef, which the JavaScript engine of this device lacks.');
  if (isRunning) throw new Error('A probe is already running. Wait for its result.');
  isRunning = true;
  try {
    const report = await run(plan);
    for (const line of linesOf(report)) Ti.API.info(line);
    return report;
  } finally {
    isRunning = false;
  }
}
