// Who reads and who writes a variable, a global or a property, in the whole app: scripts, markup
// and styles. In doubt, a mention counts. So no reader is missing, and a namesake may be listed.
import type { NodePath } from '@babel/core';
import type { Binding } from '@babel/traverse';
import type { SourcePosition } from '../build/positions';
import { type Access, ANY_KEY, nameOfAccess, soleValueOf } from './access';
import type { AppIndex } from './app-index';
import {
  isMember,
  keyOf,
  lastNameOf,
  storedValueOf,
  storeOf,
  stringOf,
  withoutTypes,
  withTypes,
} from './nodes';
import { type Script, scriptOf } from './script';

/** Something that holds a value. The object of a property is unknown in `this.a` or `f().a`. */
export type Place =
  | { kind: 'variable'; binding: Binding }
  | { kind: 'global'; name: string }
  | { kind: 'property'; object: Access | undefined; key: string };

export interface Reference extends SourcePosition {
  isWrite: boolean;
  /**
   * The expression; or the variable that `const { a } = b` or an import gives the value to. Markup,
   * styles and scripts that do not parse have none.
   */
  path?: NodePath;
  /** What a write stores, if the source shows it. */
  value?: NodePath;
}

export function positionOfNode(path: NodePath): SourcePosition {
  return { file: scriptOf(path).file, line: path.node.loc!.start.line };
}

/** A pattern for a name as a whole word. */
export function wordPattern(name: string): RegExp {
  return new RegExp(`(?<![\\w$])${name.replace(/\W/g, '\\$&')}(?![\\w$])`);
}

export function placeOfBinding(index: AppIndex, binding: Binding): Place {
  const { kind, root } = index.accesses.variableOf(binding);
  return kind === 'global' ? { kind, name: root } : { kind: 'variable', binding };
}

/** The place that a name, a member expression or an object's `key: value` spells. */
export function placeAt(index: AppIndex, expression: NodePath): Place | undefined {
  const path = withoutTypes(expression);
  if (path.isIdentifier()) {
    const binding = path.scope.getBinding(path.node.name);
    return binding ? placeOfBinding(index, binding) : { kind: 'global', name: path.node.name };
  }
  if (path.isProperty() || path.isMethod())
    return { kind: 'property', object: ownerOf(index, path), key: keyOf(path) || ANY_KEY };
  if (!isMember(path)) return undefined;
  const access = index.accesses.accessOf(path);
  if (access?.kind === 'global' && access.keys.length === 0)
    return { kind: 'global', name: access.root };
  const object = index.accesses.accessOf(path.get('object'));
  return { kind: 'property', object, key: lastNameOf(path) || ANY_KEY };
}

/** The object that a member of a literal ends up in. */
function ownerOf(index: AppIndex, member: NodePath): Access | undefined {
  const literal = member.parentPath!;
  if (literal.parentPath?.isExportDefaultDeclaration())
    return index.accesses.exportsOf(scriptOf(member));
  const store = literal.isObjectExpression() ? storeOf(literal) : undefined;
  return store && index.accesses.accessOf(store);
}

/** What a name or a member expression does with its place. */
export function referenceAt(path: NodePath): Reference {
  const { key, parentPath } = withTypes(path);
  const isAssigned = key === 'left' && parentPath!.isAssignmentExpression({ operator: '=' });
  const isDeleted = parentPath!.isUnaryExpression({ operator: 'delete' });
  const isWrite = isAssigned || isDeleted || key === 'id';
  const value = parentPath!.isFunctionDeclaration() ? parentPath : storedValueOf(path);
  return { ...positionOfNode(path), isWrite, path, value: isWrite ? value : undefined };
}

function referencesToBinding(binding: Binding): Reference[] {
  const { name } = binding.identifier;
  return mentionsOf(scriptOf(binding.path), name)
    .filter((path) => bindingAt(path, name) === binding)
    .filter((path) => path.node !== binding.identifier || path.key === 'id')
    .map(referenceAt);
}

/** A function's own name belongs to the scope around it. */
function bindingAt(path: NodePath, name: string): Binding | undefined {
  const isFunctionName = path.key === 'id' && path.parentPath!.isFunctionDeclaration();
  return (isFunctionName ? path.parentPath!.parentPath! : path).scope.getBinding(name);
}

/** The identifiers that stand for a variable of this name, and not for a property. */
function mentionsOf(script: Script, name: string): NodePath[] {
  return script.named(name).filter((path) => {
    const isTarget = path.key === 'left' || path.key === 'id';
    return path.isIdentifier() && (isTarget || (path as NodePath).isReferencedIdentifier());
  });
}

