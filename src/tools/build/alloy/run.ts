// Runs Alloy's compiler on a staged copy of a project. Alloy keeps its state in modules and ends
// the process on an error, so each run gets a process of its own. staged-compile.ts is loaded into
// it first, and leaves a record of what happened.
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { abridge, BuildError } from '../build-error';
import { storeDir } from '../cache/store';
import { load, requireFrom } from '../kit';
import { distinct, nameSome } from '../lists';
import type { Platform } from '../project';
import type { DeployType } from '../runtime';
import { NEWEST_SDK } from '../sdk-support';
import { readManifest } from '../shipped-packages';
import { readJson } from '../text-file';
import { explainFailure } from './failure';
import { warningAboutAlloy } from './generated-code';
import { writePreload } from './preload';
import { type CompileRecord, emptyRecord } from './record';
import type { StagedCompile } from './staged-compile';

export interface AlloyRun extends Omit<StagedCompile, 'recordFile' | 'alloyDir'> {
  /** The user's project. If it has an `alloy` package, that one compiles. */
  projectDir: string;
  platform: Platform;
  deployType: DeployType;
}

export interface AlloyResult {
  origins: CompileRecord['origins'];
  warnings: string[];
}

const MOST_LISTED = 3;

const TARGETS = {
  ios: { development: 'simulator', test: 'device', production: 'dist-appstore' },
  android: { development: 'emulator', test: 'device', production: 'dist-playstore' },
};

function alloyCommand(projectDir: string): string {
  try {
    return requireFrom(projectDir).resolve('alloy/bin/alloy');
  } catch {
    return load.resolve('alloy/bin/alloy');
  }
}

/** What the Titanium CLI would pass to Alloy. */
function configOf({ platform, deployType }: AlloyRun): string {
  return [
    `platform=${platform}`,
    'version=0',
    'simtype=none',
    `devicefamily=${platform === 'ios' ? 'universal' : 'none'}`,
    `deploytype=${deployType}`,
    `target=${TARGETS[platform][deployType]}`,
  ].join(',');
}

function warningAboutAge({ outdated }: CompileRecord): string | undefined {
  const places = distinct(outdated);
  if (places.length === 0) return undefined;
  const list = nameSome(places, MOST_LISTED);
  return `Today's Alloy refuses ${list}. The app was compiled as an older Alloy would.`;
}

function warningAboutWidgets({ missingWidgets }: CompileRecord): string | undefined {
  if (missingWidgets.length === 0) return undefined;
  const list = distinct(missingWidgets).join(', ');
  return `Stand-ins took the place of widgets that the project lacks: ${list}.`;
}

/** Such as 'app/alloy.jmk:2: "purgetss" was skipped, because it is not installed.' */
function skippedTools({ missingTools }: CompileRecord, run: AlloyRun): string[] {
  const file = path.posix.join(run.appName, 'alloy.jmk');
  const stageDir = path.dirname(run.appDir);
  return distinct(missingTools, ({ tool }) => tool).map(({ tool, line }) => {
    const place = line > 0 ? `${file}:${line}` : file;
    const name = abridge(tool.replaceAll(stageDir, '.'));
    return `${place}: "${name}" was skipped, because it is not installed.`;
  });
}

export async function runAlloy(run: AlloyRun): Promise<AlloyResult> {
  const stageDir = path.dirname(run.appDir);
  const workDir = path.join(stageDir, 'build', 'anneal');
  const recordFile = path.join(workDir, 'record.json');
  const alloy = alloyCommand(run.projectDir);
  const alloyDir = path.join(alloy, '..', '..');
  const options: StagedCompile = { ...run, recordFile, alloyDir };
  const preload = writePreload(path.join(workDir, 'preload.cjs'), 'prepareStagedCompile', options);
  const nodeArgs = ['--no-warnings', '--require', preload];
  const alloyArgs = ['compile', run.appDir, '--config', configOf(run), '--noBanner', '-l', '0'];
  const env = {
    // How the Titanium CLI tells Alloy the SDK's version, which matters when tiapp.xml names none.
    sdk: `${NEWEST_SDK}.GA`,
    ...process.env,
    // In full, since the compiler has another working folder.
    ANNEAL_CACHE: storeDir() ?? 'off',
  };
  try {
    const ending = promisify(execFile)(process.execPath, [...nodeArgs, alloy, ...alloyArgs], {
      cwd: stageDir,
      env,
      maxBuffer: Infinity,
    });
    // Or a task of alloy.jmk that asks a question would wait for ever.
    ending.child.stdin?.end();
    await ending;
  } catch (error) {
    const { stderr = '', code, signal } = error as Record<string, string | undefined>;
    const record = fs.existsSync(recordFile) ? readJson<CompileRecord>(recordFile) : emptyRecord();
    const silentEnd = `Alloy's compiler ended with ${signal ?? `status ${code}`}.`;
    const failure = explainFailure(stderr, record, run) || silentEnd;
    throw new BuildError([failure, ...skippedTools(record, run)].join('\n'));
  }
  const record = readJson<CompileRecord>(recordFile);
  const { version } = readManifest(alloyDir);
  const warnings = [
    warningAboutWidgets(record),
    warningAboutAlloy(version),
    warningAboutAge(record),
    ...skippedTools(record, run).map(
      (skipped) => `${skipped} The app was compiled from its files as they are.`,
    ),
  ];
  return { origins: record.origins, warnings: warnings.filter((each) => each !== undefined) };
}
