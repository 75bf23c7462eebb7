// The two ways in which a baseline changes: `--update-baseline`, and the repairs of `anneal fix`.
import { BuildError } from '../build/build-error';
import { placeOf } from '../build/positions';
import type { FixResult } from '../fix/result';
import { count } from '../leaks/output/summary';
import { type Entry, keyOf, sortedSet } from './entries';
import { BASELINE_FILE, readBaseline, writeBaseline } from './file';
import { findingsIn, type Run, wasLookedFor } from './run';

export const causeCount = (entries: Entry[]): number =>
  entries.reduce((sum, entry) => sum + entry.count, 0);

/** Today's causes, and the old ones that this run has not looked for. Notes are kept. */
export function updated(entries: Entry[], run: Run): Entry[] {
  const today = new Map([...findingsIn(run)].map(([key, { entry }]) => [key, entry]));
  for (const old of entries) {
    const found = today.get(keyOf(old));
    if (wasLookedFor(old, run)) {
      if (found) today.set(keyOf(old), { ...found, note: old.note });
      continue;
    }
    today.set(keyOf(old), {
      ...old,
      count: Math.max(old.count, found?.count ?? 0),
      screens: sortedSet([...old.screens, ...(found?.screens ?? [])]),
      platforms: sortedSet([...old.platforms, ...(found?.platforms ?? [])]),
    });
  }
  return [...today.values()];
}

type Repairs = Pick<FixResult, 'before' | 'repaired'>;

export function withoutRepaired(entries: Entry[], { before, repaired }: Repairs): Entry[] {
  const repairedPlaces = new Set(repaired.map(placeOf));
  const leaks = before.screens.flatMap((screen) => screen.leaks);
  return entries.flatMap((entry) => {
    const places = new Set(leaks.filter((leak) => keyOf(leak) === keyOf(entry)).map(placeOf));
    const gone = [...places].filter((place) => repairedPlaces.has(place)).length;
    // If an equal line still leaks, the line that was repaired may have been the new one.
    const left = Math.max(entry.count - gone, Math.min(entry.count, places.size - gone));
    return left > 0 ? [{ ...entry, count: left }] : [];
  });
}

/**
 * Takes the repaired causes out of the project's baseline, and gives the result with a word on that.
 * The repairs are written by now, so trouble with the baseline is a note and no error.
 */
export function afterRepairs(projectDir: string, result: FixResult): FixResult {
  if (result.dryRun || result.repaired.length === 0) return result;
  try {
    const entries = readBaseline(projectDir) ?? [];
    const left = withoutRepaired(entries, result);
    const gone = causeCount(entries) - causeCount(left);
    if (gone === 0) return result;
    writeBaseline(projectDir, left);
    const note = `Took ${count(gone, 'cause')} out of ${BASELINE_FILE}.`;
    return { ...result, files: [...result.files, BASELINE_FILE], notes: [...result.notes, note] };
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    const note = `The repaired causes are still in the baseline. ${error.message}`;
    return { ...result, notes: [...result.notes, note] };
  }
}
