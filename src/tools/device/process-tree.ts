// `titanium build` starts Gradle, Xcode and a log reader, and on Windows it is itself the child of
// a batch file. Ending just the process that we started would leave those running.
import { type ChildProcess, spawnSync, type SpawnOptions } from 'node:child_process';
import type crossSpawn from 'cross-spawn';
import { load } from '../build/kit';

/** On POSIX the command leads a new process group, which its descendants join. */
export function startTree(command: string, args: string[], options: SpawnOptions): ChildProcess {
  // Node cannot start a batch file safely by itself.
  const spawn = load('cross-spawn') as typeof crossSpawn;
  return spawn(command, args, { ...options, detached: process.platform !== 'win32' });
}

/** Windows has no gentle way, and ignores `signal`. */
export function endTree(child: ChildProcess, signal: NodeJS.Signals): void {
  if (child.pid === undefined) return;
  if (process.platform === 'win32') {
    // The id of a process that has ended may already be another's.
    const isRunning = child.exitCode === null && child.signalCode === null;
    if (isRunning) spawnSync('taskkill', ['/pid', String(child.pid), '/T', '/F']);
    return;
  }
  try {
    process.kill(-child.pid, signal);
  } catch {
    // The whole group has ended already.
  }
}
