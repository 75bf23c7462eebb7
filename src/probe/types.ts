export interface ProbeScreen {
  /** As for `Alloy.createController`. */
  controller: string;
  /** The controller's arguments, or a function that makes them for each visit. */
  args?: object | (() => object);
  /** Does what a user would do while the screen is open. The probe waits for a promise. */
  act?(controller: Record<string, unknown>): unknown;
  /** Marks a control: a screen that has to leak for the run to pass. */
  expectLeak?: boolean;
}

export interface ProbeOptions {
  screens: readonly (string | ProbeScreen)[];
  /** Visits to each screen. 3 by default. */
  cycles?: number;
  /** Milliseconds that each visit lasts. 300 by default. */
  dwell?: number;
  /** Gives every result a `views` count. */
  countViews?: boolean;
  /** Gets a sentence for the screen at each step. */
  onProgress?(text: string): void;
}

export type ProbeStatus = 'clean' | 'leaked' | 'inconclusive' | 'error';

export interface ProbeResult {
  controller: string;
  status: ProbeStatus;
  /** Why it is inconclusive, or what went wrong. */
  reason?: string;
  /** The screen is a control. */
  expected?: boolean;
  /** How many visits left a controller or a view in memory. */
  retained: number;
  /** The controllers still in memory, children and widgets included. */
  controllers: number;
  /** The views still in memory. Without `countViews`, it is there only if no controller is. */
  views?: number;
  /** These three began during the visits and outlived them. They do not decide the status. */
  subscriptions: number;
  timers: number;
  requests: number;
}

export interface ProbeReport {
  /** 'clean' when every screen is clean and every control leaks. */
  status: ProbeStatus;
  platform: 'ios' | 'android';
  cycles: number;
  screens: ProbeResult[];
}