/** The lines of markup, styles and unparsed scripts that have a name in them. */
function mentionsInText(index: AppIndex, spelling: RegExp, files: string[]): Reference[] {
  return files.flatMap((file) =>
    index
      .text(file)
      .split('\n')
      .flatMap((text, at) => (spelling.test(text) ? { file, line: at + 1, isWrite: false } : [])),
  );
}

function unparsedWith(index: AppIndex, name: string): Reference[] {
  const files = index.filesWith(name).filter((file) => !index.scriptIfParsed(file));
  return mentionsInText(index, wordPattern(name), files);
}

/** The attributes whose values Alloy writes into the controller as code. */
const CODE_ATTRIBUTE = /^(on[A-Z]\w*|if|dataFilter|dataTransform)$/;

/** Markup names a handler, a filter or a condition by its variable. */
function usesInMarkup(index: AppIndex, name: string, controller?: string): Reference[] {
  const isUse = new RegExp(`(?<!\\.)${wordPattern(name).source}`);
  const declaresIt = (owner: string): boolean =>
    index
      .filesOf(owner, 'controllers')
      .some((file) => index.scriptIfParsed(file)?.paths[0].scope.hasOwnBinding(name));
  return index.views
    .filter((view) => view.text.includes(name))
    .filter((view) => (controller ? view.controller === controller : !declaresIt(view.controller)))
    .flatMap(({ file, elements }) =>
      elements
        .flatMap((element) => Array.from(element.attributes))
        .filter((each) => CODE_ATTRIBUTE.test(each.name) && isUse.test(each.value))
        .map(({ lineNumber }) => ({ file, line: lineNumber ?? 1, isWrite: false })),
    );
}

function referencesToGlobal(index: AppIndex, name: string): Reference[] {
  const isIt = (path: NodePath): boolean => {
    const place = placeAt(index, path);
    return place?.kind === 'global' && place.name === name;
  };
  const inScripts = index
    .scriptsWith(name)
    .flatMap((script) => [...mentionsOf(script, name), ...script.named(name).filter(isMember)])
    .filter(isIt)
    .map(referenceAt);
  return [...inScripts, ...usesInMarkup(index, name), ...unparsedWith(index, name)];
}

/** An object that no other name of this kind can stand for. */
function isFixed({ kind, root, keys }: Access): boolean {
  if (kind === 'global') return root === 'Ti' || (root === 'Alloy' && keys.length <= 1);
  return kind !== 'variable' && keys.length === 0;
}

/** Whether an object is only ever used to reach its properties, so that it has no unknown names. */
function isConfined(index: AppIndex, object: Access): boolean {
  const name = nameOfAccess(object);
  const staysHere = (mention: NodePath): boolean => {
    const store = storeOf(mention);
    if (!store) return /^(object|id|left|test)$/.test(String(withTypes(mention).key));
    const isAlias = index.nameOf(store) === name && store.isIdentifier();
    return store.isObjectPattern() || (isAlias && usesOfAlias(store).every(staysHere));
  };
  const usesOfAlias = (alias: NodePath): NodePath[] =>
    alias.scope.getBinding(lastNameOf(alias))?.referencePaths ?? [];
  if (name === 'Alloy.Globals') {
    const mentions = index.scriptsWith('Globals').flatMap((script) => script.named('Globals'));
    return mentions.filter(isMember).every(staysHere);
  }
  const { binding, keys } = object;
  const isLiteral = binding && keys.length === 0 && soleValueOf(binding)?.isObjectExpression();
  return Boolean(isLiteral) && binding!.referencePaths.every(staysHere);
}

/** A test of whether an object may be this one. */
function matcherFor(index: AppIndex, object: Access | undefined): (other?: Access) => boolean {
  const name = object && nameOfAccess(object);
  const isOnlyByName = object !== undefined && isConfined(index, object);
  return (other) => {
    if (!other) return !isOnlyByName;
    if (nameOfAccess(other) === name) return true;
    if (isOnlyByName || (object && isFixed(object) && isFixed(other))) return false;
    return !(other.binding && isConfined(index, other));
  };
}

/** What a `key` of an object literal, a class, a pattern, an import or an export refers to. */
function referenceByKey(
  index: AppIndex,
  member: NodePath,
): { object: Access | undefined; reference: Reference } | undefined {
  const read = (path: NodePath): Reference => ({ ...positionOfNode(path), isWrite: false, path });
  if (member.isImportSpecifier()) {
    const id = stringOf(member.parentPath.get('source') as NodePath)!;
    return { object: index.accesses.ofModule(id, member), reference: read(member.get('local')) };
  }
  if (!member.isProperty() && !member.isMethod()) return undefined;
  const value = member.isMethod() ? member : (member.get('value') as NodePath);
  if (member.parentPath.isObjectPattern())
    return { object: index.accesses.ofPattern(member.parentPath), reference: read(value) };
  const reference = { ...positionOfNode(member), isWrite: true, path: member, value };
  return { object: ownerOf(index, member), reference: value.node ? reference : read(member) };
}

