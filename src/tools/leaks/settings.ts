// What to check: the command's options over the config file.
import { BuildError } from '../build/build-error';
import { controllersInSource, listOfControllers } from '../build/controllers';
import { openProject, type Platform, type Project } from '../build/project';
import { readText } from '../build/text-file';
import { findConfig, type LeakConfig, loadConfig } from './config';

export interface FindOptions {
  platforms?: Platform[];
  cycles?: number;
  /** Names of controllers, in which `*` matches anything. */
  only?: string[];
  configFile?: string;
  onProgress(platform: Platform, activity: string): void;
  signal: AbortSignal;
}

export interface Settings extends FindOptions {
  project: Project;
  config: LeakConfig;
  platforms: Platform[];
  cycles: number;
}

export function matches(pattern: string, name: string): boolean {
  return new RegExp(
    `^${pattern
      .split('*')
      .map((text) => text.replace(/\W/g, '\\$&'))
      .join('.*')}$`,
  ).test(name);
}

function defaultPlatform({ tiappFile }: Project): Platform {
  const targets = (tiappFile ? readText(tiappFile) : '').matchAll(
    /<target\s+device=["'](\w+)["']\s*>\s*true\s*</g,
  );
  return [...targets].map(([, device]) => device).join() === 'android' ? 'android' : 'ios';
}

function checkNames({ project, only = [], config, configFile }: Settings): void {
  const names = [...controllersInSource(project.sourceDir)].sort();
  const choices = listOfControllers(names);
  const pattern = only.find((each) => !names.some((name) => matches(each, name)));
  if (pattern !== undefined) throw new BuildError(`No controller matches "${pattern}". ${choices}`);
  const stranger = Object.keys(config.screens ?? {}).find((name) => !names.includes(name));
  if (stranger !== undefined)
    throw new BuildError(`${configFile}: The app has no controller "${stranger}". ${choices}`);
}

export function settingsFor(location: string, options: FindOptions): Settings {
  const project = openProject(location);
  if (project.kind !== 'alloy') {
    throw new BuildError(
      `${project.dir} is a classic project. Screens are found by their Alloy controllers, and it has none.`,
    );
  }
  const configFile = findConfig(project.dir, options.configFile);
  const config = loadConfig(configFile);
  const platforms = [
    ...new Set(options.platforms ?? config.platforms ?? [defaultPlatform(project)]),
  ];
  const settings = {
    ...options,
    project,
    config,
    configFile,
    platforms,
    cycles: options.cycles ?? config.cycles,
  };
  checkNames(settings);
  return settings;
}
