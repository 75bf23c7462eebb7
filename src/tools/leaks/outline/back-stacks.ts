// An app with one window keeps the pages that Back leads to in a list. Such a list grows while the
// user only goes forward, which is no leak. The sign of it is that the app was seen to pop it.
import type { AppIndex } from '../../app-index/app-index';
import { positionOfCall } from '../../app-index/creations';
import { type CallPath, methodOf, receiverOf } from '../../app-index/nodes';
import { idOfPlace, placeAt } from '../../app-index/references';
import { ADDS_TO_A_LIST, TAKES_FROM_A_LIST } from '../../app-index/vocabulary';
import { placeOf, type SourcePosition } from '../../build/positions';

/** The places of the lines that push onto a list which one of `popsRun` has popped. */
export function pushesOntoBackStacks(index: AppIndex, popsRun: SourcePosition[]): string[] {
  const listOf = (call: CallPath): string | undefined => {
    const receiver = receiverOf(call);
    const place = receiver && placeAt(index, receiver);
    return place && idOfPlace(place);
  };
  const scripts = [...new Set(popsRun.map(({ file }) => file))].flatMap(
    (file) => index.scriptIfParsed(file) ?? [],
  );
  const callsOf = (methods: RegExp): CallPath[] =>
    scripts.flatMap(({ calls }) => calls.filter((call) => methods.test(methodOf(call))));
  const pushes = callsOf(ADDS_TO_A_LIST);
  const places = new Set(popsRun.map(placeOf));
  const popped = callsOf(TAKES_FROM_A_LIST)
    .filter((call) => places.has(placeOf(positionOfCall(call))))
    .flatMap((call) => listOf(call) ?? []);
  return pushes
    .filter((call) => popped.includes(listOf(call) ?? ''))
    .map((call) => placeOf(positionOfCall(call)));
}
