// What native code would hold, for users' own tests.
import type { HeadlessApp } from '../driver/headless-app';
import { collectGarbage } from '../heap/collect';
import { describeHolds, type NativeHold, withRule } from '../leaks/native/holds';
import { formatHolds, groupHolds } from '../leaks/native/section';

/** V8 may keep an object through one collection for reasons of its own. */
const COLLECTIONS = 2;

/** The holds of the visits that `isWatched` picks. */
async function holdsOf(
  app: HeadlessApp,
  isWatched: (visit: number) => boolean,
): Promise<NativeHold[]> {
  const { holds, bundle } = app.device;
  if (!holds) throw new Error("Native holds were not recorded. Launch with nativeHolds: 'report'.");
  if (!app.running) throw new Error('The app is no longer running, so it holds nothing.');
  await app.settle();
  await holds.letGo(collectGarbage);
  for (let round = 0; round < COLLECTIONS; round++) await collectGarbage();
  const standing = holds.standing().filter(({ visit }) => isWatched(visit));
  holds.functions.protectAgain();
  return describeHolds(standing, bundle.compiled).map(withRule);
}

/** @internal The holds of one visit in words, if the launch has asked that they fail a test. */
export async function explainHolds(app: HeadlessApp, visit: number): Promise<string[]> {
  if (app.device.options.nativeHolds !== 'fail') return [];
  const holds = await holdsOf(app, (each) => each === visit);
  const found = holds.map(({ rule, subject, stack, count }) => ({ rule, subject, stack, count }));
  return found.length > 0 ? [formatHolds(groupHolds(found, true))] : [];
}

/**
 * Forces a garbage collection, and lists what native code would still hold of all that the app has
 * let go since it started.
 */
export async function findNativeHolds(app: HeadlessApp): Promise<NativeHold[]> {
  if (!app?.device) throw new TypeError('findNativeHolds() needs the app that launch() gives.');
  return holdsOf(app, () => true);
}
