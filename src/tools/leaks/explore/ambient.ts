// What already listened and ran before a screen opened. If index listens for `resumed`, pausing
// the app is tried on index, and need not be tried again on every other screen.
import { appControls, WAIT_KEY } from '../use/app-controls';
import type { Control } from '../use/control';
import { moduleEvents } from '../use/module-events';
import type { Session } from '../use/session';

export class Ambient {
  private readonly listeners: Map<string, number | undefined>;
  private readonly timers: number;

  constructor(private readonly session: Session) {
    const controls = session.app.running
      ? [...moduleEvents(session), ...appControls(session.app.device)]
      : [];
    this.listeners = new Map(controls.map(({ key, listeners }) => [key, listeners]));
    this.timers = this.countTimerLines();
  }

  /** Whether a control is on offer only because of what was there before. */
  explains({ key, listeners }: Control): boolean {
    if (key === WAIT_KEY) return this.countTimerLines() === this.timers;
    return listeners !== undefined && listeners === this.listeners.get(key);
  }

  /** How many different lines have started a timer. */
  private countTimerLines(): number {
    return [...this.session.watch.runs.keys()].filter(({ subscribes }) => !subscribes).length;
  }
}
