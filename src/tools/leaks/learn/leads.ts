// Notes, while a screen is explored, the steps after which the app wanted more of a reply.
import type { Session } from '../use/session';
import type { Step } from '../use/steps';
import { editsThatGrant } from './wishes';

/** A control may make its request only after others have been used, so a call gets a few ways. */
const MOST_WAYS_TO_A_CALL = 4;

export class Leads {
  /** Each starts on the screen. The arrival itself has no steps. */
  readonly ways: Step[][] = [];
  private readonly edits: Set<string>;
  private readonly waysToCalls = new Map<string, number>();

  constructor(tried: string[]) {
    this.edits = new Set(tried);
  }

  /** Drops what the app has wanted so far. */
  skip({ server, watch }: Session): void {
    server.unknown.clear();
    watch.replyWatch?.wishes.clear();
  }

  /** Returns whether the app has made a call that has no reply yet, or a new wish. */
  check(session: Session, steps: Step[]): boolean {
    const { server, watch } = session;
    const wishes = [...(watch.replyWatch?.wishes.values() ?? [])];
    const edits = editsThatGrant(wishes, server.replies, this.edits).filter(
      ({ apply }) => apply(server.replies) !== server.replies,
    );
    const calls = [...server.unknown].filter(
      (key) => (this.waysToCalls.get(key) ?? 0) < MOST_WAYS_TO_A_CALL,
    );
    for (const { key } of edits) this.edits.add(key);
    for (const key of calls) this.waysToCalls.set(key, (this.waysToCalls.get(key) ?? 0) + 1);
    this.skip(session);
    const isLead = edits.length + calls.length > 0;
    if (isLead) this.ways.push(steps);
    return isLead;
  }
}
