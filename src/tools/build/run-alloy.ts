import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify, stripVTControlCharacters } from 'node:util';
import { type CompileRecord, writePreload } from './alloy-overlay';
import { type AppLocation, AppSources } from './app-sources';
import { BuildError } from './build-error';
import { load, requireFrom } from './kit';
import type { Platform } from './project';
import type { DeployType } from './runtime';
import { readJson } from './text-file';

const NEWEST_SDK = '13.4.1.GA';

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

/** Alloy's messages about markup, styles and config.json give a line but often no file. */
function culprit(output: string, pending: string[], sources: AppSources): string {
  const view = pending.find((file) => file.endsWith('.xml'));
  if (view && /^Error parsing code in/.test(output)) return `${sources.nameOf(view)}: `;
  const file = /^Error with </.test(output) ? view : pending.at(-1);
  if (!file || /\.[jt]s$/.test(file)) return '';
  const line =
    /^> *(\d+) \|/m.exec(output)?.[1] ??
    /\bline:? +(\d+)/i.exec(output)?.[1] ??
    /alloy\.jmk:(\d+)/.exec(output)?.[1];
  return line ? `${sources.nameOf(file)}:${line}: ` : '';
}

function explain(
  stderr: string,
  { origins, pending }: CompileRecord,
  location: AppLocation,
): string {
  const output = Object.entries(origins)
    .reduce(
      (text, [built, [source]]) => text.replaceAll(built, () => source),
      stripVTControlCharacters(stderr),
    )
    .replace(/^(?:\[WARN\]|Node\.js v|\s+at (?!.*alloy\.jmk)).*\n?/gm, '')
    .replace(/^\[ERROR\] ?/gm, '')
    .replaceAll(location.appDir + path.sep, location.appName && `${location.appName}/`)
    .trim();
  return culprit(output, pending, new AppSources(location)) + output;
}

/** Runs Alloy's compiler, the project's own if it has one, on a staged copy of the project. Returns each script's origins. */
export async function runAlloy(
  projectDir: string,
  location: AppLocation,
  platform: Platform,
  deployType: DeployType,
): Promise<CompileRecord['origins']> {
  const stageDir = path.dirname(location.appDir);
  const recordFile = path.join(stageDir, 'build', 'anneal', 'record.json');
  const preload = writePreload(path.join(path.dirname(recordFile), 'preload.cjs'), {
    ...location,
    recordFile,
  });
  const family = platform === 'ios' ? 'universal' : 'none';
  const target = TARGETS[platform][deployType];
  const config = `platform=${platform},version=0,simtype=none,devicefamily=${family},deploytype=${deployType},target=${target}`;
  const command = [
    alloyCommand(projectDir),
    'compile',
    location.appDir,
    '--config',
    config,
    '--noBanner',
    '--logLevel',
    '0',
  ];
  // How the Titanium CLI tells Alloy the SDK's version, which matters when tiapp.xml names none.
  const env = { sdk: NEWEST_SDK, ...process.env };
  try {
    // Alloy keeps its state in modules and ends the process on an error, so each run needs a process of its own.
    await promisify(execFile)(
      process.execPath,
      ['--no-warnings', '--require', preload, ...command],
      { cwd: stageDir, env, maxBuffer: Infinity },
    );
  } catch (error) {
    const { stderr, message } = error as Error & { stderr?: string };
    const record = fs.existsSync(recordFile)
      ? readJson<CompileRecord>(recordFile)
      : { origins: {}, pending: [] };
    throw new BuildError(explain(stderr || message, record, location));
  }
  return readJson<CompileRecord>(recordFile).origins;
}
