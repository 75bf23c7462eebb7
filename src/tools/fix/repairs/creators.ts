// Where the app creates a controller that no closing window would end.
import type { Element } from '@xmldom/xmldom';
import { creationsOf, isCreation } from '../../app-index/creations';
import {
  callGiven,
  type CallPath,
  keyOf,
  methodOf,
  storeOf,
  stringOf,
} from '../../app-index/nodes';
import { openingsOf, viewTakenFrom } from '../safety/reopening';
import type { AppSource } from '../source/app-source';
import { rootOf } from '../source/markup';
import type { Script } from '../source/script';
import type { Situation } from './repair';

export interface Creator {
  /** Empty if what is created may be opened after its creator has closed. */
  file: string;
  /** None for a tag in markup. */
  calls: CallPath[];
}

/** The tags of a view that create a controller. */
export function tagsCreating(app: AppSource, file: string, controller: string): Element[] {
  const view = app.view(file);
  return view.elements.filter((element) => view.childOf(element) === controller);
}

/** Whether a controller's window is the first of a tab. It gets no `close` from its TabGroup on iOS. */
export function isTabRoot(app: AppSource, controller: string): boolean {
  return creationsOf(app)
    .of(controller)
    .some(({ file, call }) => {
      if (!call)
        return tagsCreating(app, file, controller).some(
          ({ parentNode }) => parentNode?.nodeName === 'Tab',
        );
      const view = viewTakenFrom(call);
      const isGivenToATab = ({ parentPath }: { parentPath: typeof view | null }): boolean => {
        const options = parentPath && keyOf(parentPath) === 'window' ? parentPath.parentPath : null;
        const taker = options && callGiven(options);
        return Boolean(taker) && methodOf(taker!) === 'createTab';
      };
      const store = view && storeOf(view);
      const binding = store?.isIdentifier() ? store.scope.getBinding(store.node.name) : undefined;
      return [view ?? [], binding?.referencePaths ?? []].flat().some(isGivenToATab);
    });
}

/** Whether a script has the controller's name in it, as a call of a navigation helper does. */
export function isNamedSomewhere(app: AppSource, controller: string): boolean {
  const isItsName = (text = ''): boolean => text === controller || text.endsWith(`/${controller}`);
  const inMarkup = app.views.some(({ elements }) =>
    elements.some((element) =>
      Array.from(element.attributes).some(({ value }) => isItsName(value)),
    ),
  );
  return (
    inMarkup ||
    app.scriptsWith(controller).some(({ paths }) => paths.some((path) => isItsName(stringOf(path))))
  );
}

/** A child that is kept in a global is meant to outlive the controller that made it. */
export function canOwn(app: AppSource, script: Script, call: CallPath): boolean {
  const store = storeOf(viewTakenFrom(call) ?? call);
  const place = store?.isIdentifier() ? undefined : store && app.accesses.accessOf(store);
  const isShared = place?.kind === 'global' || place?.kind === 'module';
  return script.seesController(call) && !isShared;
}

/** Whether a controller has no window, and no run has seen the app create it. */
export function isUnseenPage(controller: string, { app, facts }: Situation): boolean {
  const isSeen = facts.creations.some((creation) => creation.controller === controller);
  return !isSeen && controller !== 'index' && rootOf(app, controller)?.kind === 'view';
}

/** What a run has shown or, without that, what the source shows. */
export function creatorsOf(controller: string, situation: Situation): Creator[] {
  const { app, facts, reopened } = situation;
  const hasWindow = rootOf(app, controller)?.kind === 'window';
  const seen = facts.creations.filter((creation) => creation.controller === controller);
  const endsByItself = hasWindow && !reopened.has(controller);
  if (seen.length === 0 && !endsByItself) {
    return creationsOf(app)
      .of(controller)
      .map(({ file, call }) => ({ file, calls: call ? [call] : [] }));
  }
  return seen
    .filter(({ wasOpened }) => !endsByItself || !wasOpened)
    .filter(({ file }) => !file.includes('node_modules/'))
    .map(({ file, line }) => {
      if (file.endsWith('.xml')) return { file, calls: [] };
      const script = app.script(file);
      const calls = script.atLine(line, script.calls.filter(isCreation));
      // A window that was never opened here may be on another day, after its creator has closed.
      const mayOpenLater =
        endsByItself && calls.some((call) => openingsOf(app, call, false).length > 0);
      return mayOpenLater ? { file: '', calls: [] } : { file, calls };
    });
}
