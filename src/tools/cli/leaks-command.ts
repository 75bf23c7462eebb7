import { type Command, Option } from 'commander';
import { withBaseline } from '../baseline/accept';
import { annotationsOf } from '../baseline/annotations';
import type { Entry } from '../baseline/entries';
import { BASELINE_FILE, readBaseline, writeBaseline } from '../baseline/file';
import { hasVerdicts, type Run } from '../baseline/run';
import { causeCount, updated } from '../baseline/update';
import { BuildError } from '../build/build-error';
import { isDirectory, writeFile } from '../build/files';
import type { Platform } from '../build/project';
import type { DeviceRun } from '../device';
import { checkOnDevice } from '../device/check';
import { countRepairable } from '../fix';
import { causesIn } from '../fix/causes';
import { screenConfig } from '../leaks/config';
import { findLeaks, findScreens } from '../leaks/find-leaks';
import { formatHtml } from '../leaks/output/html';
import { count } from '../leaks/output/summary';
import { formatText } from '../leaks/output/text';
import { exitStatus, type Report } from '../leaks/report';
import { isSelected, type Settings } from '../leaks/settings';
import { addFinderOptions, type FinderFlags, withSettings } from './finder-options';

interface Flags extends FinderFlags {
  all?: boolean;
  json?: boolean;
  html?: string | true;
  device?: Platform;
  /** False with --no-baseline. */
  baseline?: boolean;
  updateBaseline?: boolean;
}

const DEFAULT_PAGE = 'leaks.html';

function offerRepairs({ project }: Settings, report: Report): void {
  const total = causesIn(report).size;
  if (total === 0) return;
  const repairable = countRepairable(project, report);
  console.log(`anneal fix can try ${repairable} of ${count(total, 'cause')}.`);
}

function runOf(settings: Settings, report: Report): Run {
  return {
    report,
    isSelected: (screen) => isSelected(settings, screen),
    expectedOf: (screen) => screenConfig(settings.config, screen)?.expectLeak,
  };
}

/** Gives the entries that the file has afterwards. */
function updateBaseline(
  { project }: Settings,
  entries: Entry[] | undefined,
  run: Run,
): Entry[] | undefined {
  if (!hasVerdicts(run.report)) {
    console.error(`No screen was checked, so ${BASELINE_FILE} was not written.`);
    return entries;
  }
  const today = updated(entries ?? [], run);
  writeBaseline(project.dir, today);
  console.error(`Wrote ${BASELINE_FILE}, with ${count(causeCount(today), 'cause')}.`);
  return today;
}

async function checkHeadless(project: string, flags: Flags): Promise<void> {
  const page = flags.html === true ? DEFAULT_PAGE : flags.html;
  if (page && isDirectory(page))
    throw new BuildError(`--html needs the name of a file, and ${page} is a folder.`);
  const found = await withSettings(project, flags, async (settings) => ({
    settings,
    // Before the run, so that a damaged file costs no time.
    known: flags.baseline === false ? undefined : readBaseline(settings.project.dir),
    run: runOf(settings, await findLeaks(settings)),
  }));
  if (!found) return;
  const { settings, known, run } = found;
  const entries = flags.updateBaseline ? updateBaseline(settings, known, run) : known;
  const report = entries ? withBaseline(entries, run) : run.report;
  const hasColours = process.stdout.isTTY && process.stdout.hasColors();
  console.log(
    flags.json ? JSON.stringify(report, null, 2) : formatText(report, hasColours, flags.all),
  );
  // The repairs are for accepted causes too.
  if (!flags.json) offerRepairs(settings, run.report);
  // GitHub reads both streams, and with --json standard output has the report alone.
  const annotate = flags.json ? console.error : console.log;
  for (const line of annotationsOf(report, settings.project.dir, process.env)) annotate(line);
  process.exitCode = exitStatus(report);
  if (!page) return;
  writeFile(page, formatHtml(report));
  console.error(`Wrote ${page}`);
}

/**
 * Only plain data reaches a device: no function runs there, and so no leak that a scenario
 * provokes.
 */
async function screensFor(platform: Platform, settings: Settings): Promise<DeviceRun['screens']> {
  return (await findScreens(platform, settings)).map((controller) => {
    const {
      args,
      expectLeak,
      scenario,
      open = settings.config.open,
    } = screenConfig(settings.config, controller) ?? {};
    return { controller, args, expectLeak: Boolean(expectLeak) && !scenario && !open };
  });
}

async function checkDevice(
  project: string,
  platform: Platform,
  flags: Flags,
  buildArgs: string[],
): Promise<void> {
  const screens = await withSettings(project, flags, (settings) => screensFor(platform, settings));
  if (!screens) return;
  const { cycles, json, only } = flags;
  const check = { screens, cycles, json, only, buildArgs };
  process.exitCode = await checkOnDevice(project, platform, check);
}

function leaks(
  first: string | undefined,
  others: string[],
  flags: Flags,
  command: Command,
): Promise<void> {
  // Commander does not say which operands came after `--`.
  const buildArgs = process.argv.includes('--')
    ? process.argv.slice(process.argv.indexOf('--') + 1)
    : [];
  const operands = first === undefined ? [] : [first, ...others];
  const [project = '.', extra] = flags.device
    ? operands.slice(0, operands.length - buildArgs.length)
    : operands;
  if (extra !== undefined)
    command.error(
      `error: unexpected argument '${extra}'. Quote a path that has spaces, and separate names with commas.`,
    );
  return flags.device
    ? checkDevice(project, flags.device, flags, buildArgs)
    : checkHeadless(project, flags);
}

export function registerLeaksCommand(program: Command): void {
  const command = program
    .command('leaks')
    .summary('find the screens that leak, and the lines that make them')
    .description(
      'Compiles an app, uses it on a headless Titanium as a person would, and reports what survives garbage collection.\n' +
        'The app need not use the kit, and none of its files is changed.',
    )
    .argument('[project]', 'the folder with tiapp.xml (default: this one)')
    .argument('[build-options...]', 'with --device: what follows -- goes to titanium build');
  addFinderOptions(command)
    .option('--all', 'list the clean screens too, and cut no list short')
    .option('--json', 'print the report as JSON, and nothing else')
    .option('--html [file]', `also write the report as one web page (default: ${DEFAULT_PAGE})`)
    .addOption(
      new Option(
        '--update-baseline',
        `accept today's causes, by writing them to ${BASELINE_FILE}`,
      ).conflicts('baseline'),
    )
    .option('--no-baseline', `report the causes in ${BASELINE_FILE} like any other`)
    .addOption(
      new Option(
        '--device <platform>',
        'build the app with the Titanium SDK, and run the probe in it',
      )
        .choices(['ios', 'android'])
        .conflicts(['html', 'platform', 'updateBaseline']),
    )
    .addHelpText(
      'after',
      `
Exit status:
  0  every screen is clean, or leaks as the config file expects or the baseline accepts
  1  a screen leaks, or one that is expected to does not
  2  something could not be checked

Examples:
  anneal leaks
  anneal leaks ../my-app --platform both --html report.html
  anneal leaks --only 'settings/*,detail' --cycles 20
  anneal leaks --update-baseline
  anneal leaks --device ios -- --target device`,
    )
    .action(leaks);
}
