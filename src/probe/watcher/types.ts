export interface WatchOptions {
  /** Called when a screen is found to leak, and again if it turns out to have another cause. */
  onLeak?(leak: WatchedLeak): void;
  /** Controllers that the app keeps on purpose. `*` matches anything. */
  ignore?: readonly string[];
  /** With false, nothing is shown on the screen. */
  notice?: boolean;
  /** Milliseconds that a closed screen gets for its timers and requests. 10,000 by default. */
  grace?: number;
}

/** A line that started something which is still live, and so probably holds the screen. */
export interface LeakLine {
  /** Relative to the project. */
  file: string;
  line: number;
  kind: 'listener' | 'timeout' | 'interval' | 'animation' | 'request';
  /** For people to read, such as "Ti.App 'resumed' listener". */
  holder: string;
}

export interface WatchedLeak {
  /** The screen's name, as for `Alloy.createController`. */
  controller: string;
  /** How many closed copies of the screen still have a controller or a view in memory. */
  copies: number;
  lines: LeakLine[];
}

export interface Watcher {
  /** What the last check found, with one entry for each screen. */
  leaks(): WatchedLeak[];
  /** Checks the closed screens as soon as their grace time is over, also if the app is busy. */
  check(): Promise<WatchedLeak[]>;
  stop(): void;
}
