type Method = (this: unknown, ...args: unknown[]) => unknown;

/** Combines a class's own member with the same-named member of a mixin or base class. */
export type MergeRule = (own: never, other: never) => unknown;

const fillGaps = (own: unknown, other: unknown): object => ({
  ...(other as object),
  ...(own as object),
});

export const RULES = {
  merge: fillGaps,
  pipe: (own: Method, other: Method): Method =>
    function (value) {
      return own.call(this, other.call(this, value));
    },
  defaults: (own: Method, other: Method): Method =>
    function (...args) {
      return fillGaps(own.apply(this, args), other.apply(this, args));
    },
  classFirst: (own: Method, other: Method): Method =>
    function (...args) {
      own.apply(this, args);
      other.apply(this, args);
    },
  classLast: (own: Method, other: Method): Method => RULES.classFirst(other, own),
  every: (own: Method, other: Method): Method =>
    function (...args) {
      return own.apply(this, args) && other.apply(this, args);
    },
  some: (own: Method, other: Method): Method =>
    function (...args) {
      return own.apply(this, args) || other.apply(this, args);
    },
};

export type MergeRules = { readonly [member: string]: keyof typeof RULES | MergeRule };

export function resolveRule(rule: MergeRules[string], member: string): MergeRule {
  if (typeof rule === 'function') return rule;
  const names = Object.keys(RULES);
  if (names.includes(rule)) return RULES[rule];
  throw new TypeError(
    `mixinRules: "${member}" has the unknown rule "${rule}". Use one of ${names.join(', ')}.`,
  );
}
