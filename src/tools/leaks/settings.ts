// What to check: the command's options over the config file.
import fs from 'node:fs';
import path from 'node:path';
import { AppIndex } from '../app-index/app-index';
import { BuildError } from '../build/build-error';
import { controllersInSource, listOfControllers } from '../build/controllers';
import { openProject, type Platform, type Project } from '../build/project';
import { tiappOf } from '../build/tiapp';
import { childElements, parseXml, textOf } from '../build/xml';
import { defaultWorkerCount, Turns } from '../workers/turns';
import { findConfig, type FullConfig, loadConfig } from './config';
import { Outline } from './outline/outline';
import { routesSavedIn } from './saved-routes';

export interface FindOptions {
  platforms?: Platform[];
  cycles?: number;
  /** Names of screens, in which `*` matches anything. */
  only?: string[];
  configFile?: string;
  /** With false, screens are only opened and closed. */
  explore?: boolean;
  /** With false, a request that has no route fails. */
  learn?: boolean;
  /** Where to write the replies that are learnt. */
  routesFile?: string;
  /** How many processes may run the app at a time. One for each core by default. */
  workers?: number;
  onProgress(platform: Platform, activity: string): void;
  signal: AbortSignal;
}

export interface Settings extends FindOptions {
  project: Project;
  config: FullConfig;
  platforms: Platform[];
  /** The second of the app's targets, on which it may not run. None, if platforms were chosen. */
  otherPlatform?: Platform;
  /** tiapp.xml says which platforms the app is for. */
  namesTargets: boolean;
  cycles: number;
  isExploring: boolean;
  isLearning: boolean;
  turns: Turns;
  /** What the project's source says. It is read when it is first asked for. */
  outline(): Outline;
  /** Where the app's clock starts. */
  now: number;
}

const PLATFORMS: Platform[] = ['ios', 'android'];
const DAY = 24 * 60 * 60 * 1000;
const DEVICES: Record<string, Platform> = {
  iphone: 'ios',
  ipad: 'ios',
  ios: 'ios',
  android: 'android',
};

function matches(pattern: string, name: string): boolean {
  const pieces = pattern.split('*').map((text) => text.replace(/\W/g, '\\$&'));
  return new RegExp(`^${pieces.join('.*')}$`).test(name);
}

export function isSelected({ only }: Settings, name: string): boolean {
  return only?.some((pattern) => matches(pattern, name)) ?? true;
}

/** iOS comes first. */
function targetsOf(project: Project): Platform[] {
  const { root } = parseXml(tiappOf(project).text);
  const targets = childElements(childElements(root, 'deployment-targets')[0], 'target');
  const chosen = targets.filter((target) => textOf(target) === 'true');
  const platforms = chosen.map((target) => DEVICES[target.getAttribute('device') ?? '']);
  return PLATFORMS.filter((platform) => platforms.includes(platform));
}

/** `names` are the app's screens. Those of a classic app are known only once it is explored. */
export function checkNames({ only = [], config, configFile }: Settings, names: string[]): void {
  const choices = listOfControllers([...names].sort());
  const pattern = only.find((each) => !names.some((name) => matches(each, name)));
  if (pattern !== undefined) throw new BuildError(`No controller matches "${pattern}". ${choices}`);
  const stranger = Object.keys(config.screens ?? {}).find((name) => !names.includes(name));
  if (stranger !== undefined) {
    throw new BuildError(`${configFile}: The app has no controller "${stranger}". ${choices}`);
  }
}

/** A window that a script makes is a screen too, named like 'ui/toast' or 'ui/toast#show'. */
function mayBeMadeInCode({ sourceDir }: Project, name: string): boolean {
  const scripts = ['js', 'ts'].map((ending) => path.join(sourceDir, 'lib', `${name}.${ending}`));
  return name.includes('#') || name === 'app' || scripts.some((file) => fs.existsSync(file));
}

/** The start of the day, so that two runs see the same times. A real server gets the real time. */
function startOfClock(
  { now, allowHosts = [], exploreHosts }: FullConfig,
  isExploring: boolean,
): number {
  if (now !== undefined) return Number(now);
  const isRealTime = !isExploring || allowHosts.length + exploreHosts.length > 0;
  return isRealTime ? Date.now() : Date.now() - (Date.now() % DAY);
}

export function settingsFor(location: string, options: FindOptions): Settings {
  const project = openProject(location);
  const configFile = findConfig(project.dir, options.configFile);
  const config = loadConfig(configFile);
  const isExploring = options.explore !== false && config.explore !== false;
  if (project.kind === 'classic' && !isExploring) {
    throw new BuildError(
      `${project.dir} is a classic project. It has no controllers, so its screens can only be found by exploring.`,
    );
  }
  const chosen = options.platforms ?? config.platforms;
  const targets = targetsOf(project);
  // An app that names no target is taken to be for both.
  const [defaultPlatform, otherPlatform] = targets.length > 0 ? targets : PLATFORMS;
  if (options.routesFile) routesSavedIn(options.routesFile);
  let outline: Outline | undefined;
  const settings = {
    ...options,
    project,
    config,
    configFile,
    platforms: [...new Set(chosen ?? [defaultPlatform])],
    otherPlatform: chosen || (!isExploring && targets.length === 0) ? undefined : otherPlatform,
    namesTargets: targets.length > 0,
    isLearning: options.learn !== false && config.learn !== false,
    cycles: options.cycles ?? config.cycles,
    isExploring,
    turns: new Turns(options.workers ?? defaultWorkerCount()),
    outline: () => (outline ??= new Outline(new AppIndex(project))),
    now: startOfClock(config, isExploring),
  };
  if (project.kind === 'alloy') {
    const named = [...(options.only ?? []), ...Object.keys(config.screens ?? {})];
    const madeInCode = named.filter((name) => mayBeMadeInCode(project, name));
    checkNames(settings, [...controllersInSource(project.sourceDir), ...madeInCode]);
  }
  return settings;
}
