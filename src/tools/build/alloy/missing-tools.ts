// A task of alloy.jmk often runs a generator, such as PurgeTSS, whose output is committed. Where
// the generator is not installed, the app can be checked all the same: the command is made to look
// as if it had succeeded. Node's own module is changed, so that scripts which a task loads get the
// same. Only alloy.jmk starts processes inside the compiler.
import childProcess, { type SpawnSyncReturns } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { findUp } from '../files';
import { pathVariableOf } from '../search-path';

type Call = (...args: unknown[]) => unknown;

/** How a command ended, from the error of `execSync` or the result of `spawnSync`. */
type Ending = Partial<SpawnSyncReturns<string | Buffer>> & { code?: string };

/** A POSIX shell's status for a command that it cannot find. */
const NOT_FOUND = 127;
/** What cmd.exe says of such a command. */
const NOT_RECOGNIZED = 'is not recognized as an internal';
/** What Node says when `require` or `import` fails. It captures the id. */
const NO_MODULE = /Cannot find (?:module|package) '(.+?)'/;
const NPX = /^npx(?:\.cmd)?\s+(?:-\S+\s+)*(@?[^\s@]+)/;

/** The package that a message of Node's says is missing, if it says so. */
function missingPackageIn(message: string): string | undefined {
  const id = NO_MODULE.exec(message)?.[1];
  const name = id?.split(/node_modules[\\/]/).at(-1);
  // Any other path is a file of the project's own, and a mistake.
  return name === undefined || name.startsWith('.') || path.isAbsolute(name) ? undefined : name;
}

function wasNotFound({ code, error, status, stderr }: Ending): boolean {
  const cause = code ?? (error as Ending | undefined)?.code;
  if (cause === 'ENOENT' || status === NOT_FOUND) return true;
  const complaint = status === 0 ? '' : String(stderr);
  return complaint.includes(NOT_RECOGNIZED) || missingPackageIn(complaint) !== undefined;
}

/** npx would download a tool that is not installed, and a check should not. */
function needsDownload(command: string): boolean {
  const tool = NPX.exec(command)?.[1];
  if (tool === undefined) return false;
  const folders = (process.env[pathVariableOf(process.env)] ?? '').split(path.delimiter);
  if (folders.some((folder) => fs.existsSync(path.join(folder, tool)))) return false;
  return ![tool, `.bin/${tool}`].some((name) => findUp(process.cwd(), `node_modules/${name}`));
}

function commandLine([command, args]: unknown[]): string {
  return [command, ...(Array.isArray(args) ? args : [])].join(' ');
}

/** No output, as text if the caller asked for an encoding. */
function noOutput(args: unknown[]): string | Buffer {
  const { encoding = 'buffer' } = Object(args.at(-1)) as { encoding?: string };
  return encoding === 'buffer' ? Buffer.alloc(0) : '';
}

function success(args: unknown[]): Ending {
  const [stdout, stderr] = [noOutput(args), noOutput(args)];
  return { pid: 0, status: 0, signal: null, stdout, stderr, output: [null, stdout, stderr] };
}

/** `standIn` gives the result of a command that is skipped. */
function skipping(
  real: Call,
  standIn: (args: unknown[]) => unknown,
  onMissing: (command: string) => void,
): Call {
  return (...args) => {
    const command = commandLine(args);
    if (!needsDownload(command)) {
      try {
        const result = real(...args);
        if (!wasNotFound(Object(result) as Ending)) return result;
      } catch (error) {
        if (!wasNotFound(Object(error) as Ending)) throw error;
      }
    }
    onMissing(command);
    return standIn(args);
  };
}

/** A command that runs in the background and is not found never reports its end. */
function silenceMissingProcesses(onMissing: (command: string) => void): void {
  const { prototype } = childProcess.ChildProcess;
  const emit = prototype.emit as Call;
  const silenced = new WeakSet<object>();
  prototype.emit = function (this: childProcess.ChildProcess, event: string, ...args: unknown[]) {
    const ending = event === 'exit' ? { status: args[0] } : event === 'error' && args[0];
    if (ending && wasNotFound(ending as Ending)) {
      silenced.add(this);
      onMissing(this.spawnargs.join(' ').replace(/^\S+ -c /, ''));
    }
    return silenced.has(this) || Boolean(emit.call(this, event, ...args));
  };
}

/** From now on, `onMissing` hears of a command that is not installed, and its caller does not. */
export function skipMissingCommands(onMissing: (command: string) => void): void {
  const { execSync, execFileSync, spawnSync } = childProcess as unknown as Record<string, Call>;
  Object.assign(childProcess, {
    execSync: skipping(execSync, noOutput, onMissing),
    execFileSync: skipping(execFileSync, noOutput, onMissing),
    spawnSync: skipping(spawnSync, success, onMissing),
  });
  silenceMissingProcesses(onMissing);
}

/** The package that a `require` did not find, if that is what was thrown. */
export function missingPackageOf(thrown: unknown): string | undefined {
  const { code, message } = Object(thrown) as NodeJS.ErrnoException;
  return code === 'MODULE_NOT_FOUND' ? missingPackageIn(message) : undefined;
}
