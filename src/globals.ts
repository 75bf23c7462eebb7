// Opt-in shorthand for declarations: `String.has` is `type(String)`, and `Date.value(null)` is
// `type(Date).value(null)`.
import { type, type TypeSpec } from './core';

interface Shorthand<Value, Input = Value, Json = Value> {
  readonly has: TypeSpec<Value, Input, Json>;
  readonly required: TypeSpec<Value, Input, Json>;
  readonly value: TypeSpec<Value, Input, Json>['value'];
}

/* eslint-disable @typescript-eslint/no-empty-object-type */
declare global {
  interface StringConstructor extends Shorthand<string> {}
  interface NumberConstructor extends Shorthand<number> {}
  interface BooleanConstructor extends Shorthand<boolean> {}
  interface DateConstructor extends Shorthand<Date, Date | string | number, string> {}
  interface ArrayConstructor extends Shorthand<unknown[]> {}
  interface ObjectConstructor extends Shorthand<{ [key: string]: unknown }, object> {}
  interface FunctionConstructor extends Shorthand<
    (...args: unknown[]) => unknown,
    (...args: never[]) => unknown,
    never
  > {}
}

for (const Type of [String, Number, Boolean, Date, Array, Object, Function]) {
  const has = type(Type) as TypeSpec;
  const members = { has, required: has.required, value: (value: unknown) => has.value(value) };
  for (const [name, value] of Object.entries(members))
    Object.defineProperty(Type, name, { value, writable: true, configurable: true });
}
