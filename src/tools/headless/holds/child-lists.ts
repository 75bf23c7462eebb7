// The rule 'android-removed-child'. A View or Window has a list in JavaScript of the values that
// `add` was given, beside its native children. `remove(view)` takes one entry for that view off the
// list. Nothing else does, and nothing finds a view inside an array that was added.
import { type Native, nativeOf } from '../proxy/native';
import { listOf } from '../types';
import type { Hold, Ledger } from './ledger';

interface Entry {
  /** How often the list has the view. An array that has it counts as for ever. */
  count: number;
  hold?: Hold;
}

/** Other views do not get the SDK's wrappers of `add` and `remove`. */
const KEEPS_A_LIST = ['Ti.UI.View', 'Ti.UI.Window'];

export class ChildLists {
  private readonly lists = new WeakMap<Native, WeakMap<Native, Entry>>();

  constructor(private readonly ledger: Ledger) {}

  noteAdd(parent: Native, value: unknown): void {
    if (!KEEPS_A_LIST.includes(parent.apiName)) return;
    const list = this.lists.get(parent) ?? new WeakMap<Native, Entry>();
    this.lists.set(parent, list);
    for (const child of listOf(value).flatMap((view) => nativeOf(view) ?? [])) {
      const entry = list.get(child) ?? { count: 0 };
      entry.count += Array.isArray(value) ? Infinity : 1;
      list.set(child, entry);
    }
  }

  /** The app called `remove`, whether or not the view is still a child. */
  noteRemove(parent: Native, child: Native): void {
    const entry = this.lists.get(parent)?.get(child);
    if (!entry || entry.count === 0) return;
    entry.count--;
    if (entry.count === 0 && entry.hold) entry.hold.isActive = false;
  }

  /** The view is no longer a child, for any reason. */
  noteDetach(parent: Native, child: Native): void {
    const entry = this.lists.get(parent)?.get(child);
    if (!entry || entry.count === 0 || entry.hold?.isActive) return;
    const subject = `${child.apiName} in ${parent.apiName}`;
    entry.hold = this.ledger.note('android-removed-child', subject, {
      holder: parent,
      held: child,
    });
  }
}
