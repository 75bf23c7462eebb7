// A learnt reply as XML. An object is an element, whose keys are its children's tags, or its
// attributes' names after an `@`. Any other value is an element with that text.
import { idAt, isJsonObject, type Json, type Path, type Visitor } from './replies';

export const ATTRIBUTE = '@';

const escaped = (value: Json): string =>
  String(value).replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** Each element has an `id`, by which it is known when the app reads it. */
function elementOf(tag: string, value: Json, path: Path, visit?: Visitor): string {
  const entries = isJsonObject(value) ? Object.entries(value) : [];
  const isAttribute = ([key]: [string, Json]): boolean => key.startsWith(ATTRIBUTE);
  const attributes = entries.filter(isAttribute).map(([key, each]) => {
    visit?.(each, [...path, key]);
    return ` ${key.slice(1)}="${escaped(each)}"`;
  });
  const children = entries
    .filter((entry) => !isAttribute(entry))
    .map(([key, each]) => elementOf(key, each, [...path, key], visit));
  // A tag with a prefix does not parse unless the prefix is declared.
  const namespace = tag.includes(':') ? ` xmlns:${tag.split(':')[0]}="https://example.com/"` : '';
  visit?.({ id: idAt(path) }, path);
  if (!isJsonObject(value)) visit?.(String(value), path);
  const content = isJsonObject(value) ? children.join('') : escaped(value);
  return `<${tag} id="${idAt(path)}"${namespace}${attributes.join('')}>${content}</${tag}>`;
}

export function plainXml(value: Json, path: Path, visit?: Visitor): string {
  return elementOf('reply', value, path, visit);
}
