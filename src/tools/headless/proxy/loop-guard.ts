/** What loops wait for: no more items, the end of a stream, being ready, and no bytes left. */
const ENDINGS = [null, -1, true, 0];

const ANSWERS_PER_ENDING = 5000;
const MOST_ANSWERS = 100000;

/**
 * A stand-in always gives the same answer, so `while (cursor.advance())` would never end. This
 * counts the answers of each member within one turn. Far beyond what a screen asks for, it tries
 * the values that end loops, and at last it throws.
 */
export class LoopGuard {
  private readonly counts = new Map<string, number>();

  constructor(private readonly makeError: (message: string) => Error) {}

  answer(name: string, usual: () => unknown): unknown {
    const count = (this.counts.get(name) ?? 0) + 1;
    this.counts.set(name, count);
    if (count > MOST_ANSWERS)
      throw this.makeError(`A loop waits for ${name}, which is only a stand-in here.`);
    if (count % ANSWERS_PER_ENDING !== 0) return usual();
    return ENDINGS[(count / ANSWERS_PER_ENDING - 1) % ENDINGS.length];
  }

  startTurn(): void {
    this.counts.clear();
  }
}
