// Gives one name to all the ways of spelling a place. After `var g = Alloy.Globals`, both `g.user`
// and `require('alloy').Globals['user']` are `Alloy.Globals.user`.
import type { NodePath } from '@babel/core';
import type { Binding } from '@babel/traverse';
import {
  argumentsOf,
  type CallPath,
  isCall,
  isEmptyValue,
  isMember,
  lastNameOf,
  methodOf,
  receiverOf,
  stringOf,
  withoutTypes,
} from './nodes';
import { type Script, scriptOf } from './script';

/** Stands for a key that is only known at run time, as in `pages[name]`. */
export const ANY_KEY = '*';

/** Where an expression starts, and the properties that it follows from there. */
export interface Access {
  /**
   * - global: `root` is its name. The top-level variables of alloy.js and app.js are among them.
   * - variable: one that a script declares, and that is no alias. `root` is its name.
   * - module: the exports of one of the app's scripts. `root` is its path in the built app.
   * - package: those of a native module or a package. `root` is its id.
   * - controller: an instance, such as `$`. `root` is the controller's name.
   */
  kind: 'global' | 'variable' | 'module' | 'package' | 'controller';
  root: string;
  keys: string[];
  /** For a variable. */
  binding?: Binding;
}

/** What the resolver has to know about the app's files. */
export interface Files {
  /** The built path of the app's script that an id stands for. */
  moduleFor(id: string, fromFile: string): string | undefined;
  builtPathOf(file: string): string;
  widgetOf(file: string): string | undefined;
  globalBinding(name: string): Binding | undefined;
}

const GLOBAL_OBJECTS = ['global', 'globalThis'];
const GLOBAL_PACKAGES = new Map([
  ['alloy', 'Alloy'],
  ['alloy/underscore', '_'],
  ['alloy/backbone', 'Backbone'],
]);

const start = (kind: Access['kind'], root: string): Access => ({ kind, root, keys: [] });

const globalNamed = (name: string): Access => start('global', name === 'Titanium' ? 'Ti' : name);

/** The access to one property further. */
export function withKey(access: Access, key: string): Access {
  const isBareGlobal = access.kind === 'global' && access.keys.length === 0;
  if (isBareGlobal && GLOBAL_OBJECTS.includes(access.root)) return globalNamed(key);
  if (isBareGlobal && access.root === 'Alloy' && ['_', 'Backbone'].includes(key))
    return globalNamed(key);
  return { ...access, keys: [...access.keys, key] };
}

/**
 * The same text for the same place, such as `Ti.App`, `<module /net.js>.send`,
 * `<controller detail>.win` or `<variable list app/lib/a.js:12>.length`.
 */
export function nameOfAccess({ kind, root, keys, binding }: Access): string {
  const declared = binding ? ` ${scriptOf(binding.path).file}:${binding.identifier.start}` : '';
  return [kind === 'global' ? root : `<${kind} ${root}${declared}>`, ...keys].join('.');
}

/** The one expression that a variable is ever given, apart from `null` and `undefined`. */
export function soleValueOf(binding: Binding): NodePath | undefined {
  const values = [binding.path, ...binding.constantViolations].map((write) => {
    if (write.isAssignmentExpression({ operator: '=' }) && write.get('left').isIdentifier())
      return write.get('right');
    const isPlain = write.isVariableDeclarator() && write.get('id').isIdentifier();
    const isInLoopHead = write.parentPath?.key === 'left';
    return isPlain && !isInLoopHead ? (write.get('init') as NodePath) : undefined;
  });
  const given = values.filter((value) => !value || !isEmptyValue(value));
  return given.length === 1 ? given[0] : undefined;
}

export class AccessResolver {
  private readonly ofBindings = new Map<Binding, Access>();

  constructor(private readonly files: Files) {}

  /** The place whose value an expression has. Nothing for a literal, `this.x` or most calls. */
  accessOf(expression: NodePath): Access | undefined {
    const path = withoutTypes(expression);
    if (path.isIdentifier()) return this.ofIdentifier(path, path.node.name);
    if (path.isThisExpression()) return this.ofThis(path);
    if (isCall(path)) return this.ofCall(path);
    if (path.isAssignmentExpression({ operator: '=' })) return this.accessOf(path.get('left'));
    if (path.isLogicalExpression() && path.node.operator !== '&&') {
      // `Alloy.Globals.pages || {}`
      const fallback = path.get('right');
      const isDefault = fallback.isObjectExpression() || fallback.isArrayExpression();
      return isDefault ? this.accessOf(path.get('left')) : undefined;
    }
    if (!isMember(path)) return undefined;
    const object = this.accessOf(path.get('object'));
    const key = lastNameOf(path) || ANY_KEY;
    const isExports = object && nameOfAccess(object) === 'module' && key === 'exports';
    return isExports ? this.exportsOf(scriptOf(path)) : object && withKey(object, key);
  }

  /** The variable itself, whatever it is an alias of. */
  variableOf(binding: Binding): Access {
    const { name } = binding.identifier;
    const isInMain = this.files.builtPathOf(scriptOf(binding.path).file) === '/app.js';
    if (isInMain && binding.scope.path.isProgram()) return globalNamed(name);
    return { ...start('variable', name), binding };
  }

