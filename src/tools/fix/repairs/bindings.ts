// Repairs a binding in markup. The kit ends those by itself; without it, `$.destroy()` does.
import { belowHeading } from '../source/heading';
import type { Script } from '../source/script';
import { Slot } from '../source/slot';
import { insertion, RANK } from '../source/splices';
import { cleanUp, handlerFor } from './clean-ups';
import { lifetimesAt } from './lifetimes';
import { type Edit, type Lifetime, type Planner, repairWith, together } from './repair';

function destroyOnClose(script: Script, lifetime: Lifetime, mayBeAndroid: boolean): Edit {
  const lines = [`$.destroy()${script.style.end}`];
  const last = (script.paths[0].get('body') as Script['paths']).at(-1);
  if (last) return cleanUp(new Slot(script, last), lifetime, lines);
  const handler = handlerFor(script, script.paths[0], lifetime, lines, mayBeAndroid);
  const { at, text } = belowHeading(script.text, script.ast, handler);
  return insertion(script.file, at, text, RANK.heading);
}

export const planBinding: Planner = (leak, situation) => {
  const { app } = situation;
  const scripts = app.scriptsOf(app.controllerOf(leak.file) ?? '');
  return together(
    scripts.map((script) =>
      lifetimesAt(script, script.paths[0], situation).map((lifetime) => {
        const edits = lifetime.controller
          ? []
          : [destroyOnClose(script, lifetime, app.mayBeAndroid)];
        return repairWith(lifetime, 'ends the binding', edits);
      }),
    ),
  );
};
