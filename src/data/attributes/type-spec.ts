// `type(T)` and its chain of methods, which build up a Declaration.
import type { Handler } from '../../events/types';
import { kindOfClass } from '../kinds';
import { errors, extras, warnings } from '../lazy';
import type { HookOwner, InputOf, JsonOf, ValueOf } from '../types';
import { type Attribute, BARE, type Declaration, type Hook } from './attribute';
import type { DateFormat } from './dates';
import { NestedAttribute } from './nested-attribute';
import { createValueAttribute, typeNameOf } from './value-attributes';

/** A hook's `this`. Annotate it with the record's class to reach the other attributes. */
type Method<Value, Result> = {
  bivariant(this: HookOwner, value: Value, name: string): Result;
}['bivariant'];

/** The JSON of a date in this format, given what its JSON has been declared as so far. */
type DateJson<Format, Json> = [Json] extends [never]
  ? never
  : (Format extends 'day' ? string : number) | Extract<Json, null>;

function checked<T>(method: string, hook: T): Hook {
  if (typeof hook !== 'function') throw errors().notAHook(method, hook);
  return hook as Hook;
}

/** An attribute's declaration. Each method returns a new one, so it can be shared and extended. */
export class TypeSpec<Value = unknown, Input = Value, Json = Value> {
  /** Carries the types for the compiler; it does not exist at run time. */
  declare readonly _types: { value: Value; input: Input; json: Json };
  /** @internal */ readonly _declaration: Declaration;

  /** @internal */
  constructor(declaration: Partial<Declaration>) {
    this._declaration = { ...BARE, ...declaration };
  }

  /** The default. */
  value(value: null): TypeSpec<Value | null, Input, [Json] extends [never] ? never : Json | null>;
  value(value: Input): this;
  value(value: unknown): unknown {
    if (value === undefined) warnings().ignoredDeclaration('type(T)', 'undefinedDefault');
    return this.with({ value });
  }

  /** Transforms the value on every read. */
  get(hook: Method<Value, Value>): this {
    return this.with({ getHooks: [...this._declaration.getHooks, checked('get', hook)] });
  }

  /** Transforms the value before it is stored. Returning `undefined` cancels the write. */
  set(hook: Method<Value, Input | null | undefined | void>): this {
    return this.with({ setHooks: [...this._declaration.setHooks, checked('set', hook)] });
  }

  /** A rule of validation. With no message, the error is the predicate's `error` property. */
  check(
    predicate: Method<Value, unknown>,
    message?: string | object | Method<Value, unknown>,
  ): this {
    const passes = checked('check', predicate);
    const check: Hook = function (value, name) {
      if (passes.call(this, value, name)) return undefined;
      const error = message ?? (predicate as { error?: unknown }).error;
      const result = typeof error === 'function' ? error.call(this, value, name) : error;
      return result || `${name} is not valid`;
    };
    return this.with({ checks: [...this._declaration.checks, check] });
  }

  /** The value must be truthy. */
  get required(): this {
    return this.with({ required: true });
  }

  /** Serializes the value, or with `false` leaves it out. */
  toJSON(serialize: false): TypeSpec<Value, Input, never>;
  toJSON<Result>(serialize: Method<Value, Result>): TypeSpec<Value, Input, Result>;
  toJSON(serialize: unknown): unknown {
    return this.with({ toJSON: serialize === false ? false : checked('toJSON', serialize) });
  }

  /**
   * Transforms the attribute's JSON when it is written with `parse: true`. The hook only gets
   * `null` if you pass `{ null: true }`.
   */
  parse(
    hook: Method<unknown, Input | null | undefined>,
    options?: { readonly null?: boolean },
  ): this {
    return this.with({ parse: checked('parse', hook), parsesNull: options?.null });
  }

  /** Says how a date is written in JSON and in storage: as epoch time, or as `YYYY-MM-DD`. */
  storedAs<Format extends DateFormat>(
    this: { readonly _types: { value: Date | null } },
    format: Format,
  ): TypeSpec<Value, Input, DateJson<Format, Json>>;
  storedAs(format: DateFormat): unknown {
    if (typeNameOf(this._declaration) !== 'Date') throw errors().notADate();
    if (!['seconds', 'milliseconds', 'day'].includes(format)) throw errors().notADateFormat(format);
    const Class = format === 'day' ? extras().DayAttribute : extras().EpochAttribute;
    return this.with({
      storedAs: format,
      create: (name, declaration) => new Class(name, declaration),
    });
  }

  /** Calls a function, or the record's method of that name, after each change. */
  watcher(watcher: Method<Value, unknown> | string): this {
    const added = typeof watcher === 'string' ? watcher : checked('watcher', watcher);
    return this.with({ watchers: [...this._declaration.watchers, added] });
  }

  /** Has the record listen to the value. A string names one of the record's methods. */
  events(handlers: { readonly [names: string]: Handler | string }): this {
    return this.with({ events: { ...this._declaration.events, ...handlers } });
  }

  /** `false` keeps changes inside a nested object from counting as changes of the record. */
  changeEvents(enabled: boolean): this {
    return this.with({ changeEvents: enabled });
  }

  /** @internal */
  private with(changes: Partial<Declaration>): this {
    return new TypeSpec({ ...this._declaration, ...changes }) as this;
  }
}

export type TypeSpecOf<Spec> = TypeSpec<ValueOf<Spec>, InputOf<Spec>, JsonOf<Spec>>;

/** @internal */
export function declarationOf(spec: unknown): Declaration {
  if (spec instanceof TypeSpec) return spec._declaration;
  if (typeof spec === 'function') return { ...BARE, type: spec };
  if (spec == null) return { ...BARE, value: spec };
  return { ...BARE, value: spec, type: Object.getPrototypeOf(spec)?.constructor ?? Object };
}

/** Starts a declaration from a constructor or a default value. */
export function type<Spec>(spec: Spec): TypeSpecOf<Spec> {
  if (spec === undefined) throw errors().undefinedType();
  return new TypeSpec(declarationOf(spec));
}

/**
 * A reference to a record or collection. It is observed, but not owned: so it is not cloned,
 * validated, disposed or serialized.
 */
export function shared<Instance extends object>(
  Type: abstract new (...args: never[]) => Instance,
): TypeSpec<Instance | null, InputOf<typeof Type>, never> {
  if (!kindOfClass(Type)) throw errors().notSharable(Type);
  const { SharedAttribute } = extras();
  return new TypeSpec({
    type: Type,
    create: (name, declaration) => new SharedAttribute(name, declaration),
  });
}

/** @internal */
export function createAttribute(name: string, declaration: Declaration): Attribute {
  if (declaration.create) return declaration.create(name, declaration);
  return kindOfClass(declaration.type)
    ? new NestedAttribute(name, declaration)
    : createValueAttribute(name, declaration);
}
