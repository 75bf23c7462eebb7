// Repairs a binding in markup. The kit ends those by itself; without it, `$.destroy()` does.
import { cleanUpOfMarkup } from './clean-ups';
import { lifetimesAt } from './lifetimes';
import { type Planner, repairWith, together } from './repair';

export const planBinding: Planner = (leak, situation) => {
  const { app } = situation;
  if (!leak.file.endsWith('.xml')) return [];
  // A derived controller has replaced `$.destroy` with one that ends only its own bindings.
  const owner = leak.kindId === 'inherited-binding' ? 'exports' : '$';
  return together(
    app.scriptsOf(app.controllerOf(leak.file) ?? '').map((script) =>
      lifetimesAt(script, script.paths[0], situation).map((lifetime) => {
        const lines = [`${owner}.destroy()${script.style.end}`];
        const edits = lifetime.controller ? [] : [cleanUpOfMarkup(script, lifetime, lines)];
        return repairWith(lifetime, 'ends the binding', edits);
      }),
    ),
  );
};
