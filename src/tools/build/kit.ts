import fs from 'node:fs';
import Module from 'node:module';
import path from 'node:path';
import type * as Babel from '@babel/core';
import { findUp } from './files';
import { readJson } from './text-file';

export const KIT_NAME = 'ti-anneal';

const manifestFile = findUp(__dirname, 'package.json') as string;

/** A file of the installed kit. */
export function kitFile(...parts: string[]): string {
  return path.join(path.dirname(manifestFile), ...parts);
}

export function kitVersion(): string {
  return readJson<{ version: string }>(manifestFile).version;
}

/**
 * Node's own `require` as seen from a folder. The indirect call keeps webpack from trying to
 * resolve it.
 */
export function requireFrom(dir: string): NodeJS.Require {
  return Reflect.apply(Module.createRequire, Module, [
    path.join(fs.realpathSync(dir), 'package.json'),
  ]);
}

/**
 * Loads a dependency on first use: Babel and its plugins take longer to load than most commands
 * take to run.
 */
export const load = requireFrom(kitFile());

export function babel(): typeof Babel {
  return load('@babel/core');
}
