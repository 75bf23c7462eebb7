// Names for the variables that repairs add, taken from the code around them.
import type { NodePath } from '@babel/core';
import { isCreation } from '../../app-index/creations';
import {
  argumentsOf,
  isCall,
  isMember,
  lastNameOf,
  methodOf,
  receiverOf,
  stringOf,
  withoutTypes,
} from '../../app-index/nodes';

/** Such as 'onKeyboardChange' for 'on' and 'keyboard:change'. */
export function camelCase(...parts: string[]): string {
  const words = parts.flatMap((part) => part.match(/[A-Za-z0-9]+/g) ?? []);
  const [first = '', ...rest] = words.map((word) =>
    /[a-z]/.test(word) ? word : word.toLowerCase(),
  );
  const capitalised = rest.map((word) => word[0].toUpperCase() + word.slice(1));
  return first.charAt(0).toLowerCase() + first.slice(1) + capitalised.join('');
}

/** What the code calls a value: `button` for `args.button`, `createButton()` and `new Button()`. */
export function nounOf(expression: NodePath): string {
  const path = withoutTypes(expression);
  if (path.isNewExpression()) return camelCase(lastNameOf(path.get('callee')));
  if (path.isAssignmentExpression()) return nounOf(path.get('left'));
  if (isMember(path) && !lastNameOf(path)) return camelCase(nounOf(path.get('object')), 'entry');
  if (!isCall(path)) return camelCase(lastNameOf(path));
  if (isCreation(path))
    return camelCase(stringOf(argumentsOf(path)[0])?.replace(/^.*[/.]/, '') ?? '');
  const receiver = receiverOf(path);
  if (methodOf(path) === 'bind' && receiver) return camelCase('bound', nounOf(receiver));
  if (methodOf(path) === 'getView' && receiver) return camelCase(nounOf(receiver), 'view');
  return camelCase(/^(?:get|create|make|find)([A-Z]\w*)/.exec(methodOf(path))?.[1] ?? '');
}

/**
 * Names to try for a value, best first. The copy of a variable that may change, such as `timer`, is
 * `thisTimer`. `role` is what the value is to the clean-up, for when the code has no word for it.
 */
export function namesFor(expression: NodePath, role: string): string[] {
  const noun = nounOf(expression);
  return noun ? [noun, camelCase('this', noun), camelCase(noun, role)] : [role];
}
