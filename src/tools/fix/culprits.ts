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
  const wordsOf = ({ text }: Difference): string => text.replace(/ \(at: .*|\d+/gs, '');
  return distinct(differences, wordsOf).slice(0, MOST_SAMPLES);
}

/** `tryOnly` runs the app with some of the repairs. There is always at least one culprit. */
export async function findCulprits(
  choices: Choice[],
  differences: Difference[],
  tryOnly: (some: Choice[]) => Promise<Difference | undefined>,
): Promise<Map<Choice, Difference>> {
  const culprits = new Map<Choice, Difference>();
  const cleared: Choice[] = [];

  async function siftHalves(group: Choice[]): Promise<void> {
    const middle = Math.ceil(group.length / 2);
    for (const half of [group.slice(0, middle), group.slice(middle)]) {
      if (half.length === 0) continue;
      const difference = await tryOnly([...cleared, ...half]);
      if (!difference) cleared.push(...half);
      else if (half.length === 1) culprits.set(half[0], difference);
      else await siftHalves(half);
    }
  }

  // The likeliest are the repairs of the screens on which something differed.
  const isSuspect = ({ cause }: Choice): boolean =>
    differences.some(({ screen }) => screen !== undefined && cause.screens.includes(screen));
  await siftHalves(choices.filter(isSuspect));
  if (culprits.size === 0) await siftHalves(choices.filter((choice) => !isSuspect(choice)));
  if (culprits.size > 0) return culprits;
  // The difference has not shown again, so the app varies by itself and nothing can be proved.
  return new Map(choices.map((choice) => [choice, differences[0]]));
}
