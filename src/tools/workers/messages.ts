// What the command and a worker process tell each other, each message as a line of JSON.
// A worker reads a job and then tasks from standard input, and answers on MESSAGE_FD.
import fs from 'node:fs';
import type { Frame } from '../build/frames';

export const MESSAGE_FD = 3;

/** Why a worker ended in the middle of a task. */
export interface Ending {
  message: string;
  /** Where the app was, innermost first. */
  frames: Frame[];
}

/** A `position` is whatever the worker says of where it is in its task. */
export type Message =
  /** Sent now and then, in case the process ends without a word. */
  | { type: 'position'; position: unknown }
  | { type: 'stuck'; position: unknown; ending: Ending }
  /** A worker that `isSpent` is replaced by a new one. */
  | { type: 'done'; result: unknown; isSpent: boolean };

/** Synchronous, so that nothing is lost when the app hangs right afterwards. */
export function send(message: Message): void {
  fs.writeFileSync(MESSAGE_FD, `${JSON.stringify(message)}\n`);
}
