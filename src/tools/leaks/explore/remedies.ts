// What a published app often lacks, and how it is launched all the same. Each remedy needs a sign
// in the project that the thing was left out on purpose: a plain mistake stays an error.
import fs from 'node:fs';
import path from 'node:path';
import { looksLike } from '../../app-index/guesses';
import type { CompiledApp } from '../../build/compiled-app';
import { listFiles } from '../../build/files';
import { readText } from '../../build/text-file';
import { readManifest } from '../../headless/engine/manifest';
import type { Outline } from '../outline/outline';
import type { Trouble } from '../run/observations';
import type { Start } from '../use/steps';

const NOT_FOUND = /^Requested module not found: (\S+)$/;
const NO_TABLE = /\bno such table\b/;
const UNDECLARED = /^([\w$]+) is not defined$/;
/** These name what is fetched or written apart from the repository. */
const LISTS = ['.gitignore', 'app/.gitignore', '.gitmodules', 'package.json'];
const MOST_OF_A_KIND = 8;

function add(list: string[] | undefined = [], item: string): string[] | undefined {
  return list.includes(item) || list.length >= MOST_OF_A_KIND ? undefined : [...list, item];
}

/** The words in a project's `LISTS`, and the names of its files. */
interface Signs {
  words: string[];
  files: string[];
}

function signsIn(projectDir: string): Signs {
  const existing = (names: string[]): string[] =>
    names.map((name) => path.join(projectDir, name)).filter((file) => fs.existsSync(file));
  const words = existing(LISTS).flatMap((file) => readText(file).split(/[\s"/]+|\.js(?:on)?\b/));
  const files = existing(['app', 'Resources']).flatMap((folder) => listFiles(folder));
  return { words, files: files.map((file) => path.posix.basename(file)) };
}

export class Remedies {
  private signs?: Signs;
  constructor(
    private readonly compiled: CompiledApp,
    private readonly outline: Outline,
  ) {}

  /** A start that may get past the trouble. */
  for({ message }: Trouble, start: Start): Start | undefined {
    const id = NOT_FOUND.exec(message)?.[1];
    const standIns = id && this.isLeftOut(id) && add(start.standIns, id);
    if (standIns) return { ...start, standIns };
    // Alloy makes a table when its model is first used, which another screen may do.
    if (start.isLenient && !start.loadsModels && NO_TABLE.test(message))
      return { ...start, loadsModels: true };

    // Another screen would have assigned it, without declaring it.
    const variable = start.isLenient && UNDECLARED.exec(message)?.[1];
    const globals =
      variable && this.outline.isAssignedSomewhere(variable) && add(start.globals, variable);
    return globals ? { ...start, globals } : undefined;
  }

  /** A start with values for the keys that tiapp.xml leaves blank, if there are any. */
  withBlanksFilled(start: Start): Start | undefined {
    const { properties } = readManifest(this.compiled.tiappFile);
    const blanks = [...properties.keys()].filter((name) => properties.get(name) === '');
    return blanks.length > 0 && !start.blanks ? { ...start, blanks } : undefined;
  }

  private isLeftOut(id: string): boolean {
    const name = path.posix.basename(id).replace(/\.js(on)?$/, '');
    const { words, files } = (this.signs ??= signsIn(this.compiled.projectDir));
    const isItsTemplate = (file: string): boolean =>
      file.startsWith(name) && looksLike('templateFile', file.slice(name.length));
    return words.includes(name) || files.some(isItsTemplate);
  }
}

/** What a report should say of a start. */
export function describeRemedies({ blanks, opensIndex, standIns = [] }: Start): string[] {
  const notes = standIns.map(
    (id) =>
      `The project lacks the module ${id}, so a stand-in took its place. Install or write it for a closer check.`,
  );
  if (opensIndex)
    notes.push('index did not open its window as the app started, so the finder opened it.');
  if (!blanks) return notes;
  return [
    ...notes,
    `The app starts only with values for ${blanks.join(', ')}, which tiapp.xml leaves blank. They were made up.`,
  ];
}
