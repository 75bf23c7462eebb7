import { sameId } from '../ids';
import { Observable } from '../observable';
import { equalPlain, put } from '../plain-data';
import type { Record } from '../record/record';
import type { AnyRecord, Name, SpecsOf, ValueAt } from '../types';
import { compareKeys, isOrdered, propertyOf, sorted } from './ordering';

type Visitor<Member, Result = unknown> = (record: Member, index: number) => Result;
type Key<Member> = Name<SpecsOf<Member>>;
type Values<Member> = { readonly [Name in Key<Member>]?: ValueAt<SpecsOf<Member>, Name> | null };

/** A function, or the values that a member must have. */
type Test<Member> = Visitor<Member> | Values<Member>;

/** A function, or the name of an attribute. */
type Picker<Member> = Visitor<Member> | Key<Member>;

function visitorOf<Member>(how: unknown, context: unknown): Visitor<Member> {
  if (typeof how === 'function')
    return context === undefined ? (how as Visitor<Member>) : how.bind(context);
  if (typeof how === 'string') return (record) => propertyOf(record as Record, how);
  const wanted = Object.entries(how ?? {});
  return (member) =>
    wanted.every(([name, value]) => {
      const record = member as Record;
      const isId = name === 'id' || name === record._schema.idAttribute;
      const actual = propertyOf(record, name);
      return isId ? sameId(actual, value) : equalPlain(actual, value);
    });
}

/** The ways to read a collection's members. */
export abstract class Queries<Member extends AnyRecord, Map> extends Observable<Map> {
  /** @internal The implicit constructor spreads its arguments, which is slow without a JIT. */
  constructor() {
    super();
  }

  /** The members, in order. Do not change this array. */
  abstract get models(): readonly Member[];

  get length(): number {
    return this.models.length;
  }

  /** A negative index counts from the end. */
  at(index: number): Member | undefined {
    const { models } = this;
    return models[index < 0 ? models.length + index : index];
  }

  [Symbol.iterator](): IterableIterator<Member> {
    return this.slice().values();
  }

  slice(start?: number, end?: number): Member[] {
    return this.models.slice(start, end);
  }

  /** Visits the records that were members when it began, so the visitor may add and remove. */
  forEach(visit: Visitor<Member>, context?: unknown): void {
    this.slice().forEach(visit, context);
  }

  each(visit: Visitor<Member>, context?: unknown): void {
    this.forEach(visit, context);
  }

  /** Drops `undefined` results. */
  map<Result>(visit: Visitor<Member, Result>, context?: unknown): Exclude<Result, undefined>[] {
    return this.slice()
      .map(visitorOf(visit, context))
      .filter((result) => result !== undefined) as Exclude<Result, undefined>[];
  }

  filter(test: Test<Member>, context?: unknown): Member[] {
    return this.slice().filter(visitorOf(test, context));
  }

  reject(test: Test<Member>, context?: unknown): Member[] {
    return this.partition(test, context)[1];
  }

  partition(test: Test<Member>, context?: unknown): [Member[], Member[]] {
    const passes = visitorOf<Member>(test, context);
    const parts: [Member[], Member[]] = [[], []];
    this.forEach((record, index) => parts[passes(record, index) ? 0 : 1].push(record));
    return parts;
  }

  find(test: Test<Member>, context?: unknown): Member | undefined {
    return this.slice().find(visitorOf(test, context));
  }

  every(test: Test<Member>, context?: unknown): boolean {
    return this.slice().every(visitorOf(test, context));
  }

  some(test: Test<Member>, context?: unknown): boolean {
    return this.slice().some(visitorOf(test, context));
  }

  where(values: Values<Member>): Member[] {
    return this.filter(values);
  }

  findWhere(values: Values<Member>): Member | undefined {
    return this.find(values);
  }

  pluck<Name extends Key<Member>>(name: Name): ValueAt<SpecsOf<Member>, Name>[] {
    return this.models.map(visitorOf(name, undefined)) as ValueAt<SpecsOf<Member>, Name>[];
  }

  first(): Member | undefined;
  first(count: number): Member[];
  first(count?: number): unknown {
    return count === undefined ? this.at(0) : this.slice(0, Math.max(0, count));
  }

  last(): Member | undefined;
  last(count: number): Member[];
  last(count?: number): unknown {
    return count === undefined ? this.at(-1) : this.slice(Math.max(0, this.length - count));
  }

  reduce(combine: (result: Member, record: Member, index: number) => Member): Member | undefined;
  reduce<Result>(
    combine: (result: Result, record: Member, index: number) => Result,
    initial: Result,
    context?: unknown,
  ): Result;
  reduce(
    combine: (result: never, record: Member, index: number) => unknown,
    initial?: unknown,
    context?: unknown,
  ): unknown {
    const step = combine.bind(context) as (
      result: unknown,
      record: Member,
      index: number,
    ) => Member;
    if (arguments.length > 1) return this.slice().reduce(step, initial);
    return this.length > 0 ? this.slice().reduce(step) : undefined;
  }

  isEmpty(): boolean {
    return this.length === 0;
  }

  sortBy(pick: Picker<Member>, context?: unknown): Member[] {
    return sorted(this.models as never, {
      keyOf: visitorOf<Record>(pick, context) as never,
      compare: compareKeys,
    }) as never;
  }

  groupBy(pick: Picker<Member>, context?: unknown): { [key: string]: Member[] } {
    return this.summarize(pick, context, (group) => group);
  }

  indexBy(pick: Picker<Member>, context?: unknown): { [key: string]: Member } {
    return this.summarize(pick, context, (group) => group[group.length - 1]);
  }

  countBy(pick: Picker<Member>, context?: unknown): { [key: string]: number } {
    return this.summarize(pick, context, (group) => group.length);
  }

  /** `undefined` if no member has a value. */
  min(pick: Picker<Member>, context?: unknown): Member | undefined {
    return this.extreme(pick, context, -1);
  }

  max(pick: Picker<Member>, context?: unknown): Member | undefined {
    return this.extreme(pick, context, 1);
  }

  /** @internal */
  private summarize<Result>(
    pick: unknown,
    context: unknown,
    summary: (group: Member[]) => Result,
  ): { [key: string]: Result } {
    const keyOf = visitorOf<Member>(pick, context);
    const groups: { [key: string]: Member[] } = Object.create(null);
    this.forEach((record, index) => {
      const key = String(keyOf(record, index));
      groups[key] ??= [];
      groups[key].push(record);
    });
    const result = {};
    for (const key in groups) put(result, key, summary(groups[key]));
    return result;
  }

  /** @internal */
  private extreme(pick: unknown, context: unknown, direction: number): Member | undefined {
    const keyOf = visitorOf<Member>(pick, context);
    let best: Member | undefined;
    let bestKey: unknown;
    this.forEach((record, index) => {
      const key = keyOf(record, index);
      if (!isOrdered(key) || (best && compareKeys(key, bestKey) !== direction)) return;
      best = record;
      bestKey = key;
    });
    return best;
  }
}