/** `export const a = b` writes the module's property. */
function exportsNamed(index: AppIndex, script: Script, key: string, name?: string): Reference[] {
  if (nameOfAccess(index.accesses.exportsOf(script)) !== name) return [];
  const binding = script.paths[0].scope.getOwnBinding(key);
  if (!binding || !exportedNamesOf(binding).includes(key)) return [];
  return referencesToBinding(binding)
    .filter(({ isWrite }) => isWrite)
    .map((write) => ({ ...write, value: write.path }));
}

/** The names under which an ES module exports a variable. */
export function exportedNamesOf({ referencePaths, identifier }: Binding): string[] {
  return referencePaths.flatMap((path) => {
    if (path.isExportNamedDeclaration()) return identifier.name;
    return path.parentPath?.isExportSpecifier() ? lastNameOf(path.parentPath.get('exported')) : [];
  });
}

function referencesToProperty(
  index: AppIndex,
  object: Access | undefined,
  key: string,
): Reference[] {
  if (key === ANY_KEY) return object ? membersOf(index, object).map(referenceAt) : [];
  const name = object && nameOfAccess(object);
  const mayBeIt = matcherFor(index, object);
  const byName = index.scriptsWith(key).flatMap((script) => [
    ...script.named(key).flatMap((path) => {
      if (isMember(path))
        return mayBeIt(index.accesses.accessOf(path.get('object'))) ? referenceAt(path) : [];
      const found = referenceByKey(index, path);
      return found && mayBeIt(found.object) ? found.reference : [];
    }),
    ...exportsNamed(index, script, key, name),
  ]);
  const inMarkup = index.files.filter((file) => /\.(xml|tss)$/.test(file));
  const isShared = name?.startsWith('Alloy.');
  return [
    ...byName,
    ...(object ? membersOf(index, object, 'computed').map(referenceAt) : []),
    ...(isShared ? mentionsInText(index, wordPattern(`${name}.${key}`), inMarkup) : []),
    ...unparsedWith(index, key),
  ];
}

/** The member expressions on an object. One that is computed may be any of its properties. */
function membersOf(index: AppIndex, object: Access, only?: 'computed'): NodePath[] {
  const name = nameOfAccess(object);
  // An alias is declared with the object's last name, or is named after it.
  const sign = (object.keys.at(-1) ?? object.root).replace(/^.*\/|\.js$/g, '');
  const isIn = (script: Script): boolean => nameOfAccess(index.accesses.exportsOf(script)) === name;
  const own = index.scriptFiles.filter((file) => file.includes(sign));
  const scripts = new Set([
    ...index.scriptsWith(new RegExp(wordPattern(sign), 'i')),
    ...own.flatMap((file) => index.scriptIfParsed(file) ?? []).filter(isIn),
  ]);
  return [...scripts].flatMap((script) =>
    (only ? script.named('') : script.paths.filter(isMember)).filter(
      (path) => index.nameOf(path.get('object') as NodePath) === name,
    ),
  );
}

function find(index: AppIndex, place: Place): Reference[] {
  if (place.kind === 'global') return referencesToGlobal(index, place.name);
  if (place.kind === 'property') return referencesToProperty(index, place.object, place.key);
  const { binding } = place;
  const script = scriptOf(binding.path);
  const { name } = binding.identifier;
  const isSeenByMarkup = script.controller && binding.scope.path.isProgram();
  const imports = exportedNamesOf(binding)
    .flatMap((key) => referencesToProperty(index, index.accesses.exportsOf(script), key))
    .filter(({ isWrite }) => !isWrite);
  return [
    ...referencesToBinding(binding),
    ...imports,
    ...(isSeenByMarkup ? usesInMarkup(index, name, script.controller) : []),
  ];
}

/** The same text for the same place. */
export function idOfPlace(place: Place): string {
  if (place.kind === 'global') return place.name;
  if (place.kind === 'property')
    return `${place.object ? nameOfAccess(place.object) : '?'}.${place.key}`;
  const { binding } = place;
  return nameOfAccess({ kind: 'variable', root: binding.identifier.name, keys: [], binding });
}

const found = new WeakMap<AppIndex, Map<string, Reference[]>>();

/** Every read and write that may be of this place. */
export function referencesTo(index: AppIndex, place: Place): Reference[] {
  const known = found.get(index) ?? new Map<string, Reference[]>();
  const id = idOfPlace(place);
  if (!known.has(id)) found.set(index, known.set(id, find(index, place)));
  return known.get(id)!;
}
