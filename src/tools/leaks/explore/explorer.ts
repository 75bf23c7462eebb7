// Explores one screen, in a worker: goes there, tries each control once, and notes what came of it.
//
// After a control has led elsewhere, the explorer goes back. If that fails, or the screen has
// closed, it launches the app again and takes the same way.
import { controllerOf } from '../../build/controllers';
import { frameIn } from '../../build/frames';
import { Leads } from '../learn/leads';
import { type Observations, troubleOf } from '../run/observations';
import { keyOfFrame } from '../trace/syntax';
import type { Control } from '../use/control';
import { dialogControls, screenControls } from '../use/controls';
import type { Stage } from '../use/launch-app';
import { Failure, type Mark, Session } from '../use/session';
import { CLOSE } from '../use/steps';
import { EventSources } from '../watch/event-sources';
import { Ambient } from './ambient';
import { type Candidate, Candidates } from './candidates';
import { MenuTrial } from './menus';
import { MoveRecorder } from './move-recorder';
import { emptyExploration, type Exploration, type Move, type Place } from './places';
import { frontInstance, sightOf } from './sight';

/** On one screen. A control that leads to a new screen is free, so a long menu is tried whole. */
const MOST_TRIES = 400;
const MOST_LAUNCHES = 40;
/** The controls around a page are tried from the window's own screen. Here a few will do. */
const MOST_BESIDE_A_PAGE = { inAll: 10, ofAGroup: 2 };

/** The controllers that were being made when an error was thrown. */
function constructorsIn(stack: string): string[] {
  const lines = stack.split('\n').filter((line) => /^\s+at new /.test(line));
  return lines
    .flatMap((line) => controllerOf(frameIn(line)?.file.slice(1) ?? '') ?? [])
    .slice(0, 1);
}

export class Explorer {
  private session!: Session;
  /** The screen as it was on arrival. There is none while the explorer is lost. */
  private arrival?: { mark: Mark; instance: number | undefined };
  private readonly result: Exploration = emptyExploration();
  private readonly candidates: Candidates;
  /** The subscribing lines that have run, and the screens that controls have led to. */
  private readonly linesRun = new Set<string>();
  private readonly destinations = new Set<string>();
  /** Where each control led before the form was filled in. */
  private readonly ledTo = new Map<string, string | undefined>();
  private readonly triedBeside: string[] = [];
  private readonly leads?: Leads;
  private readonly menus: MenuTrial;
  private readonly eventSources = new EventSources();
  private ambient?: Ambient;
  /** How many calls the way to the screen made, before its last leg. */
  private callsBefore = 0;
  private tries = 0;
  private launches = 0;

  constructor(
    private readonly stage: Stage,
    private readonly place: Place,
    private readonly observations: Observations,
  ) {
    this.candidates = new Candidates(place);
    this.menus = new MenuTrial(place.menuItems);
    this.leads = place.learning && new Leads(place.learning.tried);
  }

  async explore(): Promise<Exploration> {
    const { result } = this;
    try {
      await this.arrive();
      this.describeArrival();
      result.isPutOff = this.leads?.check(this.session, []);
      if (result.sight && !this.place.isQuiet && !result.isPutOff) await this.tryControls();
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      result.trouble = troubleOf(error.error, this.session);
      result.isAtStart = error.isAtStart;
      result.isPutOff = this.leads?.check(this.session, []);
    }
    result.leads = this.leads?.ways ?? [];
    this.endSession();
    return result;
  }

  private async arrive(): Promise<void> {
    this.endSession();
    this.launches++;
    const { start, learning } = this.place;
    const hasReplies = learning && Object.keys(start.replies ?? {}).length > 0;
    const stage = { ...this.stage, observer: { event: this.eventSources.watch } };
    const session = new Session(stage, start, hasReplies ? 'replies' : 'statements');
    this.session = session;
    await session.launch();
    for (const [index, leg] of this.place.legs.entries()) {
      session.leg = index;
      session.creations.length = 0;
      // What was thrown on the way has been noted by those who explored it.
      session.thrown.length = 0;
      if (index === this.place.legs.length - 1) this.ambient = new Ambient(session);
      this.leads?.skip(session);
      this.callsBefore = session.server.asked.length;
      await session.follow(leg);
    }
    session.leg = this.place.legs.length;
    this.arrival = { mark: session.mark(), instance: frontInstance(session) };
  }

  private endSession(): void {
    if (!this.session?.app) return;
    const asked = this.session.server.asked.slice(this.callsBefore);
    this.result.asked = [...new Set([...this.result.asked, ...asked])];
    this.observations.take(this.session);
    this.session.stop();
  }

  private describeArrival(): void {
    const { result, session, place } = this;
    const [startError] = session.startErrors;
    const sight = sightOf(session);
    const shown = sight ? [sight.screen, ...sight.companions] : [];
    result.startTrouble = startError && troubleOf(startError, session);
    result.hasThrown = session.thrown.length > 0;
    result.sight = !place.screen || shown.includes(place.screen) ? sight : undefined;
    this.noteCreations();
    for (const site of session.watch.runs.keys()) this.linesRun.add(keyOfFrame(site));
  }

