// The rule 'ios-function-in-property'. Whether a function reaches its proxy can change up to the
// moment when the app lets the proxy go, and after that there is nothing left to look at. So each
// such function is protected, as on iOS, until it is judged. A tool has it judged before any
// collection that the tool draws a verdict from.
import type { Native } from '../proxy/native';
import type { Display } from '../ui/display';
import { descendantsOf } from '../ui/view';
import type { Hold, Ledger } from './ledger';
import { References, type ReferencesHost } from './references';

export interface FunctionsHost extends ReferencesHost {
  readonly display: Display;
}

interface Property {
  readonly owner: WeakRef<Native>;
  readonly name: string;
  readonly hold: Hold;
  /** The function, while it is protected. */
  callback?: unknown;
}

export class StoredFunctions {
  private readonly properties = new Set<Property>();
  private readonly byOwner = new WeakMap<Native, Map<string, Property>>();
  private areProtected = true;

  constructor(
    private readonly ledger: Ledger,
    private readonly device: FunctionsHost,
  ) {}

  /** Any value is about to be stored in a property. */
  noteWrite(native: Native, name: string, value: unknown): void {
    const earlier = this.byOwner.get(native)?.get(name);
    if (earlier) this.drop(earlier);
    if (typeof value !== 'function') return;
    const subject = `${native.apiName}.${name}`;
    const hold = this.ledger.note('ios-function-in-property', subject, { held: native });
    const property = { owner: new WeakRef(native), name, hold, callback: value };
    hold.isActive = false;
    this.properties.add(property);
    this.byOwner.set(native, (this.byOwner.get(native) ?? new Map()).set(name, property));
  }

  /**
   * Finds out which functions reach their proxies, and stops protecting them. The collection frees
   * most proxies that are not reached, which saves a long search for each.
   */
  async judge(collectGarbage: () => Promise<void>): Promise<void> {
    if (this.offScreen().length > 0) {
      await collectGarbage();
      this.search();
    }
    for (const property of this.properties) property.callback = undefined;
    this.areProtected = false;
  }

  /** The app is about to run, and may change what has outlived its judgement. */
  protectAgain(): void {
    if (this.areProtected) return;
    this.areProtected = true;
    for (const property of this.properties) {
      const owner = property.owner.deref();
      if (owner) property.callback = owner.stored[property.name];
      else this.properties.delete(property);
    }
  }

  private drop(property: Property): void {
    property.hold.isActive = false;
    property.callback = undefined;
    this.properties.delete(property);
  }

  /** What an open window shows is not about to be freed. */
  private offScreen(): Property[] {
    const undecided = [...this.properties].filter(({ callback }) => callback);
    if (undecided.length === 0) return [];
    const shown = new Set(
      this.device.display.visits.flatMap(({ window }) => descendantsOf(window)),
    );
    const offScreen = undecided.filter(({ owner }) => !shown.has(owner.deref() as Native));
    shown.clear();
    return offScreen;
  }

  private search(): void {
    let references: References | undefined;
    try {
      for (const property of this.offScreen()) {
        const owner = property.owner.deref();
        const callback = owner?.stored[property.name];
        if (!owner || callback !== property.callback) {
          this.drop(property);
          continue;
        }
        references ??= new References(this.device);
        property.hold.isActive = references.leadFrom(callback as object, owner.proxy);
      }
    } finally {
      references?.close();
    }
  }
}
