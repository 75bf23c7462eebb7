// Reads off a trip the facts by which excuses.ts decides whose fault each cause is.
//
// A trip runs other screens' code too: the opener's, and that of whatever lies on the way. What
// those made is theirs. And a screen that stays open may keep its latest dialog without blame.
import { controllerOf, nameOfInstance } from '../../build/controllers';
import type { Frame } from '../../build/frames';
import { distinct } from '../../build/lists';
import { placeOf } from '../../build/positions';
import { nativeOf, proxiesOf } from '../../headless/proxy/native';
import { Dialog } from '../../headless/ui/dialog';
import { NavigationWindow, Tab } from '../../headless/ui/navigation';
import { descendantsOf } from '../../headless/ui/view';
import type { Window } from '../../headless/ui/window';
import type { Member } from '../census';
import type { Diagnosis } from '../diagnosis/diagnose';
import { type Findings, type Leak, NO_FINDINGS, type UsedReply } from '../report';
import { callWithKey, shortKeyOf } from '../server/calls';
import type { Step } from '../use/steps';
import type { FirstRun } from '../watch/watch';
import { type CauseFacts, rulingOn } from './excuses';
import type { Journey } from './journey';
import { emptyVerdict, type Verdict } from './protocol';

/** Up to this many actions are listed if it is not known which of them made the link. */
const FEW_ACTIONS = 3;
const MOST_REPLIES = 2;
const NO_CONNECTION = { error: 'There is no connection.' };

function findingsOf(diagnoses: Diagnosis[], objectsAfterVisit: number[]): Findings {
  if (diagnoses.length === 0) return NO_FINDINGS;
  const members = [...new Set(diagnoses.flatMap((diagnosis) => diagnosis.members))];
  const controllers = members.filter(({ kind }) => kind === 'controller').length;
  const leaks = diagnoses.map(({ leak }) => leak);
  const retained = Math.max(
    new Set(members.map(({ visit }) => visit)).size,
    ...leaks.map(({ visits }) => visits),
  );
  return { retained, controllers, views: members.length - controllers, objectsAfterVisit, leaks };
}

/** The link is from a NavigationWindow or a Tab that is not on the screen. */
function isUnopenedStack({ leak, holder }: Diagnosis): boolean {
  const native = leak.kind === 'call' ? nativeOf(holder?.deref()) : undefined;
  const container = native instanceof Tab ? native.parent : native;
  return (
    (native instanceof Tab || native instanceof NavigationWindow) &&
    !(container as Window | undefined)?.visit
  );
}

export class Attribution {
  constructor(private readonly journey: Journey) {}

  verdictOn(diagnoses: Diagnosis[], objectsAfterVisit: number[]): Verdict {
    const { trip, hasClosed } = this.journey;
    const own: Diagnosis[] = [];
    const verdict = emptyVerdict();
    for (const diagnosis of diagnoses) {
      diagnosis.leak.steps = this.stepsTo(diagnosis);
      const { leak } = diagnosis;
      const replies = this.repliesBefore(diagnosis);
      if (replies.length > 0) leak.replies = replies;
      const ruling = rulingOn(this.factsOf(diagnosis));
      if ('excuse' in ruling) verdict.excused.push({ rule: ruling.excuse, leak });
      else if (ruling.owner === trip.screen) own.push(diagnosis);
      else verdict.others.push({ screen: ruling.owner, leak });
    }
    if (trip.kind === 'permanent' && !hasClosed)
      return { ...verdict, holders: own.map(({ leak }) => asHolder(leak)) };
    const isUnowned = (diagnosis: Diagnosis): boolean =>
      !this.keepsScreen(diagnosis) && !this.makerOf(diagnosis);
    verdict.unowned = own.filter(isUnowned).map(({ leak }) => placeOf(leak));
    return { ...verdict, findings: findingsOf(own, objectsAfterVisit) };
  }

