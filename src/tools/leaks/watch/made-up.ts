// The hooks of lenient scripts (trace/lenient.ts), which stand in for values that are missing.
// Each stand-in is new and is dropped at once, so it can hold no screen.
import { looksLike } from '../../app-index/guesses';
import { nativeOf } from '../../headless/proxy/native';
import { type Callback, isFunction, type Table } from '../../headless/types';
import type { Site } from '../trace/rewriter';

/** A loop that waits for a missing value to change would never end. */
const MOST_PER_STEP = 20000;

export class MadeUp {
  /** Until this is set, a missing value throws as usual. */
  isActive = false;
  /** The expressions that had no value. */
  readonly sites = new Set<Site>();
  /** Functions that the real value would have called as the screen ended. */
  private endings: Callback[] = [];
  private count = 0;

  readonly hooks = {
    present: (site: number, value: unknown): unknown =>
      value == null && this.makeUp(site) ? [] : value,

    /** `JSON.parse(null)` does not throw, and is how an app learns that nothing is stored. */
    json: (site: number, text: unknown): unknown =>
      (text === undefined || text === '') && this.makeUp(site) ? '[]' : text,

    callable: (site: number, value: unknown): unknown =>
      value == null && this.makeUp(site) ? this.functionFor(site) : value,

    withMethod: (site: number, value: unknown): unknown => {
      if (!this.isActive) return value;
      const { name } = this.allSites[site];
      // A method that Titanium lacks is lacking in the real app too.
      const isThere = value != null && (nativeOf(value) || (value as Table)[name] != null);
      return !isThere && this.makeUp(site) ? { [name]: this.functionFor(site) } : value;
    },
  };

  constructor(private readonly allSites: readonly Site[]) {}

  beginStep(): void {
    this.count = 0;
  }

  /** A screen may leave its clean-up to its opener, which must not count against it here. */
  takeEndings(): Callback[] {
    return this.endings.splice(0);
  }

  private makeUp(site: number): boolean {
    this.count++;
    if (!this.isActive || this.count > MOST_PER_STEP) return false;
    this.sites.add(this.allSites[site]);
    return true;
  }

  private functionFor(site: number): Callback {
    const { name, operands } = this.allSites[site];
    return (...args) => {
      const callbacks = args.filter(isFunction);
      const texts = args.filter((arg) => typeof arg === 'string');
      const words = [name, operands[0], ...texts, ...callbacks.map((each) => each.name)];
      if (looksLike('endingCallback', words.join())) this.endings.push(...callbacks);
    };
  }
}
