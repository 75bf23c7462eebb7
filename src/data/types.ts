// How one declaration of attributes gives every type.
import type { Record } from './record/record';

export type Id = string | number;

/** The attributes of a class that does not give them to the compiler: any name and value. */
export type OpenSpecs = { [name: string]: unknown };

/** The `this` of an attribute's hooks. */
export type HookOwner = Record;

/** Any record, whatever its attributes. */
export interface AnyRecord {
  readonly cid: string;
  readonly _specs?: unknown;
  isNew(): boolean;
  toJSON(): unknown;
}

export type Members<Member> = { readonly models: readonly Member[] };

/**
 * A collection, a function that returns one, or a path from the record in which `^` is the owner
 * and `~` the store.
 */
export type Source<Member = AnyRecord> =
  | string
  | Members<Member>
  | { bivariant(this: Record, record: Record): Members<Member> | null | undefined }['bivariant'];

interface Types<Value, Input = Value, Json = Value> {
  value: Value;
  input: Input;
  json: Json;
}

export type SpecsOf<Member> = Member extends { readonly _specs?: infer Specs } ? Specs : never;

/** What a collection takes as one member. */
export type MemberInput<Member> =
  Member | (Inputs<SpecsOf<Member>> & { readonly _specs?: undefined });

type JsonResult<Instance> = Instance extends { toJSON(): infer Result } ? Result : Instance;

type InstanceTypes<Instance> = Instance extends Date
  ? Types<Date, Date | string | number, string>
  : Instance extends AnyRecord
    ? Types<Instance, MemberInput<Instance>, JsonResult<Instance>>
    : Instance extends Members<infer Member>
      ? Types<Instance, Instance | readonly MemberInput<Member>[], JsonResult<Instance>>
      : Types<Instance, Instance | JsonResult<Instance>, JsonResult<Instance>>;

/** A union of literals stays as it is, but a single default such as '' stands for its type. */
type Widened<Spec, Wide, Whole = Spec> = Spec extends Wide
  ? [Whole] extends [Spec]
    ? Wide
    : Spec
  : Wide;

type TypesOf<Spec> = [Spec] extends [null | undefined]
  ? Types<unknown>
  : [Spec] extends [{ readonly _types: infer Declared extends Types<unknown> }]
    ? Declared
    : [Spec] extends [string | StringConstructor]
      ? Types<Widened<Spec, string>>
      : [Spec] extends [number | NumberConstructor]
        ? Types<Widened<Spec, number>>
        : [Spec] extends [boolean | BooleanConstructor]
          ? Types<boolean>
          : [Spec] extends [DateConstructor]
            ? InstanceTypes<Date>
            : [Spec] extends [ArrayConstructor | never[]]
              ? Types<unknown[]>
              : [Spec] extends [ObjectConstructor]
                ? Types<{ [key: string]: unknown }, object>
                : [Spec] extends [FunctionConstructor]
                  ? Types<(...args: unknown[]) => unknown, (...args: never[]) => unknown, never>
                  : [Spec] extends [abstract new (...args: never[]) => infer Instance]
                    ? InstanceTypes<Instance>
                    : InstanceTypes<Spec>;

export type ValueOf<Spec> = TypesOf<Spec>['value'];
export type InputOf<Spec> = TypesOf<Spec>['input'];
export type JsonOf<Spec> = TypesOf<Spec>['json'];

type Flat<Shape> = { [Key in keyof Shape]: Shape[Key] } & {};

export type Name<Specs> = (keyof Specs & string) | 'id';

export type Values<Specs> = { -readonly [Key in keyof Specs]: ValueOf<Specs[Key]> };

export type ValueAt<Specs, Key> = Key extends keyof Specs ? ValueOf<Specs[Key]> : Id | undefined;

/** What the constructor and `set` accept. */
export type Inputs<Specs> = {
  -readonly [Key in Name<Specs>]?: (Key extends keyof Specs ? InputOf<Specs[Key]> : Id) | null;
};

/** What `toJSON()` returns. */
export type Json<Specs> = string extends keyof Specs
  ? { [name: string]: unknown }
  : Flat<
      {
        -readonly [
          Key in keyof Specs as [JsonOf<Specs[Key]>] extends [never] ? never : Key
        ]: JsonOf<Specs[Key]>;
      } & ('id' extends keyof Specs ? unknown : { id?: Id })
    >;
