// The windows that a script has in its own variables, as in a classic app.
import type { NodePath } from '@babel/core';
import {
  argumentsOf,
  bodyAround,
  contains,
  deferredBodyAround,
  isCall,
  methodOf,
  receiverOf,
  storeOf,
  stringOf,
} from '../source/nodes';
import type { Script } from '../source/script';
import type { Lifetime, Situation } from './repair';

const CREATES_A_WINDOW = /^create\w*(Window|TabGroup)$/;
const NAMED_LIKE_A_WINDOW = /^_?(win|window|\w+Win(dow)?)$/;

/** The variables and properties that hold a window, where the script shows that they do. */
function windowsIn(script: Script): NodePath[] {
  const created = script.calls
    .filter((call) => CREATES_A_WINDOW.test(methodOf(call)))
    .flatMap((call) => storeOf(call) ?? []);
  const listenedTo = script.calls
    .filter((call) => methodOf(call) === 'addEventListener')
    .filter((call) => /^(open|close|androidback)$/.test(stringOf(argumentsOf(call)[0]) ?? ''))
    .flatMap((call) => receiverOf(call) ?? []);
  const named = script.paths.filter(
    (path) => path.isIdentifier() && NAMED_LIKE_A_WINDOW.test(path.node.name),
  );
  const declarations = [...listenedTo, ...named].flatMap((path) => {
    const binding = path.isIdentifier() ? path.scope.getBinding(path.node.name) : undefined;
    return binding?.identifier === path.node || (binding && listenedTo.includes(path)) ? path : [];
  });
  return [...created, ...declarations];
}

/** The windows that the code at `site` can name, nearest first. */
export function windowsInReach(script: Script, site: NodePath, { facts }: Situation): Lifetime[] {
  const isReopened = facts.reopenedFiles.includes(script.file);
  const found = windowsIn(script).flatMap((window) => {
    const expression = script.textOf(window).replace(/\??:.*/s, '');
    const [name] = expression.split('.');
    const binding = window.scope.getBinding(name);
    const declared = window.isIdentifier() && binding ? binding.scope.path : bodyAround(window);
    const isSameThis = name !== 'this' || bodyAround(site) === bodyAround(window);
    if (site.scope.getBinding(name) !== binding || !contains(declared, site) || !isSameThis)
      return [];

    const [value] = script
      .valuesOf(window)
      .filter((each) => isCall(each) || each.isNewExpression());
    const created = value?.getStatementParent() ?? undefined;
    const home = created && contains(bodyAround(created), site) ? bodyAround(created) : declared;
    if (!home.isFunction() && !home.isProgram()) return [];
    const repeats = isReopened && deferredBodyAround(site) !== home;
    return { window: expression, created, home, isReopened: repeats, owners: [] };
  });
  const distinct = found.filter(
    (each, index) => found.findIndex(({ window }) => window === each.window) === index,
  );
  return distinct.sort((a, b) => b.home.node.start! - a.home.node.start!);
}