  /** Returns whether any of the controllers was new. */
  private noteCreations(): boolean {
    const { created } = this.result;
    const { length } = created;
    const broken = this.session.thrown.flatMap(({ error }) => constructorsIn(error.stack));
    for (const { screen: name, hasWindow } of this.session.creations) {
      // One that threw while it was made has not been checked here.
      if (broken.includes(name)) continue;
      if (!created.some((each) => each.name === name)) created.push({ name, hasWindow });
    }
    return created.length > length;
  }

  private async tryControls(): Promise<void> {
    const { candidates } = this;
    candidates.add(this.controls(), []);
    for (let candidate = candidates.next(); candidate; candidate = candidates.next()) {
      const free = this.destinations.size;
      if (this.tries >= MOST_TRIES + free || this.launches >= MOST_LAUNCHES + free) {
        this.result.untried = candidates.size + 1;
        return;
      }
      if (this.isNeedless(candidate) || this.assume(candidate)) continue;
      this.tries++;
      try {
        if (await this.bringIntoSight(candidate)) await this.operate(candidate);
        else candidates.rate(candidate, false);
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        this.session.thrown.push({ error: error.error, step: candidate.step.label });
        this.arrival = undefined;
      }
    }
  }

  /** A window is closed by force, or a covered control is used, only if there is no other way out. */
  private isNeedless({ step, group, beside }: Candidate): boolean {
    const screen = this.result.sight?.screen as string;
    const hasExit = this.result.moves.some(({ closed }) => closed.includes(screen));
    if (step.key === CLOSE.key) return hasExit || this.result.sight?.host !== undefined;
    if (!beside) return false;
    const { triedBeside } = this;
    const isEnough =
      triedBeside.filter((each) => each === group).length >= MOST_BESIDE_A_PAGE.ofAGroup ||
      (hasExit && (beside === 'beneath' || triedBeside.length >= MOST_BESIDE_A_PAGE.inAll));
    if (!isEnough) triedBeside.push(group);
    return isEnough;
  }

  /** Returns whether the control is an item of a known menu, and so need not be tried. */
  private assume({ before, step }: Candidate): boolean {
    const move = this.menus.assume([...before, step], this.result.sight?.key);
    if (move) this.result.moves.push(move);
    return move !== undefined;
  }

  private controls(): Control[] {
    if (!this.session.app.running) return [];
    const all = [...dialogControls(this.session), ...screenControls(this.session)];
    return all.filter((control) => !this.ambient?.explains(control));
  }

  private isAtHome(): boolean {
    return this.arrival !== undefined && frontInstance(this.session) === this.arrival.instance;
  }

  private isInSight({ step }: Candidate): boolean {
    return this.isAtHome() && this.controls().some(({ key }) => key === step.key);
  }

  /** Tries the cheap ways first: a new launch is the last. */
  private async bringIntoSight(candidate: Candidate): Promise<boolean> {
    const { before, step, isWithForm } = candidate;
    if (this.arrival) {
      if (!isWithForm && this.isInSight(candidate)) return true;
      await this.session.returnTo(this.arrival.mark);
      if (step.tab)
        await this.session.perform({ kind: 'gesture', key: step.tab, label: 'select a tab' });
      if (this.isAtHome()) await this.session.follow(before);
      if (this.isInSight(candidate)) return true;
    }
    await this.arrive();
    await this.session.follow(before);
    return this.isInSight(candidate);
  }

  private async operate(candidate: Candidate): Promise<void> {
    const { session, candidates } = this;
    const recorder = new MoveRecorder(session, candidate, this.linesRun);
    this.leads?.skip(session);
    const { reads } = this.eventSources;
    await session.perform(candidate.step);
    if (this.eventSources.reads === reads) candidates.noteIndifference(candidate);
    const move = recorder.finish();
    this.menus.note(move, this.result.sight?.key);
    // What the next screen wants is noted when that one is explored.
    if (move.to) session.watch.replyWatch?.wishes.clear();
    this.leads?.check(session, move.steps);
    const isLost = frontInstance(session) === undefined;
    if (isLost) {
      this.arrival = undefined;
      return;
    }

    const hasNewControls = !move.to && candidates.add(this.controls(), move.steps, candidate);
    const isNewPlace = move.to !== undefined && !this.destinations.has(move.to.key);
    const hasNewParts = !move.to && this.noteCreations();
    const isNew = hasNewControls || hasNewParts || isNewPlace || move.isNovel;
    candidates.rate(candidate, isNew);
    if (move.to) this.destinations.add(move.to.key);

    if (!recorder.hasFailedToCreate && (isNew || !this.isRepeat(candidate, move)))
      this.result.moves.push(move);
    if (move.to) await this.comeBack();
  }

  /** A second try with the form filled in counts only if it did something else. */
  private isRepeat({ step, isWithForm }: Candidate, { to, sets }: Move): boolean {
    if (!isWithForm) this.ledTo.set(step.key, to?.key);
    return isWithForm && sets.length === 0 && this.ledTo.get(step.key) === to?.key;
  }

  private async comeBack(): Promise<void> {
    const { session, arrival } = this;
    if (arrival && session.isStillOpen(arrival.mark)) await session.returnTo(arrival.mark);
    else this.arrival = undefined;
  }
}
