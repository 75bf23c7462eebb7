// What native code would hold on a phone, kept as records beside the heap. The model itself lets
// those objects go, so a collection shows what JavaScript alone keeps.
//
// A device has a ledger only if a test or a tool asks. To read the records, await `letGo`, force
// a collection, and then call `standing()`.
import type { Frame } from '../../build/frames';
import type { Bundle } from '../engine/bundle';
import type { Native } from '../proxy/native';
import { ChildLists } from './child-lists';
import type { NativeRuleId } from './rules';
import { type FunctionsHost, StoredFunctions } from './stored-functions';

export interface Hold {
  readonly rule: NativeRuleId;
  /** What is held, such as 'Ti.Network.HTTPClient.onload'. */
  readonly subject: string;
  /** The calls that made the hold, innermost first, in the scripts as they run. */
  readonly frames: readonly Frame[];
  /** The value of `Ledger.visit` when it was made. */
  readonly visit: number;
  /** False once the app has undone it. */
  isActive: boolean;
  /** The hold ends with this object. */
  readonly holder?: WeakRef<Native>;
  /** While JavaScript keeps this object too, the hold makes no difference. */
  readonly held?: WeakRef<Native>;
}

interface Parties {
  frames?: readonly Frame[];
  holder?: Native;
  held?: Native;
}

const STACK_DEPTH = 40;

const isStanding = ({ isActive, holder, held }: Hold): boolean =>
  isActive && (!holder || holder.deref() !== undefined) && held?.deref() === undefined;

export class Ledger {
  /** Lets a tool tell which of its visits made a hold. */
  visit = 0;
  readonly functions: StoredFunctions;
  readonly childLists = new ChildLists(this);
  private holds: Hold[] = [];

  constructor(private readonly device: FunctionsHost & { readonly bundle: Bundle }) {
    this.functions = new StoredFunctions(this, device);
  }

  note(rule: NativeRuleId, subject: string, { frames, holder, held }: Parties = {}): Hold {
    const hold = {
      rule,
      subject,
      frames: frames ?? this.stack(),
      visit: this.visit,
      isActive: true,
      holder: holder && new WeakRef(holder),
      held: held && new WeakRef(held),
    };
    this.holds.push(hold);
    return hold;
  }

  /** The app's scripts on the call stack. If there are none, it gives `otherwise`. */
  stack(otherwise: readonly Frame[] = []): readonly Frame[] {
    const { prepareStackTrace, stackTraceLimit } = Error;
    try {
      Error.stackTraceLimit = STACK_DEPTH;
      Error.prepareStackTrace = (_, calls) => calls.flatMap((call) => this.frameOf(call) ?? []);
      const frames = new Error().stack as unknown as Frame[];
      return frames.length > 0 ? frames : otherwise;
    } finally {
      Object.assign(Error, { prepareStackTrace, stackTraceLimit });
    }
  }

  /** After this, and until the app runs again, the ledger holds nothing of the app's. */
  letGo(collectGarbage: () => Promise<void>): Promise<void> {
    return this.functions.judge(collectGarbage);
  }

  /** The holds that keep something which the last collection freed, or a window that is open. */
  standing(): Hold[] {
    return this.holds.filter(isStanding);
  }

  /** The same, and a later call does not give them again. */
  take(): Hold[] {
    const standing = new Set(this.standing());
    this.holds = this.holds.filter((hold) => !standing.has(hold));
    return [...standing];
  }

  private frameOf(call: NodeJS.CallSite): Frame | undefined {
    const file = call.getFileName() ?? '';
    if (!file.startsWith('/') || !this.device.bundle.has(file)) return undefined;
    return { file, line: call.getLineNumber() ?? 0, column: call.getColumnNumber() ?? 0 };
  }
}
