// The controllers of a compiled app, and their names.
// A widget's is named after the widget: 'com.example.clock/widget'.
import fs from 'node:fs';
import path from 'node:path';
import {
  baseControllerIn,
  CONTROLLER_SCRIPT,
  CONTROLLER_SOURCE,
  identityOf,
} from './alloy/generated-code';
import type { CompiledApp } from './compiled-app';
import { isDirectory, listFiles } from './files';
import type { Platform, Project } from './project';
import { readText } from './text-file';

const MOST_LISTED = 40;

function nameIn(pattern: RegExp, file: string): string | undefined {
  const [, widget, name] = pattern.exec(file) ?? [];
  return widget ? `${widget}/${name}` : name;
}

/** The name of the controller that a script of the compiled app defines. */
export function controllerOf(script: string): string | undefined {
  return nameIn(CONTROLLER_SCRIPT, script);
}

/** What Alloy's `createController` or `createWidget` takes to make the controller of a script. */
export function addressOf(script: string): { widget?: string; name: string } {
  const [, widget, name] = CONTROLLER_SCRIPT.exec(script) as string[];
  return { widget, name };
}

export function nameOfInstance(controller: object): string {
  const { widget, name } = identityOf(controller);
  return widget ? `${widget}/${name}` : name;
}

const scriptsByApp = new WeakMap<CompiledApp, Map<string, string>>();

/** Each controller's script, by name, with index first. */
export function controllerScripts(compiled: CompiledApp): Map<string, string> {
  if (!scriptsByApp.has(compiled)) {
    const folder = path.join(compiled.resourcesDir, 'alloy');
    const scripts = isDirectory(folder) ? listFiles(folder).map((file) => `alloy/${file}`) : [];
    const entries = scripts
      .filter(controllerOf)
      .map((script): [string, string] => [controllerOf(script) as string, script]);
    entries.sort(
      ([a], [b]) =>
        Number(b === 'index') - Number(a === 'index') ||
        a.localeCompare(b, 'en', { numeric: true }),
    );
    scriptsByApp.set(compiled, new Map(entries));
  }
  return scriptsByApp.get(compiled) as Map<string, string>;
}

/** For a message about a name that is not among them. */
export function listOfControllers(names: string[]): string {
  if (names.length === 0) return 'It has none.';
  return `The controllers are ${names.slice(0, MOST_LISTED).join(', ')}${names.length > MOST_LISTED ? ' and more' : ''}.`;
}

/** The controllers that one inherits from through `exports.baseController`. */
export function basesOf({ resourcesDir }: CompiledApp, script: string | undefined): string[] {
  const bases = new Set<string>();
  for (let file = script; file && fs.existsSync(path.join(resourcesDir, file));) {
    const base = baseControllerIn(readText(path.join(resourcesDir, file)));
    if (!base || bases.has(base)) break;
    bases.add(base);
    file = `alloy/controllers/${base}.js`;
  }
  return [...bases];
}

/** The controllers of every platform. */
export function controllersInSource(appDir: string): Set<string> {
  return new Set(listFiles(appDir).flatMap((file) => nameIn(CONTROLLER_SOURCE, file) ?? []));
}

/** The controllers that have a file in a platform's own folder. */
export function controllersOnlyFor(platform: Platform, { kind, sourceDir }: Project): string[] {
  const folder = new RegExp(`^(controllers|views)/${platform}/`);
  const files = kind === 'alloy' ? listFiles(sourceDir).filter((file) => folder.test(file)) : [];
  return [...new Set(files.flatMap((file) => nameIn(CONTROLLER_SOURCE, file) ?? []))];
}
