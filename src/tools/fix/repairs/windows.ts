// The windows that a script has in its own variables, as in a classic app.
import type { NodePath } from '@babel/core';
import { looksLike } from '../../app-index/guesses';
import {
  argumentsOf,
  bodyAround,
  contains,
  deferredBodyAround,
  isCall,
  isMember,
  keyOf,
  lastNameOf,
  methodOf,
  receiverOf,
  storeOf,
  stringOf,
} from '../../app-index/nodes';
import { createsAWindow } from '../../app-index/vocabulary';
import { distinct } from '../../build/lists';
import type { AppSource } from '../source/app-source';
import type { Script } from '../source/script';
import { handlerOf } from './close-handlers';
import type { Lifetime, Situation, WindowLifetime } from './repair';

const DOTTED_NAME = /^[\w$]+(\.[\w$]+)+$/;

/** Also true of Alloy's `$.UI.create('Window')`. */
export function createsWindow(path: NodePath): boolean {
  if (!isCall(path)) return false;
  const type = methodOf(path) === 'create' ? stringOf(argumentsOf(path)[0]) : undefined;
  return createsAWindow(type ? `create${type.split('.').at(-1)}` : methodOf(path));
}

/** On Android, Back closes the first window of a NavigationWindow, and tells the latter nothing. */
function isStackWithFirstWindow(creation: NodePath): boolean {
  if (!isCall(creation) || methodOf(creation) !== 'createNavigationWindow') return false;
  const [options] = argumentsOf(creation);
  return (
    options?.isObjectExpression() &&
    options.get('properties').some((each) => keyOf(each) === 'window')
  );
}

/** Such as `this.window` or `args.win`, if the script counts on their being there. */
function windowsInProperties(script: Script): NodePath[] {
  return script.paths.filter((path) => {
    const isWindow = isMember(path) && looksLike('windowVariable', lastNameOf(path));
    if (!isWindow || path.key !== 'object') return false;
    // A global may be any screen's window, and a view in the markup has a lifetime already.
    const text = script.textOf(path);
    return DOTTED_NAME.test(text) && !/^(Alloy|Ti|Titanium|global|\$(?!\.args))\b/.test(text);
  });
}

/** The parameters through which a module is given a controller, and uses it. */
function controllerParameters(script: Script): NodePath[] {
  return script.paths.filter((path) => {
    if (path.listKey !== 'params' || !looksLike('controllerVariable', lastNameOf(path)))
      return false;
    const binding = path.scope.getBinding(lastNameOf(path));
    return binding?.constant && binding.referencePaths.some(({ key }) => key === 'object');
  });
}

/** Names the class whose method or constructor has this code, and so what `this` is there. */
function classAround(script: Script, path: NodePath): string | undefined {
  const method = path.findParent((each) => each.isFunction() && !each.isArrowFunctionExpression());
  if (!method) return undefined;
  if (method.isMethod()) return `at ${method.parent.start}`;
  if (method.isFunctionDeclaration()) return method.node.id?.name;
  const store = storeOf(method);
  const owner = store && /^(\w+)\.prototype\.\w+$/.exec(script.textOf(store))?.[1];
  return owner ?? `at ${method.node.start}`;
}

/** The variables and properties that hold a window, where the script shows that they do. */
function windowsIn(script: Script): NodePath[] {
  const created = script.calls.filter(createsWindow).flatMap((call) => storeOf(call) ?? []);
  const listenedTo = script.calls
    .filter((call) => methodOf(call) === 'addEventListener')
    .filter((call) => /^(open|close|androidback)$/.test(stringOf(argumentsOf(call)[0]) ?? ''))
    .flatMap((call) => receiverOf(call) ?? []);
  const named = script.paths.filter(
    (path) => path.isIdentifier() && looksLike('windowVariable', path.node.name),
  );
  const declarations = [...listenedTo, ...named].flatMap((path) => {
    const binding = path.isIdentifier() ? path.scope.getBinding(path.node.name) : undefined;
    return binding?.identifier === path.node || (binding && listenedTo.includes(path)) ? path : [];
  });
  return [...created, ...declarations, ...windowsInProperties(script)];
}

/** The function or program in which an expression means at `site` what it does where it stands. */
function scopeShared(script: Script, expression: NodePath, site: NodePath): NodePath | undefined {
  const [name] = script.textOf(expression).split(/[.?:]/);
  if (name === 'this') {
    const isSameThis = classAround(script, site) === classAround(script, expression);
    return isSameThis ? bodyAround(site) : undefined;
  }
  const binding = expression.scope.getBinding(name);
  const declared = binding?.scope.path ?? bodyAround(expression);
  return site.scope.getBinding(name) === binding && contains(declared, site) ? declared : undefined;
}

/** The windows that the code at `site` can name, nearest first. */
export function windowsInReach(
  script: Script,
  site: NodePath,
  { app, facts }: Situation,
): WindowLifetime[] {
  const isReopened = facts.reopenedFiles.includes(script.file);
  const controllers = controllerParameters(script);
  const found = [...windowsIn(script), ...controllers].flatMap((window) => {
    const text = script.textOf(window).replace(/\??:.*/s, '');
    const expression = controllers.includes(window) ? `${text}.getView()` : text;
    const declared = scopeShared(script, window, site);
    if (!declared) return [];

    const [value] = script
      .valuesOf(window)
      .filter((each) => isCall(each) || each.isNewExpression());
    const created = value?.getStatementParent() ?? undefined;
    const home = created && contains(bodyAround(created), site) ? bodyAround(created) : declared;
    if (!home.isFunction() && !home.isProgram()) return [];
    const repeats = isReopened && deferredBodyAround(site) !== home;
    // A window that is made in one branch is missing after the others.
    const branch = created?.findParent((each) => each.isFunction() || each.isIfStatement());
    const isOptional = branch?.isIfStatement() && !contains(branch, site);
    const closing =
      value && app.mayBeAndroid && isStackWithFirstWindow(value)
        ? `${expression}.window`
        : expression;
    return { window: closing, created, home, isReopened: repeats, isOptional, owners: [] };
  });
  return distinct(found, ({ window }) => window)
    .sort((a, b) => b.home.node.start! - a.home.node.start!)
    .map((lifetime) => joined(app, script, lifetime));
}

/** With the `close` handler that the window has already. */
export function joined(app: AppSource, script: Script, lifetime: WindowLifetime): WindowLifetime {
  return { ...lifetime, handler: handlerOf(app, script, lifetime) };
}

/** Whether a lifetime's window has been created by the time that some code runs. */
export function existsAt({ created }: Lifetime, site: NodePath): boolean {
  return (created?.node.end ?? 0) <= site.node.start!;
}

/** The window that a module's function has, by the time that some code in it runs. */
export function ownWindowAt(
  script: Script,
  site: NodePath,
  situation: Situation,
): WindowLifetime | undefined {
  const inReach = script.controller ? [] : windowsInReach(script, site, situation);
  return inReach.find((each) => existsAt(each, site) && each.home === bodyAround(site));
}
