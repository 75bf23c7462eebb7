// Compares an app before and after one control is operated.
import type { Visit } from '../../headless/ui/display';
import type { Site } from '../trace/rewriter';
import { keyOfFrame } from '../trace/syntax';
import { isBackDoubtful } from '../use/app-controls';
import { frontPathOf } from '../use/front';
import { frontPageIn, type Page, pagesIn } from '../use/pages';
import type { Session } from '../use/session';
import { BACK } from '../use/steps';
import type { Candidate } from './candidates';
import type { Move } from './places';
import { frontInstance, sharedState, sightOf } from './sight';

/** How far up the stack the call that created a screen is looked for. */
const CREATOR_DEPTH = 3;

function pagesShown({ app, names }: Session): Page[] {
  return app.device.display.visits.flatMap(({ window }) => pagesIn(window, names));
}

/** It holds views, which is harmless here: no verdict is taken while exploring. */
export class MoveRecorder {
  private readonly windows: Map<Visit, string[]>;
  private readonly pages: Page[];
  private readonly instance: number | undefined;
  private readonly state: Set<string>;
  private readonly runs: Map<Site, number>;
  private readonly undone: number;
  private readonly errorCount: number;
  private readonly isDoubtful: boolean;

  /** `linesRun` has the subscribing lines that have run before, and gets the new ones. */
  constructor(
    private readonly session: Session,
    private readonly candidate: Candidate,
    private readonly linesRun: Set<string>,
  ) {
    const { device } = session.app;
    this.windows = new Map(
      device.display.visits.map((visit) => [visit, session.names.allOf(visit.window)]),
    );
    this.pages = pagesShown(session);
    this.undone = session.watch.undone;
    this.instance = frontInstance(session);
    this.state = sharedState(session);
    this.runs = new Map(session.watch.runs);
    this.errorCount = session.thrown.length;
    this.isDoubtful =
      candidate.beside === 'beneath' ||
      candidate.isStaged === true ||
      (candidate.step.key === BACK.key && isBackDoubtful(device));
    session.creations.length = 0;
  }

  get hasThrown(): boolean {
    return this.session.thrown.length > this.errorCount;
  }

  /** It may have left a screen half built, which is not this screen's fault. */
  get hasFailedToCreate(): boolean {
    const { session } = this;
    return (
      this.hasThrown && session.creations.length > 0 && frontInstance(session) === this.instance
    );
  }

  finish(): Move {
    const { session, candidate } = this;
    const { display } = session.app.device;
    const { visits } = display;
    const front = frontPathOf(display).at(-1);
    const hasMoved = front !== undefined && frontInstance(session) !== this.instance;
    const closed = [...this.windows].flatMap(([visit, names]) =>
      visits.includes(visit) ? [] : names,
    );
    const pages = pagesShown(session);
    const gone = this.pages.filter(({ root }) => !pages.some((page) => page.root === root));
    closed.push(...gone.map(({ creation }) => creation.screen));
    const creators = hasMoved ? session.names.of(front).frames.slice(0, CREATOR_DEPTH) : [];
    const born = session.creations.filter(({ hasWindow }) => hasWindow).map(({ screen }) => screen);
    const to = hasMoved ? sightOf(session) : undefined;
    const page = frontPageIn(front, session.names);
    const isNewPage = page !== undefined && !this.pages.some(({ root }) => root === page.root);
    const isNewWindow = to?.since === session.leg && !this.windows.has(front?.visit as Visit);
    const opens = to !== undefined && (page ? isNewPage : isNewWindow);

    const ran = [...session.watch.runs].filter(([site, count]) => count !== this.runs.get(site));
    const lines = ran.map(([site]) => keyOfFrame(site));
    const isNovel = lines.some((line) => !this.linesRun.has(line));
    for (const line of lines) this.linesRun.add(line);

    return {
      steps: [...candidate.before, candidate.step],
      group: candidate.group,
      owner: candidate.owner,
      to,
      opens,
      closed: [...new Set(closed)],
      born: [...new Set(opens ? [...born, to.screen, ...to.companions] : born)],
      creators,
      isBeside: candidate.beside !== undefined,
      isDoubtful: this.isDoubtful,
      isStaged: candidate.isStaged === true,
      undoes: session.watch.undone > this.undone && candidate.before.length === 0,
      subscribes: lines.length > 0,
      isNovel,
      sets: [...sharedState(session)].filter((name) => !this.state.has(name)),
    };
  }
}
