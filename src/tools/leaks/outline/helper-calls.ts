// The app's own calls that give a screen's name to a navigation helper, such as
// `Alloy.Globals.navigator.open('profile', { id: 1 })`. Each is made into source text that can run
// anywhere in the app. Whether it does open the screen, the run shows.
import type { NodePath } from '@babel/core';
import type { AppIndex } from '../../app-index/app-index';
import { isCreation, isNameOf } from '../../app-index/creations';
import { argumentsOf, type CallPath } from '../../app-index/nodes';
import { distinct } from '../../build/lists';
import { sourceOf } from './seen-arguments';

const MOST_HELPERS = 2;

/** The argument is the name, or an object of options that has it. */
function names(argument: NodePath, controller: string): boolean {
  if (!argument.isObjectExpression()) return isNameOf(controller, argument);
  return argument
    .get('properties')
    .some((each) => each.isObjectProperty() && names(each.get('value'), controller));
}

/** Nothing for a function that only its own script can reach, or one of the platform's. */
function calleeOf(index: AppIndex, call: CallPath): string | undefined {
  const access = index.accesses.accessOf(call.get('callee'));
  if (access?.kind !== 'global' && access?.kind !== 'module') return undefined;
  const { kind, root, keys } = access;
  const isPlatforms = kind === 'global' && /^(Ti|L|require|console|alert)$/.test(root);
  if (isPlatforms && keys.at(-1) !== 'fireEvent') return undefined;
  const start = kind === 'module' ? `require(${JSON.stringify(root)})` : root;
  return start + keys.map((key) => `[${JSON.stringify(key)}]`).join('');
}

export function helperCallsOf(index: AppIndex, controller: string): string[] {
  const found = index
    .scriptsWith(controller)
    .flatMap(({ calls }) => calls)
    .filter((call) => !isCreation(call) && argumentsOf(call).some((arg) => names(arg, controller)))
    .flatMap((call) => {
      const callee = calleeOf(index, call);
      const args = argumentsOf(call).map((arg) => sourceOf(arg) ?? 'undefined');
      return callee ? { callee, args } : [];
    });
  return distinct(found, ({ callee }) => callee)
    .slice(0, MOST_HELPERS)
    .map(({ callee, args }) => `${callee}(${args.join()})`);
}
