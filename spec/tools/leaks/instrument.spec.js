const vm = require('node:vm');
const { instrument, TRACER_GLOBAL } = require('../../../src/tools/leaks/trace/instrument');

const HOOKS = {
  on: (site, receiver) => receiver,
  call: (site, receiver, ...args) => args,
  store: (site, value) => value,
};

const run = (code) => JSON.stringify(vm.runInNewContext(code, { [TRACER_GLOBAL]: HOOKS }));

describe('traced code', () => {
  it.each([
    [
      'this',
      'const a = { b: { n: 1, get(x) { return [this.n, x]; }, put(x) { return [this.n, x]; } } }; a.b.put({})',
    ],
    [
      'the order of evaluation',
      'const log = []; const f = (n) => (log.push(n), { m() {} }); f(1).m(f(2), f(3)); f(4)[f(5)] = f(6); log',
    ],
    ['optional chains', 'const a = null; const o = {}; [a?.b.c(o), a?.b?.c(o), o.m?.(o)]'],
    ['spreads and trailing commas', 'const f = (...all) => all; f(...[1, 2], {}, )'],
    [
      'super',
      'class A { m(x) { return x; } } class B extends A { constructor(x) { super(x); super.y = x; } m(x) { return super.m(x); } } new B({}).m([1])',
    ],
    ['lines without semicolons', 'let a = {}, b\nb = a\na.x = []\n;[a.y] = [a.x]\nb'],
    [
      'the names of functions',
      'let f; f = () => {}; const o = {}; o.g = function () {}; [f.name, o.g.name]',
    ],
    ['logical assignment', 'const o = { a: 1 }; let v; o.a ||= {}; v ??= [o]; v'],
    [
      'new with a computed class',
      'const o = { C: class { constructor(x) { this.x = x; } } }; new o.C([]).x',
    ],
    ['minified code', 'function f(a){return a.b={},a.c=a.b,typeof(a).d}f({})'],
    [
      'yield as an argument',
      'function* g(list) { list.push(yield {}); return list; } const i = g([]); i.next(); i.next(5)',
    ],
    ['direct eval', '(function () { const x = 4, code = "x"; return eval(code); })()'],
  ])('keeps %s', (_, code) => {
    const traced = instrument(code, 'a.js', []).code;
    expect(traced).toContain(code.includes('eval') ? 'eval(code)' : TRACER_GLOBAL);
    expect(traced.split('\n')).toHaveLength(code.split('\n').length);
    expect(run(traced)).toBe(run(code));
  });

  it('maps its columns back', () => {
    const code = '\na.b.c(d, e); f.g = h; marker';
    const { code: traced, originalColumn } = instrument(code, 'a.js', []);
    const columnIn = (text) => text.split('\n')[1].indexOf('marker') + 1;
    expect(columnIn(traced)).toBeGreaterThan(columnIn(code));
    expect(originalColumn(2, columnIn(traced))).toBe(columnIn(code));
  });
});
