// The search for replies, on small functions that use one. No app is launched.
const { ReplyWatch } = require('../../../src/tools/leaks/learn/reply-watch');
const { Search } = require('../../../src/tools/leaks/learn/search');
const { plainReply } = require('../../../src/tools/leaks/server/plain-reply');
const { instrument, TRACER_GLOBAL } = require('../../../src/tools/leaks/trace/instrument');
const _ = require('underscore');

const CALL = 'GET https://example.com/';

/** Runs traced code with one reply. */
function traced(code) {
  const sites = [];
  const body = instrument(code, 'script.js', sites, { detail: 'replies' }).code;
  const run = new Function(TRACER_GLOBAL, 'reply', '_', 'goal', body);
  return (replies) => {
    const watch = new ReplyWatch(sites);
    const statements = new Set();
    const ran = (site, value) => (statements.add(site), value);
    const { json } = plainReply(CALL, replies[CALL], watch.noteReply);
    const trial = {
      replies,
      statements,
      subscriptions: new Set(),
      json,
      score: 0,
      hasReached: false,
    };
    try {
      // As after a trip through a database.
      trial.result = run(
        { ...watch.hooks, ran },
        JSON.parse(JSON.stringify(json)),
        _,
        () => (trial.hasReached = true),
      );
    } catch {
      trial.score -= 6;
    }
    return {
      ...trial,
      score: trial.score + statements.size + watch.hits.size / 2,
      wishes: [...watch.wishes.values()],
    };
  };
}

async function learn(code) {
  const attempt = traced(code);
  const replies = { [CALL]: { json: {} } };
  const { best } = await new Search(replies, new Set(), attempt).from(attempt(replies), () => true);
  return attempt(best);
}

it.each([
  'if (reply.a.b.c.d) goal();',
  "if (reply.status === 'ok' && reply.code == 200 && reply.done === true) goal();",
  "if (reply.error) return; if (reply.status === 'failed') return; if (reply.user.name) goal();",
  'if (_.isArray(reply) && _.has(reply, 1)) goal();',
  "if (Object.prototype.toString.call(reply.rows) === '[object Array]') goal();",
  'for (let i = 0; i < reply.rows.length; i++) { if (reply.rows[i].title) goal(); }',
  'for (const { user } of reply) { if (user.age > 17) goal(); }',
  'reply.rows.map(({ tags }) => tags.forEach((tag) => { if (tag.trim()) goal(); }));',
  "(({ token, user }) => { if (token && user.role === 'member') goal(); })(reply.result);",
  'if (reply.rows.length >= 3) goal();',
  "(function () { 'use strict'; reply.coords.address = 'Here'; goal(); })();",
  'if (reply.frozen === undefined) return; if (reply.frozen) return; goal(); goal();',
  'const days = [0]; reply.forEach((row) => { days[0] += row.steps; }); if (days[0] > 0) goal();',
  'if (reply.reduce((sum, row) => sum + row.price, 0) * reply[0].rate > 0) goal();',
  'const sorted = []; sorted[reply.order] = 1; if (sorted.length > 0) goal();',
  "if (typeof reply.price === 'number' && reply.tax.toFixed(2)) goal();",
  "const type = reply.type; if (['a', 'b'].includes(type)) goal();",
  'const screens = { feed() { goal(); } }; screens[reply.screen]();',
  "if (_.findWhere(reply, { kind: 'main' })) goal();",
  'if (reply.rows[0].ownerId === reply.user.id) goal();',
  "if ('token' in reply && reply.id.toUpperCase()) goal();",
])('gets to the goal of: %s', async (code) => {
  expect(traced(code)({ [CALL]: { json: {} } }).hasReached).toBe(false);
  expect((await learn(code)).hasReached).toBe(true);
});

it('gives a list one member for each value that the code tells apart', async () => {
  const { json } = await learn(
    "reply.forEach((row) => { switch (row.type) { case 'a': goal(); break; case 'b': goal(); } });",
  );
  expect(json.map(({ type }) => type)).toEqual(expect.arrayContaining(['a', 'b']));
});

it('does not settle on a failure, however much code that runs', async () => {
  const { json } = await learn(
    'if (reply.error) { goal(); goal(); goal(); goal(); } else if (reply.name) goal();',
  );
  expect(Object.keys(json)).toEqual(['id', 'name']);
});

it.each([
  'const a = { b: { C: class { x() { return 1; } } } }\nreturn new a.b.C().x()',
  "let a = { n: 1, s: 'x' }, i = 0; const l = [1, 2]; a.n += a.n; a.s += a.n; l[i++] += i; a\n.n *= i; return [a, l, i - a.n + a.s]",
  "let a; return [a?.b.c, a?.[1], typeof nowhere === 'undefined', typeof a == 'object']",
  'const a = { n: 1 }; a.n++; a.n += 2; delete a.m; [a.k] = [5]; ({ z: a.z } = { z: 6 }); for (a.i in [1]); return a',
  'const f = ({ a, b = 2 }, { c } = {}, { ...d }) => ({ a, b, c, d }); return f({ a: 1, id: 3 }, undefined, { id: 4 })',
  "if (1) 'a'; else 'b'\nlabel: for (;;) { switch (2) { case 1: case 2: break label } }\nreturn (() => ({ a: 1 }))()",
  "const a = { s: 'x', tag(t) { return this.s + t[0]; } }; return [a.tag`y`, a['tag'](['z']), [...a.s], a[(1, 's')]]",
  "'use strict'; return (function () { 'use strict'; return this === undefined })()",
])('leaves the meaning of a script as it is: %s', (code) => {
  expect(traced(code)({ [CALL]: { json: {} } }).result).toEqual(new Function(code)());
});
