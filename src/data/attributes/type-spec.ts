import { log } from '../../events/logger';
import type { Handler } from '../../events/types';
import { describe } from '../input-error';
import { Observable } from '../observable';
import { isPlainObject } from '../plain-data';
import type { Record } from '../record/record';
import type { InputOf, JsonOf, ValueOf } from '../types';
import { type Attribute, BARE, type Declaration, type Hook } from './attribute';
import { NestedAttribute, SharedAttribute } from './nested-attribute';
import { DATE_FORMATS, type DateFormat } from './dates';
import { createValueAttribute, typeNameOf } from './value-attributes';

/** A hook's `this`. Annotate it with the record's class to reach the other attributes. */
type Method<Value, Result> = {
  bivariant(this: Record, value: Value, name: string): Result;
}['bivariant'];

/** The JSON of a date in this format, given what its JSON has been declared as so far. */
type DateJson<Format, Json> = [Json] extends [never]
  ? never
  : (Format extends 'day' ? string : number) | Extract<Json, null>;

function checked<T>(method: string, hook: T): Hook {
  if (typeof hook !== 'function')
    throw new TypeError(`type(T).${method}() needs a function, but got ${describe(hook)}.`);
  return hook as Hook;
}

/** An attribute's declaration. Each method returns a new one, so that a declaration can be shared and extended. */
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

  check(
    predicate: Method<Value, unknown>,
    message?: string | object | Method<Value, unknown>,
  ): this {
    const passes = checked('check', predicate);
    const check: Hook = function (value, name) {
      if (passes.call(this, value, name)) return undefined;
      const error = message ?? (predicate as { error?: unknown }).error;
      return (
        (typeof error === 'function' ? error.call(this, value, name) : error) ||
        `${name} is not valid`
      );
    };
    return this.with({ checks: [...this._declaration.checks, check] });
  }

  /** The value must be truthy. */
  get required(): this {
    return this.with({ required: true });
  }

  toJSON(serialize: false): TypeSpec<Value, Input, never>;
  toJSON<Result>(serialize: Method<Value, Result>): TypeSpec<Value, Input, Result>;
  toJSON(serialize: unknown): unknown {
    return this.with({ toJSON: serialize === false ? false : checked('toJSON', serialize) });
  }

  /** Transforms the attribute's JSON when it is written with `parse: true`. */
  parse(hook: Method<unknown, Input | null | undefined>): this {
    return this.with({ parse: checked('parse', hook) });
  }

  /** Says how a date is written in JSON and in storage: as epoch time, or as `YYYY-MM-DD`. */
  storedAs<Format extends DateFormat>(
    this: { readonly _types: { value: Date | null } },
    format: Format,
  ): TypeSpec<Value, Input, DateJson<Format, Json>>;
  storedAs(format: DateFormat): unknown {
    if (typeNameOf(this._declaration) !== 'Date')
      throw new TypeError('storedAs() is only for type(Date).');
    if (!DATE_FORMATS.includes(format)) {
      throw new TypeError(
        `type(Date).storedAs() needs 'seconds', 'milliseconds' or 'day', but got ${describe(format)}.`,
      );
    }
    return this.with({ storedAs: format });
  }

  /** Calls a function, or the record's method of that name, after each change. */
  watcher(watcher: Method<Value, unknown> | string): this {
    return this.with({
      watchers: [
        ...this._declaration.watchers,
        typeof watcher === 'string' ? watcher : checked('watcher', watcher),
      ],
    });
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

function declarationOf(spec: unknown): Declaration {
  if (spec instanceof TypeSpec) return spec._declaration;
  if (typeof spec === 'function') return { ...BARE, type: spec };
  return {
    ...BARE,
    value: spec,
    type: spec == null ? undefined : (Object.getPrototypeOf(spec)?.constructor ?? Object),
  };
}

/** Starts a declaration from a constructor or a default value. */
export function type<Spec>(spec: Spec): TypeSpecOf<Spec> {
  if (spec === undefined)
    throw new TypeError(
      'type() got undefined. If it should be a class, check for an import cycle.',
    );
  return new TypeSpec(declarationOf(spec));
}

const isNodeClass = (Type: unknown): boolean =>
  typeof Type === 'function' && Type.prototype instanceof Observable;

/** A reference to a record or collection: observed, but not owned, cloned, validated, disposed or serialized. */
export function shared<Instance extends object>(
  Type: abstract new (...args: never[]) => Instance,
): TypeSpec<Instance | null, InputOf<typeof Type>, never> {
  if (!isNodeClass(Type))
    throw new TypeError(`shared() needs a record or collection class, but got ${describe(Type)}.`);
  return new TypeSpec({
    type: Type,
    create: (name, declaration) => new SharedAttribute(name, declaration),
  });
}

const isType = (value: unknown): boolean =>
  value instanceof TypeSpec ||
  isNodeClass(value) ||
  ([String, Number, Boolean, Date] as unknown[]).includes(value);

/** @internal Catches declarations in the styles of other libraries, which would be taken for something else. */
export function checkSpec(label: string, spec: unknown): void {
  const { type: Type, value } = declarationOf(spec);
  if (spec === undefined) {
    log(
      'warn',
      'undefined-attribute',
      `${label} is declared as undefined: a typo or an import cycle? To hold anything, declare it as null.`,
    );
  } else if ((Array.isArray(value) || isPlainObject(value)) && Object.values(value).some(isType)) {
    throw new TypeError(
      `${label}: a default cannot contain types. Use Array, T.Collection or attributes({...}).`,
    );
  } else if (typeof Type === 'function' && !Type.prototype) {
    throw new TypeError(
      `${label}: this function is not a class. Compute a default in initialize().`,
    );
  }
}

/** @internal */
export function createAttribute(name: string, spec: unknown): Attribute {
  const declaration = declarationOf(spec);
  if (declaration.create) return declaration.create(name, declaration);
  return isNodeClass(declaration.type)
    ? new NestedAttribute(name, declaration)
    : createValueAttribute(name, declaration);
}
