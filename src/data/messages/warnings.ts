// What the data layer tells the logger about an app's mistakes. This file loads with the first of
// them, as `warnings()`, so an app that makes none does not carry the text.
import { classNameOf, describe } from '../../checks/values';
import { log } from '../../events/logger';

const told = new WeakMap<object, Set<string>>();

/** Whether this is the first time that `subject` is said to have this problem. */
function isFirst(subject: object, problem: string): boolean {
  const problems = told.get(subject) ?? new Set<string>();
  if (problems.has(problem)) return false;
  told.set(subject, problems.add(problem));
  return true;
}

export function undefinedAttribute(label: string): void {
  const message = `${label} is declared as undefined: a typo or an import cycle? To hold anything, declare it as null.`;
  log('warn', 'undefined-attribute', message);
}

const DECLARATION_ADVICE = {
  undefinedDefault: 'value(undefined) has no effect. For no default, use value(null)',
  functionDefault: 'a function given to value() is not called. Compute a default in initialize()',
  events: 'events() has no effect on this type. Use watcher() to hear of a new value',
  changeEvents: 'changeEvents(true) only has an effect on a nested or shared record or collection',
};

export function ignoredDeclaration(label: string, which: keyof typeof DECLARATION_ADVICE): void {
  log('warn', 'ignored-declaration', `${label}: ${DECLARATION_ADVICE[which]}.`);
}

export function ignoredMember(node: object, name: string): void {
  const remedy = name === 'defaults' ? 'Give defaults in the attributes' : 'Make it static';
  const message = `${classNameOf(node)}: "${name}" has no effect. ${remedy}.`;
  log('warn', 'ignored-member', message, { name });
}

const OPTION_ADVICE = {
  add: '{ add: true } does not keep the other members, as it did in Backbone 0.9.2. Pass { remove: false }',
  at: '"at" has no effect unless you also pass { remove: false }',
  validate:
    '{ validate: true } does not block a write, and the record is now invalid. Ask isValid()',
};

export function ignoredOption(node: object, name: keyof typeof OPTION_ADVICE): void {
  log('warn', 'ignored-option', `${classNameOf(node)}: ${OPTION_ADVICE[name]}.`, { name });
}

export function fieldHidesAttribute(record: object, name: string): void {
  const message =
    `${classNameOf(record)}: the class field "${name}" hides the attribute of that name. ` +
    `Remove the field and give its default in the attributes; in TypeScript, write "declare ${name}".`;
  log('error', 'field-hides-attribute', message, { name });
}

export function undeclaredAttribute(record: object, name: string): void {
  const message = `${classNameOf(record)} has no attribute "${name}", so that key was dropped.`;
  log('warn', 'undeclared-attribute', message, { name });
}

export function secondOwner(holder: object, step: string, child: object, owner: object): void {
  const message =
    `${classNameOf(holder)}${step} cannot own this ${classNameOf(child)}: ${classNameOf(owner)} already does. ` +
    'Refer to it with shared(T) or Collection.Refs, pass a clone(), or first remove it with { unset: true }.';
  log('error', 'second-owner', message, { child, owner, holder });
}

export function duplicateMember(collection: object, record: object, id: unknown): void {
  const message = `${classNameOf(collection)} now has two members with the id "${id}"; get() finds the one that had it first.`;
  log('warn', 'duplicate-id', message, { collection, record });
}

export function duplicateItem(collection: object, record: object, id: unknown): void {
  const message =
    `${classNameOf(collection)} was given several items with the id "${id}", and made one member of them. ` +
    'If they are different records, name a key that tells them apart in idAttribute, or drop the id in parse().';
  log('warn', 'duplicate-id', message, { collection, record });
}

export function unknownComparator(collection: { model: object }, name: string): void {
  if (!isFirst(collection.model, `comparator ${name}`)) return;
  const message =
    `${classNameOf(collection)} is not sorted: the comparator "${name}" is no attribute or getter of its members. ` +
    'For any other order, give a function.';
  log('warn', 'unknown-comparator', message, { collection, name });
}

export function ambiguousDate(record: object, name: string, input: unknown, date: Date): void {
  const message =
    `${classNameOf(record)}.${name}: ${describe(input)} was read as milliseconds, which is ${date.toJSON()}. ` +
    "Declare the unit with storedAs('seconds') or storedAs('milliseconds'), or read it with a parse hook.";
  log('warn', 'ambiguous-date', message, { name, input });
}

export function emptyParse(record: object, input: unknown): void {
  if (!isFirst(record.constructor, 'parse')) return;
  const message =
    `${classNameOf(record)}: parse() found no values in its input. ` +
    'It also gets each item of a list, and nested data, which have no envelope of their own.';
  log('warn', 'empty-parse', message, { input });
}

export function handlerFailed(error: unknown): void {
  const message = `Another handler of the same change also threw: ${error}`;
  log('error', 'handler-failed', message, { error });
}
