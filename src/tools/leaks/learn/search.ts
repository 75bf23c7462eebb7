// Looks for the replies that take the app furthest on one way, as a coverage-guided fuzzer does.
//
// Each trial runs the app with some replies, and gives the statements that ran and what the app
// wished for. Granting a wish makes the next trial. A trial is kept if it ran new code or made a
// new wish, and the best one that is kept is always taken further first.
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
}

export interface Found {
  best: Replies;
  /** Other replies, each of which made a subscribing line run that the best ones do not. */
  alternatives: Replies[];
}

interface Kept extends Trial {
  edits: Edit[];
  isAside: boolean;
}

/** The search ends after this many trials in succession that found nothing better. */
const PATIENCE = 24;

export class Search {
  private kept: Kept[] = [];
  private readonly statements = new Set<number>();
  private readonly wishes = new Set<string>();

  /** `tried` has the edits that did not help, on any way, and gets more. */
  constructor(
    private readonly settled: Replies,
    private readonly tried: Set<string>,
    private readonly attempt: (replies: Replies) => Promise<Trial>,
  ) {}

  async from(first: Trial, hasBudget: () => boolean): Promise<Found> {
    let best = this.keep(first, false);
    for (let fruitless = 0; fruitless < PATIENCE && hasBudget();) {
      const parent = this.kept.find(({ edits }) => edits.length > 0);
      const edit = parent?.edits.shift();
      if (!parent || !edit) break;
      const replies = edit.apply(parent.replies);
      if (this.tried.has(edit.key) || replies === parent.replies) continue;

      const trial = await this.attempt(replies);
      const isAside = parent.isAside || edit.isAside === true;
      const isBetter =
        !isAside && (trial.score > parent.score || (trial.score === parent.score && edit.isSure));
      // What the parent still wishes for, the better trial does too.
      if (isBetter) parent.edits = [];
      else this.tried.add(edit.key);
      const kept = isBetter || this.isNovel(trial) ? this.keep(trial, isAside) : undefined;
      const isBest =
        kept && !isAside && (trial.score > best.score || (isBetter && parent === best));
      if (isBest) best = kept;
      fruitless = isBest ? 0 : fruitless + 1;
    }
    // Exploring would otherwise come back for these.
    for (const { key } of editsThatGrant(best.wishes, this.settled, this.tried))
      this.tried.add(key);
    return { best: best.replies, alternatives: this.alternativesTo(best) };
  }

  private isNovel({ statements, wishes }: Trial): boolean {
    return (
      [...statements].some((each) => !this.statements.has(each)) ||
      wishes.some((wish) => !this.wishes.has(keyOfWish(wish)))
    );
  }

  private keep(trial: Trial, isAside: boolean): Kept {
    for (const each of trial.statements) this.statements.add(each);
    for (const wish of trial.wishes) this.wishes.add(keyOfWish(wish));
    const edits = editsThatGrant(trial.wishes, this.settled, this.tried);
    // The code for a failure is run with all that it reads, but its own branches are left.
    const kept = {
      ...trial,
      isAside,
      edits: isAside ? edits.filter(({ isSure }) => isSure).slice(0, 1) : edits,
    };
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
