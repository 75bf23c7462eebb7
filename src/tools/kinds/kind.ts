// What a kind of leak consists of. Each kind is a file beside this one, and index.ts lists them.
import type { HoldKind } from '../headless/observer';

/**
 * How the line made its link.
 * - The platform's own holds: a 'listener' on a Ti object, a timer, a 'request' and so on.
 * - 'subscription': a call such as `on` to a Backbone object or an emitter. 'binding': the same,
 * made from markup.
 * - 'variable', 'property': an assignment. 'call': any other call, such as `push`. 'promise': one
 * that never settles.
 */
export type Mechanism =
  HoldKind | 'subscription' | 'binding' | 'variable' | 'property' | 'call' | 'promise';

/** What the diagnosis knows of the link that is to blame. */
export interface LinkFacts {
  mechanism: Mechanism;
  /** The object, variable or property that has the link, as an expression. */
  holder: string;
  /** It is a listener or timer that piles up, and holds no view. */
  isPile?: boolean;
  /** No code of the app holds it: a test or a config file does. */
  isOutside?: boolean;
  /** The line calls a member of ti-anneal's mixin, such as `$.listenTo`. */
  isOwnedByController?: boolean;
  /** The name of the variable, if the line assigns one that nothing declares. */
  undeclared?: string;
  /** The link is the controller's own list of the listeners in its markup. */
  isListedByAlloy?: boolean;
  /** For a binding of a base controller: the derived controller whose `destroy` replaced it. */
  derivedBy?: string;
}

/** The ways of repairing that `anneal fix` has. Its repairs/plan.ts has a planner for each. */
export type RepairId =
  | 'unsubscribe'
  | 'destroy-bindings'
  | 'clear-timer'
  | 'clear-variable'
  | 'take-out'
  | 'abort-request'
  | 'guard-promise'
  | 'stop-animation'
  | 'unregister-receiver'
  | 'run-once';

export interface Kind {
  /** It stands in reports and baselines, and is the heading in docs/leak-kinds.md. */
  id: string;
  recognises(facts: LinkFacts): boolean;
  /** What to change. */
  advice(facts: LinkFacts): string;
  /** What `anneal fix` tries, best first. */
  repairs: RepairId[];
}

export const ON_CLOSE = 'when the window closes';
