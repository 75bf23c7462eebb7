// Decides which of the causes that a trip brought out count against its screen.
//
// A trip runs other screens' code too: the opener's, and that of whatever lies on the way. What
// those made is theirs. And a screen that stays open may keep its latest dialog without blame.
import { controllerOf } from '../../build/controllers';
import type { Frame } from '../../build/frames';
import { placeOf } from '../../build/positions';
import { nativeOf, proxiesOf } from '../../headless/proxy/native';
import { Dialog } from '../../headless/ui/dialog';
import { descendantsOf } from '../../headless/ui/view';
import type { Member } from '../census';
import type { Diagnosis } from '../diagnosis/diagnose';
import { type Findings, type Leak, NO_FINDINGS } from '../report';
import type { Step } from '../use/steps';
import type { Phase } from '../watch/watch';
import type { Journey } from './journey';
import { emptyVerdict, type Verdict } from './protocol';

/** Up to this many actions are listed if it is not known which of them made the link. */
const FEW_ACTIONS = 3;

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

export class Attribution {
  constructor(private readonly journey: Journey) {}

  verdictOn(diagnoses: Diagnosis[], objectsAfterVisit: number[]): Verdict {
    const { trip, hasClosed } = this.journey;
    const own: Diagnosis[] = [];
    const verdict = emptyVerdict();
    for (const diagnosis of diagnoses) {
      diagnosis.leak.steps = this.stepsTo(diagnosis);
      const owner = this.ownerOf(diagnosis);
      if (owner === trip.screen) own.push(diagnosis);
      else if (owner) verdict.others.push({ screen: owner, leak: diagnosis.leak });
    }
    if (trip.kind === 'permanent' && !hasClosed)
      return { ...verdict, holders: own.map(({ leak }) => asHolder(leak)) };
    const isUnowned = (diagnosis: Diagnosis): boolean =>
      !this.keepsScreen(diagnosis) && !this.makerOf(diagnosis);
    verdict.unowned = own.filter(isUnowned).map(({ leak }) => placeOf(leak));
    return { ...verdict, findings: findingsOf(own, objectsAfterVisit) };
  }

  /** Nothing, if it is no leak, or if another screen's own trips will tell. */
  private ownerOf(diagnosis: Diagnosis): string | undefined {
    const { trip, first, isReopened, born } = this.journey;
    const { leak, members } = diagnosis;
    const grows = leak.growth === 'grows';
    const keepsScreen = this.keepsScreen(diagnosis);
    if ((trip.kind === 'stay' || isReopened) && !grows) return undefined;
    if (trip.kind === 'stay' && this.isWayBack(diagnosis)) return undefined;
    // A view or widget that the app makes on first use and then shares is not the screen's.
    if (!grows && !keepsScreen && members.every(({ visit }) => visit === first)) return undefined;
    if (trip.isWholesale) return trip.screen;
    // A page or a side panel that was put into another window is still in use there.
    if (!grows && trip.kind !== 'permanent' && this.isOnDisplay(diagnosis)) return undefined;
    if (keepsScreen) return trip.screen;
    if (!grows) return members.some((member) => this.isScreens(member)) ? trip.screen : undefined;

    const maker = this.makerOf(diagnosis) ?? trip.screen;
    if (maker === trip.screen) return maker;
    if (born.has(maker)) return undefined;
    // What the opener does to open the screen is part of a visit.
    return this.phaseOf(diagnosis) === 'enter' ? trip.screen : maker;
  }

  private keepsScreen({ members }: Diagnosis): boolean {
    return members.some(({ ref }) => this.journey.roots.has(ref.deref() as object));
  }

  /** An app with one window keeps the pages that Back leads to in a list, and pops them off it. */
  private isWayBack({ leak, frames: [frame] }: Diagnosis): boolean {
    if (leak.kind !== 'call' || !frame) return false;
    const list = /([\w$]+)\.push\(/.exec(leak.code)?.[1];
    const { bundle } = this.journey.session.app.device;
    return list !== undefined && bundle.text(`/${frame.file}`).includes(`${list}.pop(`);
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

  private phaseOf({ frames }: Diagnosis): Phase | undefined {
    return this.journey.session.watch.phaseOf(frames[0]);
  }

  /** From the launch on: the way to the screen, the action that made the link, and the way out. */
  private stepsTo(diagnosis: Diagnosis): string[] {
    const { kind, approach, enter, actions, exit } = this.journey.trip;
    const phase = this.phaseOf(diagnosis);
    let done: Step[] = [];
    if (typeof phase === 'number') done = actions[phase] ?? [];
    else if (phase !== 'enter' && actions.length <= FEW_ACTIONS) done = actions.flat();
    const steps = kind === 'loop' ? [approach, done, enter] : [approach, enter, done, exit];
    const labels = steps.flat().map(({ label }) => label);
    const isForced = exit.length === 0 && (kind === 'round' || kind === 'reopened');
    return isForced ? [...labels, 'close the window'] : labels;
  }
}

function asHolder(leak: Leak): Leak {
  return { ...leak, fix: `None is needed while the app keeps this screen. Otherwise: ${leak.fix}` };
}
