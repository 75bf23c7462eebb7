import type { Attribute } from '../attributes/attribute';
import { locate } from '../input-error';
import type { Node } from '../node';
import { put } from '../plain-data';
import { doNotCache, type NestedErrors, relyOn } from '../validation';
import type { Record } from './record';

function errorOf(record: Record, attribute: Attribute, stored: unknown): unknown {
  const { required, checks } = attribute.declaration;
  const problem = typeof stored === 'object' && attribute.problem?.(stored);
  let error: unknown = problem || (required && !stored && 'Required');
  for (let index = 0; !error && index < checks.length; index++)
    error = checks[index].call(record, attribute.present(stored, record), attribute.name);
  return error;
}

/** The attributes' errors by name. */
export function validateAttributes(record: Record): NestedErrors | null {
  const { checked, checksReferences } = record._schema;
  if (checksReferences) doNotCache(record);
  let nested: NestedErrors | null = null;
  for (let index = 0; index < checked.length; index++) {
    const attribute = checked[index];
    const stored = attribute.read(record) as Node | null;
    const isOwned = !!stored && attribute.link === 'owns';
    // With no rule to break, a primitive is valid, and so is a child that was found to be.
    const isSound = isOwned
      ? stored._validation === null && stored._owner === record
      : typeof stored !== 'object';
    if (isSound && !attribute.hasRules) continue;
    try {
      const error = errorOf(record, attribute, stored);
      if (error) {
        nested ??= {};
        put(nested, attribute.name, error);
      }
    } catch (error) {
      throw locate(error, record, `.${attribute.name}`, stored);
    }
    if (isOwned) relyOn(record, stored);
  }
  return nested;
}
