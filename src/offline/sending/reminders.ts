// The occasions for trying again: a timer with growing pauses, the app's return to the front, and
// the network's return. All three exist only while something waits.
const FIRST_PAUSE = 1000;
const LONGEST_PAUSE = 300000;
/** A pause is up to this much longer, so that phones do not all return to a server at once. */
const SPREAD = 0.25;

export class Reminders {
  /** Whether the server has asked for the running pause, which no event may then cut short. */
  isServerBusy = false;
  private pause = FIRST_PAUSE;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private isListening = false;

  constructor(private readonly tryAgain: () => void) {}

  listen(): void {
    if (this.isListening) return;
    this.isListening = true;
    Ti.App.addEventListener('resumed', this.onReturn);
    Ti.Network.addEventListener('change', this.onNetworkChange);
  }

  /** Starts the next pause, unless one is running. `retryAfter` is what the server asked for. */
  startPause(retryAfter?: number): void {
    if (retryAfter !== undefined) this.endPause();
    if (this.timer !== undefined) return;
    this.isServerBusy = retryAfter !== undefined;
    const pause = this.pause * (1 + Math.random() * SPREAD);
    const onTime = (): void => {
      this.timer = undefined;
      this.isServerBusy = false;
      this.pause = Math.min(this.pause * 2, LONGEST_PAUSE);
      this.tryAgain();
    };
    this.timer = setTimeout(onTime, Math.round(Math.max(pause, retryAfter ?? 0)));
  }

  endPause(): void {
    if (this.timer !== undefined) clearTimeout(this.timer);
    this.timer = undefined;
    this.isServerBusy = false;
  }

  /** The next pause is the shortest again. */
  shortenPauses(): void {
    this.pause = FIRST_PAUSE;
  }

  stop(): void {
    this.endPause();
    this.shortenPauses();
    // On iOS, removing a listener that is not there silences the app's own.
    if (!this.isListening) return;
    this.isListening = false;
    Ti.App.removeEventListener('resumed', this.onReturn);
    Ti.Network.removeEventListener('change', this.onNetworkChange);
  }

  private readonly onReturn = (): void => {
    if (this.isServerBusy) return;
    this.endPause();
    this.shortenPauses();
    this.tryAgain();
  };

  private readonly onNetworkChange = (event: { online?: boolean }): void => {
    if (event.online !== false) this.onReturn();
  };
}