  /** What other scripts get from this one. */
  exportsOf({ controller, file }: Script): Access {
    if (controller) return start('controller', controller);
    return start('module', this.files.builtPathOf(file));
  }

  /** The controller that a call of `createController` or `createWidget` names. */
  controllerCreatedBy(call: CallPath): string | undefined {
    const [first, second] = argumentsOf(call).map(stringOf);
    const name = first?.replace(/^\//, '');
    if (!name) return undefined;
    if (methodOf(call) === 'createWidget') return `${name}/${second ?? 'widget'}`;
    if (methodOf(call) !== 'createController') return undefined;
    const isWidgets = receiverOf(call)?.isIdentifier({ name: 'Widget' });
    const widget = isWidgets ? this.files.widgetOf(scriptOf(call).file) : undefined;
    return widget ? `${widget}/${name}` : name;
  }

  /** The id in `require('id')`, or in a widget's `require(WPATH('id'))`. */
  idRequiredBy(call: CallPath): string | undefined {
    const [argument] = argumentsOf(call);
    if (!argument || !call.get('callee').isIdentifier({ name: 'require' })) return undefined;
    const widget = this.files.widgetOf(scriptOf(call).file);
    if (!widget || !isCall(argument) || methodOf(argument) !== 'WPATH') return stringOf(argument);
    const inWidget = stringOf(argumentsOf(argument)[0]);
    return inWidget && `/${widget}/${inWidget}`;
  }

  private ofIdentifier(path: NodePath, name: string): Access {
    const script = scriptOf(path);
    if (name === '$' && script.seesController(path)) return this.exportsOf(script);
    const own = path.scope.getBinding(name);
    if (!own && name === 'exports') return this.exportsOf(script);
    const binding = own ?? this.files.globalBinding(name);
    return binding ? this.ofBinding(binding) : globalNamed(name);
  }

  private ofThis(path: NodePath): Access | undefined {
    const hasOwnThis = (each: NodePath): boolean =>
      each.isClassBody() || (each.isFunction() && !each.isArrowFunctionExpression());
    if (path.findParent(hasOwnThis)) return undefined;
    const script = scriptOf(path);
    return script.controller ? this.exportsOf(script) : globalNamed('global');
  }

  private ofCall(call: CallPath): Access | undefined {
    const id = this.idRequiredBy(call);
    if (id !== undefined) return this.ofModule(id, call);
    const controller = this.controllerCreatedBy(call);
    return controller === undefined ? undefined : start('controller', controller);
  }

  ofModule(id: string, from: NodePath): Access {
    const global = GLOBAL_PACKAGES.get(id.replace(/^\//, ''));
    if (global) return globalNamed(global);
    const built = this.files.moduleFor(id, scriptOf(from).file);
    return built ? start('module', built) : start('package', id);
  }

  private ofBinding(binding: Binding): Access {
    if (!this.ofBindings.has(binding)) {
      // Set first, so that `var a = b, b = a` ends.
      this.ofBindings.set(binding, this.variableOf(binding));
      const alias = this.aliasedBy(binding) ?? this.exportedAs(binding);
      if (alias) this.ofBindings.set(binding, alias);
    }
    return this.ofBindings.get(binding)!;
  }

  /** What a variable is another name for. */
  private aliasedBy(binding: Binding): Access | undefined {
    const { path } = binding;
    if (path.parentPath?.isImportDeclaration()) {
      const module = this.ofModule(path.parentPath.node.source.value, path);
      if (!path.isImportSpecifier()) return module;
      const imported = path.get('imported');
      return withKey(module, stringOf(imported) ?? lastNameOf(imported));
    }
    if (path.isVariableDeclarator() && path.get('id').isObjectPattern() && binding.constant)
      return this.ofPattern(path.getBindingIdentifierPaths()[binding.identifier.name] as NodePath);
    const value = soleValueOf(binding);
    return value && this.accessOf(value);
  }

  /** What a part of `const { a: { b } } = source` is given. */
  ofPattern(target: NodePath): Access | undefined {
    const parent = target.parentPath!;
    if (parent.isVariableDeclarator())
      return parent.node.init ? this.accessOf(parent.get('init') as NodePath) : undefined;
    if (!parent.isObjectProperty()) return undefined;
    const key = parent.get('key');
    const object = this.ofPattern(parent.parentPath);
    const name = stringOf(key) ?? (parent.node.computed ? ANY_KEY : lastNameOf(key));
    return object && withKey(object, name);
  }

  /** After `module.exports = api` or `export default api`, `api` is the module. */
  private exportedAs(binding: Binding): Access | undefined {
    const isExported = binding.referencePaths.some(({ key, parentPath }) => {
      if (parentPath?.isExportDefaultDeclaration()) return true;
      if (key !== 'right' || !parentPath?.isAssignmentExpression()) return false;
      return parentPath.get('left').matchesPattern('module.exports');
    });
    return isExported ? this.exportsOf(scriptOf(binding.path)) : undefined;
  }
}
