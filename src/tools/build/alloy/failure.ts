// Turns a failed compile into one short message that starts with the user's file and line.
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { type AppLocation, AppSources } from '../app-sources';
import { abridge } from '../build-error';
import type { CompileRecord } from './record';

const VIEW = /[\\/]views[\\/].+\.xml$/;

/** What Alloy logged as errors, without stack traces. */
function errorsIn(stderr: string): string {
  return stripVTControlCharacters(stderr)
    .replace(/^(?:\[WARN\]|Node\.js v|\s+at ).*\n?/gm, '')
    .replace(/^\[ERROR\] ?/gm, '')
    .trim();
}

/** Replaces the paths of staged and generated files with those of the user's. */
function inUsersTerms(text: string, { origins }: CompileRecord, location: AppLocation): string {
  let result = text;
  for (const [built, [source]] of Object.entries(origins))
    result = result.replaceAll(built, () => source);
  const appPrefix = location.appName && `${location.appName}/`;
  return result
    .replaceAll(location.appDir + path.sep, () => appPrefix)
    .replaceAll(path.dirname(location.appDir) + path.sep, '');
}

function makefileFailure(cause: string, line: number, sources: AppSources, appDir: string): string {
  const name = sources.nameOf(path.join(appDir, 'alloy.jmk'));
  const place = line > 0 ? `${name}:${line}` : name;
  // After a missing module Node lists Alloy's own files, and after a failed command its output.
  const [summary, ...details] = cause.split('\nRequire stack:')[0].trim().split(/\r?\n/);
  const lastWords = details.slice(-2).map((detail) => `\n  ${detail}`);
  return `${place}: ${summary || 'it ended the build.'}${lastWords.join('')}`;
}

function lineIn(message: string): string | undefined {
  return /^> *(\d+) \|/m.exec(message)?.[1] ?? /\bline:? +(\d+)/i.exec(message)?.[1];
}

/** Alloy's messages about markup, styles and config.json often name no file, or give no line. */
function culprit(message: string, pending: string[], sources: AppSources): string | undefined {
  // Alloy reads a view first, and then the views that it requires.
  const view = pending.find((file) => VIEW.test(file));
  const lastRead = pending.at(-1);
  const line = lineIn(message);
  // The line of such a message is in generated code.
  if (view && message.startsWith('Error parsing code in')) return sources.nameOf(view);
  if (view && /^(?:Error with|Invalid (?:use|child) of) </.test(message))
    return `${sources.nameOf(view)}:${line}`;
  if (!lastRead || /\.[jt]s$/.test(lastRead)) return undefined;
  if (line) return `${sources.nameOf(lastRead)}:${line}`;
  if (message.startsWith('Invalid style')) return sources.nameOf(lastRead);
  return view && sources.nameOf(view);
}

export function explainFailure(
  stderr: string,
  record: CompileRecord,
  location: AppLocation,
): string {
  const { crash, makefileLine, pending } = record;
  const sources = new AppSources(location);
  const cause = inUsersTerms(crash?.message ?? errorsIn(stderr), record, location);
  if (makefileLine !== undefined)
    return abridge(makefileFailure(cause, makefileLine, sources, location.appDir));
  const place = culprit(cause, pending, sources);
  const message = crash ? `Alloy's compiler failed: ${cause}` : cause;
  return abridge(place ? `${place}: ${message}` : message);
}
