// Repairs a binding in markup. The kit ends those by itself; without it, `$.destroy()` does.
import { Refusal } from '../refusals';
import type { Script } from '../source/script';
import { cleanUpOfMarkup } from './clean-ups';
import { lifetimesAt } from './lifetimes';
import { type Lifetime, type Planner, repairWith, together } from './repair';

export const planBinding: Planner = (leak, situation) => {
  const { app } = situation;
  if (!leak.file.endsWith('.xml')) return [];
  // A derived controller has replaced `$.destroy` with one that ends only its own bindings.
  const owner = leak.kindId === 'inherited-binding' ? 'exports' : '$';
  // Alloy lists each row that has a handler in the controller, and `$.destroy()` leaves that list.
  const holdsOldRows = leak.kindId === 'row-handler';
  const lifetimesOf = (script: Script): Lifetime[] => {
    const all = lifetimesAt(script, script.paths[0], situation);
    const fitting = all.filter(({ controller }) => controller || !holdsOldRows);
    if (fitting.length > 0) return fitting;
    throw new Refusal('needs-the-kit', 'make Alloy forget the old rows of a bound list');
  };
  return together(
    app.scriptsOf(app.controllerOf(leak.file) ?? '').map((script) =>
      lifetimesOf(script).map((lifetime) => {
        const lines = [`${owner}.destroy()${script.style.end}`];
        const edits = lifetime.controller ? [] : [cleanUpOfMarkup(script, lifetime, lines)];
        return repairWith(lifetime, 'ends the binding', edits);
      }),
    ),
  );
};