  private factsOf(diagnosis: Diagnosis): CauseFacts {
    const { trip, first, isReopened, created, session } = this.journey;
    const { leak, members } = diagnosis;
    const inScreen = this.makerOf(diagnosis);
    const maker = inScreen === trip.screen ? undefined : inScreen;
    const isMaker = ({ kind, ref }: Member): boolean =>
      kind === 'controller' && nameOfInstance(ref.deref() as object) === maker;
    const hasCreatedMaker = maker !== undefined && created.has(maker);
    // An app may empty the maker's controller as it closes, so that only its views are kept.
    const keepsOnlyOthers = members.every(({ stack = [] }) => this.screenIn(stack) !== trip.screen);
    return {
      screen: trip.screen,
      trip: trip.kind,
      isWholesale: trip.isWholesale,
      isReopened,
      isClosedForItsOwner: this.journey.isClosedForItsOwner,
      isPage: session.names.pages.has(trip.screen),
      grows: leak.growth === 'grows',
      keepsScreen: this.keepsScreen(diagnosis),
      keepsPart: members.some((member) => this.isScreens(member)),
      isFromFirstVisit: members.every(({ visit }) => visit === first),
      isOnDisplay: this.isOnDisplay(diagnosis),
      isInUnopenedStack: trip.start.isLenient && isUnopenedStack(diagnosis),
      isMadeUpFlood:
        leak.kind === 'request' &&
        session.server.floods.size > 0 &&
        session.watch.madeUp.sites.size > 0,
      isDirect: trip.start.isLenient && trip.kind === 'round',
      isOnBackStack: trip.backStacks?.includes(placeOf(leak)),
      maker,
      hasCreatedMaker,
      keepsMaker: members.some(isMaker) || (hasCreatedMaker && keepsOnlyOthers),
      phase: this.firstRunOf(diagnosis)?.phase,
    };
  }

  private keepsScreen({ members }: Diagnosis): boolean {
    return members.some(({ ref }) => this.journey.roots.has(ref.deref() as object));
  }

  private isOnDisplay({ members }: Diagnosis): boolean {
    const { visits } = this.journey.session.app.device.display;
    const views = new Set(visits.flatMap(({ window }) => proxiesOf(descendantsOf(window))));
    const kept = members.filter(({ kind }) => kind === 'view');
    // A page may have a few views that it shows only at times.
    return kept.filter(({ ref }) => views.has(ref.deref() as object)).length * 2 > kept.length;
  }

  private isScreens({ ref, stack = [] }: Member): boolean {
    const { shown, trip, created } = this.journey;
    if (shown.has(ref.deref() as object)) return true;
    // A helper that keeps its latest alert holds nothing of the screen.
    if (nativeOf(ref.deref()) instanceof Dialog) return false;
    // An older list may draw rows because this screen changed their data.
    const makers = stack.flatMap(({ file }) => controllerOf(file) ?? []);
    const inner = makers.slice(0, makers.indexOf(trip.screen) + 1);
    return inner.length > 0 && inner.every((name) => created.has(name));
  }

  private makerOf({ frames, members }: Diagnosis): string | undefined {
    return this.screenIn(frames) ?? this.screenIn(members[0]?.stack ?? []);
  }

  /** The innermost screen on a stack. Rows, widgets and what a markup requires are passed over. */
  private screenIn(frames: Frame[]): string | undefined {
    const { session, trip, required } = this.journey;
    const names = frames.flatMap(({ file }) => controllerOf(file) ?? []);
    const isScreen = (name: string): boolean =>
      session.names.screens.has(name) && !required.has(name);
    return names.find((name) => name === trip.screen || isScreen(name));
  }

  private firstRunOf({ frames }: Diagnosis): FirstRun | undefined {
    return frames.map((frame) => this.journey.session.watch.firstRunOf(frame)).find(Boolean);
  }

  /** The learnt replies that came in the same step as the link, and before it. */
  private repliesBefore(diagnosis: Diagnosis): UsedReply[] {
    const { server } = this.journey.session;
    const calls = distinct(this.firstRunOf(diagnosis)?.calls ?? []).slice(-MOST_REPLIES);
    return calls.flatMap((call) => {
      const key = server.keyFor(callWithKey(call));
      if (key === undefined) return [];
      const reply = server.isOffline ? NO_CONNECTION : server.plainReplyTo(key);
      return { request: shortKeyOf(key, Object.keys(server.replies)), reply };
    });
  }

  /** From the launch on: the way to the screen, the action that made the link, and the way out. */
  private stepsTo(diagnosis: Diagnosis): string[] {
    const { kind, approach, enter, actions, exit, isOffline } = this.journey.trip;
    const phase = this.firstRunOf(diagnosis)?.phase;
    let done: Step[] = [];
    if (typeof phase === 'number') done = actions[phase] ?? [];
    else if (phase !== 'enter' && actions.length <= FEW_ACTIONS) done = actions.flat();
    const visit = kind === 'loop' ? [done, enter] : [enter, done, exit];
    const labelsOf = (steps: Step[]): string[] => steps.map(({ label }) => label);
    const labels = [
      ...labelsOf(approach),
      ...(isOffline ? ['lose the connection'] : []),
      ...labelsOf(visit.flat()),
    ];
    const isForced = exit.length === 0 && (kind === 'round' || kind === 'reopened');
    return isForced ? [...labels, 'close the window'] : labels;
  }
}

function asHolder(leak: Leak): Leak {
  return { ...leak, fix: `None is needed while the app keeps this screen. Otherwise: ${leak.fix}` };
}
