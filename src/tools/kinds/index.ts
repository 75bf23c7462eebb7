// Every kind of leak. docs/architecture.md says how to add one.
import { animation } from './animation';
import { binding } from './binding';
import { broadcastReceiver } from './broadcast-receiver';
import { inheritedBinding } from './inherited-binding';
import { interval } from './interval';
import { keptEntry } from './kept-entry';
import type { Kind, LinkFacts } from './kind';
import { listener } from './listener';
import { openDialog } from './open-dialog';
import { openWindow } from './open-window';
import { pendingPromise } from './pending-promise';
import { piledListener } from './piled-listener';
import { piledTimer } from './piled-timer';
import { request } from './request';
import { rowHandler } from './row-handler';
import { storedReference } from './stored-reference';
import { subscription } from './subscription';
import { testVariable } from './test-variable';
import { timeout } from './timeout';
import { undeclaredVariable } from './undeclared-variable';
import { undisposedController } from './undisposed-controller';

/** The first that recognises a link is its kind, so the special ones come first. */
export const KINDS: readonly Kind[] = [
  testVariable,
  piledTimer,
  piledListener,
  undisposedController,
  listener,
  interval,
  timeout,
  request,
  animation,
  openWindow,
  openDialog,
  broadcastReceiver,
  rowHandler,
  inheritedBinding,
  binding,
  subscription,
  pendingPromise,
  undeclaredVariable,
  storedReference,
  keptEntry,
];

export function kindOf(facts: LinkFacts): Kind {
  return KINDS.find((kind) => kind.recognises(facts)) as Kind;
}

export function kindWithId(id: string): Kind | undefined {
  return KINDS.find((kind) => kind.id === id);
}
