// Learns, in a worker, the replies for the ways on which exploring met a request or a wish.
import type { Replies } from '../server/replies';
import { Sources } from '../trace/sources';
import { keyOfFrame } from '../trace/syntax';
import type { Stage } from '../use/launch-app';
import { Failure, Session } from '../use/session';
import type { Start, Step } from '../use/steps';
import { Search, type Trial } from './search';
import { editsThatGrant } from './wishes';

export interface Knowledge {
  replies: Replies;
  /** The edits that did not help. */
  tried: string[];
}

export interface Lesson extends Knowledge {
  start: Start;
  /** Each leads from the launch to a step whose code wants a reply. */
  ways: Step[][];
}

export interface Learnt extends Knowledge {
  /** Each has only the calls whose replies differ from the usual ones. */
  alternatives: Replies[];
}

/** What a lesson may cost, in steps of the app. A launch takes about as long as `LAUNCH` steps. */
const BUDGET = 2000;
const LAUNCH = 8;
/** So many further pages in so many milliseconds are taken to have no end. */
const PAGING = { pages: 4, wait: 5000 };

/** What a trial's score gets for each of these. A statement that ran gives 1. */
const POINTS = {
  /** A field that the app found in a reply. */
  hit: 0.5,
  subscription: 3,
  newWindow: 10,
  dialog: -3,
  error: -6,
  /** A request that is sent again without end, or a step whose control is gone. */
  ruin: -1000,
};

interface Run extends Omit<Trial, 'score'> {
  /** The score, without that of the statements. */
  points: number;
  /** What had run before the last step. */
  before: ReadonlySet<number>;
  hasAsked: boolean;
}

/** A reply that always names a next page would be asked for again for ever, however slowly. */
async function pagesWithoutEnd(session: Session): Promise<boolean> {
  const before = session.server.mostVariants;
  await session.pause(PAGING.wait);
  return session.server.mostVariants - before >= PAGING.pages;
}

export class Learner {
  private cost = 0;

  constructor(
    private readonly stage: Stage,
    private readonly lesson: Lesson,
    private readonly onWay: (index: number) => void,
  ) {}

  async learn(): Promise<Learnt> {
    const tried = new Set(this.lesson.tried);
    const alternatives: Replies[] = [];
    let { replies } = this.lesson;
    for (const [index, way] of this.lesson.ways.entries()) {
      if (this.cost >= BUDGET) break;
      this.onWay(index);
      const first = await this.run(way, replies, false);
      const edits = editsThatGrant(first.wishes, replies, tried);
      if (edits.every(({ apply }) => apply(first.replies) === first.replies)) {
        replies = first.replies;
        continue;
      }
      const failing = await this.codeForFailure(way, replies);
      const attempt = async (each: Replies): Promise<Trial> =>
        this.scored(await this.run(way, each, false), failing);
      const search = new Search(replies, tried, attempt);
      const found = await search.from(this.scored(first, failing), () => this.cost < BUDGET);
      const differing = (other: Replies): Replies =>
        Object.fromEntries(
          Object.entries(other).filter(([key, reply]) => reply !== found.best[key]),
        );
      alternatives.push(...found.alternatives.map(differing));
      replies = found.best;
    }
    return { replies, tried: [...tried], alternatives };
  }

  /** What the last step runs without a connection. A reply is no better for running that. */
  private async codeForFailure(way: Step[], replies: Replies): Promise<Set<number>> {
    const { statements, before, hasAsked } = await this.run(way, replies, true);
    return new Set(hasAsked ? [...statements].filter((each) => !before.has(each)) : []);
  }

  private scored(run: Run, failing: Set<number>): Trial {
    // A library runs much of its code for any reply, so only the app's own counts.
    const { sites } = Sources.of(this.stage.compiled, {
      detail: 'replies',
      isLenient: this.lesson.start.isLenient,
    });
    const ran = [...run.statements].filter(
      (each) => !failing.has(each) && !sites[each].isInLibrary,
    );
    return { ...run, score: run.points + ran.length };
  }

  private async run(way: Step[], replies: Replies, endsOffline: boolean): Promise<Run> {
    this.cost += LAUNCH + (this.lesson.start.errands?.flat().length ?? 0) + way.length;
    const session = new Session(this.stage, { ...this.lesson.start, replies }, 'replies');
    const { server, watch } = session;
    let before = new Set<number>();
    let asked = 0;
    let points = 0;
    let isRuined = false;
    server.isLearning = true;
    server.isOffline = endsOffline && way.length === 0;
    try {
      await session.launch();
      await session.follow(way.slice(0, -1));
      const { visits, dialogs } = session.app.device.display;
      // What the earlier steps want has been learnt on their own ways.
      if (way.length > 0) watch.replyWatch!.wishes.clear();
      const shown = new Set(way.length > 0 ? visits : []);
      if (way.length > 0) [before, asked] = [new Set(watch.statements), server.asked.length];
      const variants = way.length > 0 ? server.mostVariants : 0;
      server.isOffline = endsOffline;
      if (!(await session.follow(way.slice(-1)))) points += POINTS.ruin;
      if (visits.some((visit) => !shown.has(visit))) points += POINTS.newWindow;
      points += dialogs.length * POINTS.dialog;
      isRuined = server.mostVariants > variants + 1 && (await pagesWithoutEnd(session));
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      points += POINTS.error;
    } finally {
      session.stop();
    }
    const { hits, wishes } = watch.replyWatch!;
    points +=
      hits.size * POINTS.hit +
      watch.runs.size * POINTS.subscription +
      server.floods.size * POINTS.ruin;
    points += (session.startErrors.length + session.thrown.length) * POINTS.error;
    return {
      replies: server.replies,
      points: isRuined ? points + POINTS.ruin : points,
      isRuined,
      before,
      hasAsked: server.asked.length > asked,
      statements: watch.statements,
      subscriptions: new Set([...watch.runs.keys()].map(keyOfFrame)),
      wishes: [...wishes.values()],
    };
  }
}
