// The leak test for a device. It opens and closes each screen a few times (visit.ts), holding the
// controllers (started.ts) and views (views.ts) of each visit in WeakRefs. Then it waits for a
// garbage collection (collector.ts), and whatever is still there has leaked (verdict.ts).
import { alloy, isAndroid, type RawController } from '../alloy/alloy-runtime';
import { TRANSITION_TIME } from '../core';
import { awaitCollection, deviceGarbage, type Heap } from './collector';
import { linesOf } from './log-line';
import { type Plan, planOf } from './options';
import { aliveAmong, noteStarts, type Started } from './started';
import { countListening, countSharedListeners } from './subscriptions';
import { pause } from './timing';
import type { ProbeOptions, ProbeReport, ProbeScreen } from './types';
import { isRetained, overallStatus, resultOf, type Visit, type Visited } from './verdict';
import { VisitViews } from './views';
import { visit } from './visit';

/** Time for a closing animation, and for clean-ups that wait a tick. */
const AFTERMATH = 500;

// A screen is reachable from its views' listeners, and those go only when native code lets go of
// the views as well.
const DEVICE_HEAP: Heap = {
  anchor(sentinel) {
    const view = Ti.UI.createView();
    view.addEventListener('click', () => sentinel);
    return view;
  },
  allocate: deviceGarbage,
};

let isRunning = false;

export const isProbing = (): boolean => isRunning;

/** In how many visits each view was seen. */
type Sightings = WeakMap<object, number>;

/** Returns what the screen's constructor made. */
async function visitOnce(
  { controller: name, args, act }: ProbeScreen,
  dwell: number,
  started: Started,
  views: VisitViews,
): Promise<Visit['own']> {
  const noteViews = (): void => views.note(aliveAmong(started.controllers) as RawController[]);
  const freshArgs = typeof args === 'function' ? args() : args && { ...args };
  const controller = alloy().createController(name, freshArgs);
  noteViews();
  const own = [...started.controllers, ...views.fromMarkup];
  await visit(controller, { act, dwell, beforeClosing: noteViews });
  return own;
}

async function visitRepeatedly(
  screen: ProbeScreen,
  { cycles, dwell, onProgress }: Plan,
  sightings: Sightings,
): Promise<Visited> {
  const started: Started = { controllers: [], timers: new Set(), requesters: [] };
  const visits: Visit[] = [];
  const listenersBefore = countSharedListeners();
  const stopNoting = noteStarts(started);
  let failure;
  try {
    for (let cycle = 1; cycle <= cycles; cycle++) {
      onProgress(`Visiting ${screen.controller} (${cycle} of ${cycles})`);
      const views = new VisitViews(sightings);
      const own = await visitOnce(screen, dwell, started, views);
      // The kit gives some controllers a transition's time before it disposes them.
      await pause(cycle < cycles ? AFTERMATH : AFTERMATH + TRANSITION_TIME);
      visits.push({ controllers: started.controllers.splice(0), own, views });
    }
  } catch (error) {
    failure = String((error as Error | undefined)?.message ?? error);
    await pause(AFTERMATH);
  }
  stopNoting();

  const addedListeners = Math.max(countSharedListeners() - listenersBefore, 0);
  const controllers = aliveAmong(visits.flatMap((each) => each.controllers));
  const waiting = aliveAmong(started.requesters).filter((each) => each.hasPendingIO());
  return {
    screen,
    visits,
    failure,
    subscriptions: addedListeners + countListening(controllers),
    timers: started.timers.size,
    requests: waiting.length,
  };
}

async function run(plan: Plan): Promise<ProbeReport> {
  const sightings: Sightings = new WeakMap();
  const visited: Visited[] = [];
  for (const screen of plan.screens) visited.push(await visitRepeatedly(screen, plan, sightings));

  plan.onProgress('Waiting for a garbage collection');
  const isAllGone = (): boolean => !visited.some(({ visits }) => visits.some(isRetained));
  const wasCollected = await awaitCollection(DEVICE_HEAP, isAllGone);
  const screens = visited.map((each) => resultOf(each, wasCollected, plan.countViews));
  return {
    status: overallStatus(screens),
    platform: isAndroid() ? 'android' : 'ios',
    cycles: plan.cycles,
    screens,
  };
}

/** Visits screens of the running Alloy app, and reports and logs which of them stay in memory. */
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
