import type { Native } from '../../headless/proxy/native';

/** Something that a user can do now. It holds views, so it must not be kept across a wait. */
export interface Control {
  /** Names the same control in any launch. */
  key: string;
  /** The rows of one list share a group, so that a long list is only sampled. */
  group: string;
  /** For a view: the controller or the list that it is in. */
  owner?: string;
  /** For a tap: it is the same for all taps that come to the same listeners from the same row. */
  hearers?: string;
  /** A 'choice' is a dialog's button, and a 'form' fills in the empty fields. */
  role?: 'choice' | 'tab' | 'row' | 'form';
  /** It is a tap or a typed text, and so may send a form. */
  maySubmit?: boolean;
  /** The key of the tab that it is in. */
  tab?: string;
  /** For an event of the whole app: how many listeners it has. */
  listeners?: number;
  /**
   * No user does this: the finder plays the part of a module, or of the app's own code. How often
   * it happens in real use is not known, so it is not repeated on a screen that stays open.
   */
  isStaged?: boolean;
  /** While a page is in front: the control is not on that page, and may lie beneath it. */
  beside?: 'outside' | 'beneath';
  describe(): string;
  use(): void;
}

export function listensTo({ listeners }: Native, ...types: string[]): boolean {
  return types.some((type) => listeners.of(type).length > 0);
}

const LONGEST_TEXT = 30;

export function quote(text: string): string {
  const line = text.replace(/\s+/g, ' ').trim();
  return `'${line.length > LONGEST_TEXT ? `${line.slice(0, LONGEST_TEXT)}…` : line}'`;
}
