// Some navigation code calls a method of each page that it is done with, if the page has that
// method: `if (page.cleanUp) page.cleanUp()`. A page that no run has created is disposed there.
import { isNamedLikeACleanUp } from '../../leaks/outline/outline';
import { belowHeading } from '../source/heading';
import { lastNameOf, methodOf, receiverOf, storeOf } from '../../app-index/nodes';
import type { Script } from '../source/script';
import { Slot } from '../source/slot';
import { insertion, RANK, type Splice } from '../source/splices';
import { creationsIn } from './creations';
import { keptCreations } from './keep-alive';
import type { Situation } from './repair';

const NAMED_LIKE_A_PAGE = /controller|ctrl|page|screen|current/i;

/** The method that a script calls on a page, after it has asked whether there is one. */
function hookIn(script: Script): string | undefined {
  const hook = script.calls.find((call) => {
    const page = receiverOf(call);
    if (!page || !isNamedLikeACleanUp(methodOf(call))) return false;
    const callee = script.textOf(call.get('callee'));
    const isAskedFor = script.paths.some(
      (path) =>
        path.key !== 'callee' &&
        !path.parentPath?.isAssignmentExpression() &&
        script.textOf(path) === callee,
    );
    return NAMED_LIKE_A_PAGE.test(lastNameOf(page)) && (isAskedFor || callee.includes('?.'));
  });
  return hook && methodOf(hook);
}

function mentions(code: string, controller: string): boolean {
  return ["'", '"'].some(
    (quote) => code.includes(quote + controller + quote) || code.includes(`/${controller}${quote}`),
  );
}

/** The scripts that may create a page. None, if it is stored, and so may be shown again. */
function navigationOf(controller: string, { app }: Situation): Script[] {
  const all = creationsIn(app);
  const named = all.filter((creation) => creation.controller === controller);
  if (named.some(({ call }) => storeOf(call))) return [];
  const general = all.filter((creation) => creation.controller === undefined);
  if (named.length > 0) return named.map(({ script }) => script);
  const cachesPages = keptCreations(app).some((creation) => creation.controller === undefined);
  const isNamed = app.filesWith(/./).some((file) => mentions(app.text(file), controller));
  return cachesPages || !isNamed ? [] : general.map(({ script }) => script);
}

function disposeIn(script: Script, hook: string): Splice[] | undefined {
  const { file, text, ast, style, paths } = script;
  const disposal = [`$.dispose()${style.end}`];
  const own = paths.find((path) => {
    const store = storeOf(path);
    return store && [`exports.${hook}`, `$.${hook}`].includes(script.textOf(store));
  });
  if (own) {
    const body = own.isFunction() ? own.get('body') : undefined;
    const last = body?.isBlockStatement() ? body.get('body').at(-1) : undefined;
    const slot = last && new Slot(script, last);
    return slot && [...slot.preparation, slot.after(disposal)];
  }
  if (paths.some((path) => path.isIdentifier({ name: hook }))) return undefined;

  const lines = [`$.${hook} = function () {`, ...style.indented(disposal), `}${style.end}`];
  const last = (paths[0].get('body') as Script['paths']).at(-1);
  if (last) return [new Slot(script, last).after(lines, true)];
  const added = belowHeading(text, ast, lines);
  return [insertion(file, added.at, added.text, RANK.heading)];
}

/** The edits that dispose a page in its navigation's hook. Nothing, if there is no such hook. */
export function disposeInHook(controller: string, situation: Situation): Splice[] | undefined {
  const hook = navigationOf(controller, situation).map(hookIn).find(Boolean);
  if (!hook) return undefined;
  const edits = situation.app.scriptsOf(controller).map((script) => disposeIn(script, hook));
  return edits.includes(undefined) ? undefined : (edits as Splice[][]).flat();
}
