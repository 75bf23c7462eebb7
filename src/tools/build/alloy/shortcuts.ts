// Work that Alloy does for a real build and that a throw-away copy does not need.
import fs from 'node:fs';
import path from 'node:path';
import type * as Babel from '@babel/core';
import { keepAlloysSteps } from '../cache/kept-alloy';
import { keptIsStrict } from '../cache/kept-lowering';
import { isInside, linkFile } from '../files';
import { mayBeOptimized } from './generated-code';
import { replaceAlloyImports, withMembers } from './imports';

interface FileSystem {
  copySync(from: string, to: string, ...rest: unknown[]): void;
}

interface SourceMapper {
  generateCodeAndSourceMap(job: object, config: object): void;
}

/** Neither Alloy nor we write into such a file, so the copy can be the same file. */
const MEDIA = /\.(?:png|jpe?g|gif|webp|mp[34]|m4[av]|mov|wav|ogg|[ot]tf|pdf|zip)$/i;

function linkingMedia(real: FileSystem, stageDir: string): FileSystem {
  return {
    ...real,
    copySync(from, to, ...rest) {
      const isStaged = isInside(path.join(stageDir, 'app'), from);
      return isStaged && MEDIA.test(from) ? linkFile(from, to) : real.copySync(from, to, ...rest);
    },
  };
}

/** Alloy runs Babel over every library, though most have nothing for it to change. */
function sparingBabel(real: typeof Babel): typeof Babel {
  return withMembers(real, {
    transformFileSync(file: string, options: Babel.TransformOptions) {
      const code = fs.readFileSync(file, 'utf8');
      const isFinal = !mayBeOptimized(code) && keptIsStrict(code);
      return isFinal ? { code } : real.transformFileSync(file, options);
    },
  });
}

/** We trace code back by its syntax tree, so no source map is needed. */
function withoutSourceMaps(real: SourceMapper, importer: string): SourceMapper {
  // Alloy's modules require each other in a circle. For its entry point, this one is complete.
  if (path.basename(importer) !== 'index.js') return real;
  const generate = real.generateCodeAndSourceMap;
  return Object.assign(real, {
    generateSourceMap() {},
    generateCodeAndSourceMap: (job: object, config: object) =>
      generate(job, { ...config, sourcemap: false }),
  });
}

export function takeShortcuts(stageDir: string, alloyDir: string): void {
  // Alloy's Babel obeys a project's babel.config.js, and may then change any file in any way.
  const hasBabelConfig = fs.readdirSync(stageDir).some((name) => name.startsWith('babel.config.'));
  if (!hasBabelConfig) keepAlloysSteps(alloyDir);
  replaceAlloyImports({
    'fs-extra': (real: FileSystem) => linkingMedia(real, stageDir),
    '@babel/core': (real: typeof Babel) => (hasBabelConfig ? real : sparingBabel(real)),
    './sourceMapper': withoutSourceMaps,
  });
}
