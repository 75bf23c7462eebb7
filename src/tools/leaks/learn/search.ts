// Looks for the replies that take the app furthest on one way, as a coverage-guided fuzzer does.
//
// Each trial runs the app with some replies, and gives the statements that ran and what the app
// wished for. Granting a wish makes the next trial. A trial is kept if it got further or ran new
// code, and the best one that is kept is always taken further first.
//
// One edit is often not enough: a new field holds a text at first, and the app throws because it
// wants a list there. So a trial that is no better still gets a few follow-ups for its new wishes.
import type { Replies } from '../server/replies';
import { type Edit, editsThatGrant, keyOfWish, type Wish } from './wishes';

export interface Trial {
  /** With a first reply for each call that was new. */
  replies: Replies;
  /** How far the app got. */
  score: number;
  /** What ran, each as a number. */
  statements: ReadonlySet<number>;
  /** The lines among those that subscribe or start a timer. */
  subscriptions: ReadonlySet<string>;
  wishes: Wish[];
  /** No server would answer so, as with pages that never end. Nothing of the trial is used. */
  isRuined?: boolean;
}

export interface Found {
  best: Replies;
  /** Other replies, each of which made a subscribing line run that the best ones do not. */
  alternatives: Replies[];
}

/** An edit, after the `depth` edits that it follows up. */
interface Attempt extends Edit {
  depth: number;
}

interface Kept extends Trial {
  attempts: Attempt[];
  isAside: boolean;
}

/** The search ends after this many trials in succession that found nothing better. */
const PATIENCE = 24;
const MOST_FOLLOW_UPS = 2;
const DEEPEST_FOLLOW_UP = 4;

export class Search {
  private kept: Kept[] = [];
  private readonly statements = new Set<number>();

  /** `tried` has the edits that did not help, on any way, and gets more. */
  constructor(
    private readonly settled: Replies,
    private readonly tried: Set<string>,
    private readonly run: (replies: Replies) => Promise<Trial>,
  ) {}

  async from(first: Trial, hasBudget: () => boolean): Promise<Found> {
    let best = this.keep(first, false);
    for (let fruitless = 0; fruitless < PATIENCE && hasBudget();) {
      const parent = this.kept.find(({ attempts }) => attempts.length > 0);
      const attempt = parent?.attempts.shift();
      if (!parent || !attempt) break;
      const replies = attempt.apply(parent.replies);
      if (this.tried.has(attempt.key) || replies === parent.replies) continue;

      const trial = await this.run(replies);
      if (trial.isRuined && !parent.isRuined) {
        this.tried.add(attempt.key);
        fruitless++;
        continue;
      }
      const isAside = parent.isAside || attempt.isAside === true;
      const isHarmless = trial.score === parent.score && attempt.isSure === true;
      const isBetter = !isAside && (trial.score > parent.score || isHarmless);
      if (isBetter) {
        // What the parent still wishes for, the better trial does too.
        parent.attempts = [];
        const kept = this.keep(trial, false);
        const hasGained = trial.score > best.score;
        if (hasGained || parent === best) best = kept;
        fruitless = hasGained ? 0 : fruitless + 1;
      } else {
        this.tried.add(attempt.key);
        parent.attempts.unshift(...this.followUpsOf(attempt, trial, parent));
        if (this.isNovel(trial)) this.keep(trial, isAside);
        fruitless++;
      }
    }
    // Exploring would otherwise come back for these.
    for (const { key } of this.editsFor(best.wishes)) this.tried.add(key);
    return { best: best.replies, alternatives: this.alternativesTo(best) };
  }

  /** The app's last wish is the likeliest to be what stopped it. */
  private editsFor(wishes: Wish[]): Edit[] {
    return editsThatGrant([...wishes].reverse(), this.settled, this.tried);
  }

  private followUpsOf(attempt: Attempt, trial: Trial, parent: Trial): Attempt[] {
    if (attempt.depth === DEEPEST_FOLLOW_UP || attempt.isAside) return [];
    const known = new Set(parent.wishes.map(keyOfWish));
    return this.editsFor(trial.wishes.filter((wish) => !known.has(keyOfWish(wish))))
      .filter(({ apply, isAside }) => !isAside && apply(trial.replies) !== trial.replies)
      .slice(0, MOST_FOLLOW_UPS)
      .map(({ key, apply }) => ({
        key,
        apply: () => apply(trial.replies),
        depth: attempt.depth + 1,
      }));
  }

  private isNovel({ statements }: Trial): boolean {
    return [...statements].some((each) => !this.statements.has(each));
  }

  private keep(trial: Trial, isAside: boolean): Kept {
    for (const each of trial.statements) this.statements.add(each);
    const edits = this.editsFor(trial.wishes);
    // The code for a failure is run with all that it reads, but its own branches are left.
    const chosen = isAside ? edits.filter(({ isSure }) => isSure).slice(0, 1) : edits;
    const kept = { ...trial, isAside, attempts: chosen.map((edit) => ({ ...edit, depth: 0 })) };
    // Of equals, the newest comes first.
    this.kept = [kept, ...this.kept].sort(
      (a, b) => Number(a.isAside) - Number(b.isAside) || b.score - a.score,
    );
    return kept;
  }

  private alternativesTo(best: Trial): Replies[] {
    const covered = new Set(best.subscriptions);
    return this.kept.flatMap(({ subscriptions, replies }) => {
      const { size } = covered;
      for (const line of subscriptions) covered.add(line);
      return covered.size > size ? [replies] : [];
    });
  }
}
