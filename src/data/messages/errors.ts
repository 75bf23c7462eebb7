// The errors for mistakes in an app's declarations and calls. Like warnings.ts, this file loads
// with the first mistake, as `errors()`.
import { classNameOf, describe } from '../../checks/values';
import { CYCLIC, InputError, MAX_NESTING } from '../input-error';

const needs = (need: string, given: unknown): TypeError =>
  new TypeError(`${need}, but got ${describe(given)}.`);

// Declarations

export const undefinedType = (): Error =>
  new TypeError('type() got undefined. If it should be a class, check for an import cycle.');

export const notAHook = (method: string, given: unknown): Error =>
  needs(`type(T).${method}() needs a function`, given);

export const notADate = (): Error => new TypeError('storedAs() is only for type(Date).');

export const notADateFormat = (given: unknown): Error =>
  needs("type(Date).storedAs() needs 'seconds', 'milliseconds' or 'day'", given);

export const notSharable = (given: unknown): Error =>
  needs('shared() needs a record or collection class', given);

export const notASubsetClass = (given: unknown): Error =>
  needs('subsetOf() needs a collection class as its second argument', given);

export const notABase = (): Error =>
  new TypeError('attributes(): the base must be a record class.');

export const notAttributes = (prototype: object, given: unknown): Error =>
  new TypeError(
    `${classNameOf(prototype)}.attributes must be an object, but is ${describe(given)}.`,
  );

export const typeInDefault = (label: string): Error =>
  new TypeError(
    `${label}: a default cannot contain types. Use Array, T.Collection or attributes({...}).`,
  );

export const notAClass = (label: string): Error =>
  new TypeError(`${label}: this function is not a class. Compute a default in initialize().`);

export const hidesMember = (prototype: object, name: string): Error =>
  new TypeError(
    `${classNameOf(prototype)}: the attribute "${name}" would hide the record's own "${name}". ` +
      'Rename one of them (parse() and toJSON() can map a key), or use a get or set hook.',
  );

export const notACollectionClass = (prototype: object): Error =>
  new TypeError(`${classNameOf(prototype)}.Collection must be a subclass of Collection.`);

export const notAModel = (collection: object, given: unknown): Error =>
  new TypeError(
    `${classNameOf(collection)}: the model must be a record class, but is ${describe(given)}.`,
  );

export const noSuchMethod = (node: object, method: unknown): Error =>
  new TypeError(`${classNameOf(node)} has no method "${method}" to handle the event.`);

// Writes

export function tooDeep(ancestors: unknown[]): InputError {
  const problem = `nested more than ${MAX_NESTING} levels deep. (A record that contains its own class needs type(T).value(null).)`;
  const isCyclic = new Set(ancestors).size < ancestors.length;
  return new InputError(isCyclic ? CYCLIC : problem, new Set());
}

export const nothingParsed = (): InputError =>
  new InputError(
    'parse() returned undefined. If it unwraps an envelope, have it pass on data that has none.',
  );

export const sortArgument = (collection: object): Error =>
  new TypeError(`${classNameOf(collection)}: sort() takes only options. Set the comparator first.`);

export const writeInsideWrite = (collection: object): Error =>
  new Error(
    `${classNameOf(collection)} cannot be changed by a hook, comparator or initialize() that runs inside another of its writes.`,
  );

export function handlerLoop(node: object, names: string[], rounds: number): Error {
  const detail = names.length > 0 ? ` (${names.join(', ')})` : '';
  return new Error(
    `${classNameOf(node)}: handlers keep changing each other${detail}; stopped after ${rounds} rounds. ` +
      'Look for a change handler that always writes a new value.',
  );
}
