// The flags that `anneal leaks` and `anneal fix` share, and the settings that they make.
import { type Command, InvalidArgumentError } from 'commander';
import type { Platform } from '../build/project';
import { CONFIG_FILES, DEFAULTS } from '../leaks/config';
import { CYCLES_RULE } from '../leaks/config-rules';
import { Progress } from '../leaks/output/progress';
import { type Settings, settingsFor } from '../leaks/settings';

export interface FinderFlags {
  platform?: Platform[];
  cycles?: number;
  only?: string[];
  config?: string;
  explore?: boolean;
  learn?: boolean;
  saveRoutes?: string;
  json?: boolean;
  workers?: number;
}

const SIGNALS = { SIGINT: 130, SIGTERM: 143 };

function parseList(text: string, earlier: string[] = []): string[] {
  const items = text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);
  if (items.length === 0) throw new InvalidArgumentError('It is empty.');
  return [...earlier, ...items];
}

function parsePlatforms(text: string, earlier: Platform[] = []): Platform[] {
  const names = parseList(text.toLowerCase()).flatMap((name) =>
    name === 'both' ? ['ios', 'android'] : name,
  );
  if (names.some((name) => name !== 'ios' && name !== 'android')) {
    throw new InvalidArgumentError('It must be ios, android or both.');
  }
  return [...earlier, ...(names as Platform[])];
}

function parseCycles(text: string): number {
  const [wanted, accepts] = CYCLES_RULE;
  if (!accepts(Number(text))) throw new InvalidArgumentError(`It must be ${wanted}.`);
  return Number(text);
}

function parseWorkers(text: string): number {
  if (!/^[1-9]\d*$/.test(text))
    throw new InvalidArgumentError('It must be a whole number, at least 1.');
  return Number(text);
}

export function addFinderOptions(command: Command): Command {
  return command
    .option(
      '-p, --platform <name>',
      'ios, android or both (default: the targets in tiapp.xml)',
      parsePlatforms,
    )
    .option(
      '-n, --cycles <count>',
      `visits to each screen (default: ${DEFAULTS.cycles})`,
      parseCycles,
    )
    .option(
      '--only <controllers>',
      'check just these, separated by commas; * matches anything',
      parseList,
    )
    .option(
      '--config <file>',
      `arguments, scenarios, stubs and expected leaks (default: ${CONFIG_FILES[0]} in the project)`,
    )
    .option(
      '--workers <count>',
      'processes that run the app (default: one for each core)',
      parseWorkers,
    )
    .option(
      '--save-routes <file>',
      'write the replies that were learnt, as routes to correct by hand',
    )
    .option('--no-learn', 'learn no replies: a request that has no route fails')
    .option('--no-explore', 'only open and close each screen, and tap nothing');
}

/** After Ctrl-C it gives nothing, once the workers have ended and the compiled files are gone. */
export async function withSettings<Result>(
  project: string,
  flags: FinderFlags,
  action: (settings: Settings) => Promise<Result>,
): Promise<Result | undefined> {
  const { platform: platforms, cycles, only, config: configFile, explore, learn, workers } = flags;
  const progress = new Progress(process.stderr, !flags.json);
  const interruption = new AbortController();
  const { signal } = interruption;
  const interrupt = (name: keyof typeof SIGNALS): void => interruption.abort(SIGNALS[name]);
  for (const name in SIGNALS) process.once(name, interrupt);
  try {
    const options = {
      platforms,
      cycles,
      only,
      configFile,
      explore,
      learn,
      routesFile: flags.saveRoutes,
      workers,
      onProgress: progress.show,
      signal,
    };
    return await action(settingsFor(project, options));
  } catch (error) {
    if (!signal.aborted) throw error;
    process.exitCode = signal.reason as number;
    return undefined;
  } finally {
    for (const name in SIGNALS) process.off(name, interrupt);
    progress.clear();
  }
}
