import type { WriteStream } from 'node:tty';

/** Milliseconds between two lines in a log. A short run prints none. */
const LOG_INTERVAL = 10000;

/** Says what each platform is at: on one line of a terminal, or now and then in a log. */
export class Progress {
  private readonly activities = new Map<string, string>();
  private readonly startedAt = performance.now();
  private readonly timer?: NodeJS.Timeout;

  constructor(
    private readonly stream: WriteStream,
    mayLog: boolean,
  ) {
    if (mayLog && !this.isTerminal)
      this.timer = setInterval(() => this.log(), LOG_INTERVAL).unref();
  }

  readonly show = (platform: string, activity: string): void => {
    this.activities.set(platform, `${platform}: ${activity}`);
    this.write(this.summary);
  };

  clear(): void {
    clearInterval(this.timer);
    this.write('');
  }

  private get isTerminal(): boolean {
    return this.stream.isTTY && process.env.TERM !== 'dumb';
  }

  private get summary(): string {
    return [...this.activities.values()].join('  |  ');
  }

  private log(): void {
    const seconds = Math.round((performance.now() - this.startedAt) / 1000);
    this.stream.write(`[${seconds} s] ${this.summary}\n`);
  }

  private write(text: string): void {
    const { stream } = this;
    if (!this.isTerminal) return;
    stream.cursorTo(0);
    stream.write(text.slice(0, (stream.columns || 80) - 1));
    stream.clearLine(1);
  }
}
