// Some navigation code calls a method of each page that it is done with, if the page has that
// method: `if (page.cleanUp) page.cleanUp()`. A page that no run has created is ended there.
import { creationsOf } from '../../app-index/creations';
import { looksLike } from '../../app-index/guesses';
import { lastNameOf, methodOf, receiverOf, storeOf } from '../../app-index/nodes';
import { isOnlyLookedAt, isSpelledAlike } from '../safety/readers';
import { keptCreations } from '../safety/reopening';
import type { AppSource } from '../source/app-source';
import type { Script } from '../source/script';
import { cleanUpOfMarkup } from './clean-ups';
import { methodNamed, valuesOfMember } from './close-handlers';
import { isNamedSomewhere, isUnseenPage } from './creators';
import type { Edit, Situation } from './repair';

/** The method that a script calls on a page, after it has asked whether there is one. */
function hookIn(app: AppSource, script: Script): string | undefined {
  const hook = script.calls.find((call) => {
    const page = receiverOf(call);
    if (!page || !looksLike('cleanUpMethod', methodOf(call))) return false;
    const isAskedFor = script
      .named(methodOf(call))
      .some((path) => isSpelledAlike(app, path, call.get('callee')) && isOnlyLookedAt(app, path));
    return looksLike('screenVariable', lastNameOf(page)) && (isAskedFor || call.node.optional);
  });
  return hook && methodOf(hook);
}

/** The files that may create a page. None, if it is stored, and so may be shown again. */
function navigationOf(app: AppSource, controller: string): string[] {
  const named = creationsOf(app)
    .of(controller)
    .filter(({ call }) => call);
  if (named.some(({ call }) => storeOf(call!))) return [];
  if (named.length > 0) return named.map(({ file }) => file);
  const cachesPages = keptCreations(app).some((creation) => creation.controller === undefined);
  if (cachesPages || !isNamedSomewhere(app, controller)) return [];
  return creationsOf(app).general.map(({ file }) => file);
}

/** The name of that method, for a page that no run has created. */
export function hookOf(controller: string, situation: Situation): string | undefined {
  const { app } = situation;
  const files = isUnseenPage(controller, situation) ? navigationOf(app, controller) : [];
  return files.map((file) => hookIn(app, app.script(file))).find(Boolean);
}

/** The edits that have the kit dispose a page in that method. Nothing, if there is none. */
export function disposeInHook(controller: string, situation: Situation): Edit[] | undefined {
  const { app } = situation;
  const method = hookOf(controller, situation);
  if (!method) return undefined;
  const edits = app.scriptsOf(controller).map((script) => {
    const handler = methodNamed(app, script, method);
    if (!handler && valuesOfMember(app, script, method).length > 0) return undefined;
    const lifetime = { method, handler, home: script.paths[0], owners: [] };
    return cleanUpOfMarkup(script, lifetime, [`$.dispose()${script.style.end}`]);
  });
  return edits.includes(undefined) ? undefined : (edits as Edit[]);
}
