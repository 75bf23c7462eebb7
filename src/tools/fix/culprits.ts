// Finds the repairs that make an app behave differently, by trying half of them at a time. Those
// that do no harm stay in for the later tries, so two that are only harmful together are found too.
import { distinct } from '../build/lists';
import type { Choice } from './choices';
import type { Difference } from './proof/compare';

const MOST_SAMPLES = 6;

/**
 * One bad repair shows in many runs, and each try would repeat them all. A few that differ in
 * different ways are enough. What they miss shows when the whole app is compared again.
 */
export function samplesOf(differences: Difference[]): Difference[] {
  return distinct(differences, ({ text, what = text }) => what).slice(0, MOST_SAMPLES);
}

/** `tryOnly` runs the app with some of the repairs. There is always at least one culprit. */
export async function findCulprits(
  choices: Choice[],
  differences: Difference[],
  tryOnly: (some: Choice[]) => Promise<Difference | undefined>,
): Promise<Map<Choice, Difference>> {
  const culprits = new Map<Choice, Difference>();
  const cleared: Choice[] = [];

  async function sift(group: Choice[]): Promise<void> {
    if (group.length === 0) return;
    const difference = await tryOnly([...cleared, ...group]);
    if (!difference) cleared.push(...group);
    else if (group.length === 1) culprits.set(group[0], difference);
    else await siftHalves(group);
  }

  async function siftHalves(group: Choice[]): Promise<void> {
    const middle = Math.ceil(group.length / 2);
    await sift(group.slice(0, middle));
    await sift(group.slice(middle));
  }

  // The likeliest are the repairs of the screens on which something differed.
  const isSuspect = ({ cause }: Choice): boolean =>
    differences.some(({ screen }) => screen !== undefined && cause.screens.includes(screen));
  await siftHalves(choices.filter(isSuspect));
  await sift(choices.filter((choice) => !isSuspect(choice)));
  if (culprits.size > 0) return culprits;
  // The difference has not shown again, so the app varies by itself and nothing can be proved.
  return new Map(choices.map((choice) => [choice, differences[0]]));
}
