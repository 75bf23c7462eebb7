// Random programs of event calls must give the same trace on the kit and on Backbone 1.6.
const Backbone = require('backbone');
const fc = require('fast-check');
const { Events, Messenger } = require('ti-anneal');

const RUNS = Number(process.env.PROPERTY_RUNS ?? 400);
const OBJECTS = 3;
const HANDLERS = 4;
// Handlers that trigger each other would otherwise never end.
const MAX_NESTED_CALLS = 40;

const object = fc.nat(OBJECTS - 1);
const handler = fc.nat(HANDLERS - 1);
const names = fc.constantFrom('a', 'a', 'b', 'c', 'a b', 'b a c', 'all', 'a all');
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const call = (methods, weight, fields) => ({
  weight,
  arbitrary: fc.record({ method: fc.constantFrom(...methods), target: object, ...fields }),
});

const operation = fc.oneof(
  call(['on', 'once'], 4, { names, handler, context: maybe(object), asMap: fc.boolean() }),
  call(['listenTo', 'listenToOnce'], 4, { source: object, names, handler, asMap: fc.boolean() }),
  call(['off'], 2, {
    names: maybe(names),
    handler: maybe(handler),
    context: maybe(object),
    asMap: fc.boolean(),
  }),
  call(['stopListening'], 2, {
    source: maybe(object),
    names: maybe(names),
    handler: maybe(handler),
    asMap: fc.boolean(),
  }),
  call(['trigger'], 6, { names, count: fc.nat(5) }),
);

const program = fc.record({
  operations: fc.array(operation, { minLength: 5, maxLength: 50, size: 'max' }),
  bodies: fc.array(fc.array(operation, { maxLength: 2 }), {
    minLength: HANDLERS,
    maxLength: HANDLERS,
  }),
  thrower: fc.option(handler, { freq: 2 }),
});

function traceOf({ operations, bodies, thrower }, create, crowd) {
  const trace = [];
  const objects = Array.from({ length: OBJECTS }, create);
  let budget = 0;
  const handlers = bodies.map(
    (body, index) =>
      function (...args) {
        trace.push(`handler ${index} on ${objects.indexOf(this)} with ${args}`);
        for (const each of body) if (budget-- > 0) perform(each);
        if (index === thrower && trace.length % 3 === 0) throw 'boom';
      },
  );

  function perform({ method, target, source, names, handler, context, asMap, count }) {
    const event =
      asMap && names && handler !== undefined
        ? [{ [names]: handlers[handler] }]
        : [names, handlers[handler]];
    if (method === 'trigger') objects[target].trigger(names, ...[1, 2, 3, 4, 5].slice(0, count));
    else if (/listen/i.test(method)) objects[target][method](objects[source], ...event);
    else objects[target][method](...event, objects[context]);
  }

  for (const each of objects)
    for (let index = 0; index < crowd; index++) each.on('crowd', () => {}, {});
  const probes = objects.map((unused, target) => ({
    method: 'trigger',
    target,
    names: 'a b c',
    count: 0,
  }));
  for (const each of [...operations, ...probes]) {
    budget = MAX_NESTED_CALLS;
    try {
      perform(each);
    } catch (error) {
      trace.push(error);
    }
  }
  return trace;
}

it.each([
  ['plain objects', () => Object.assign({}, Events), 0],
  ['messengers near the size at which they index their handlers', () => new Messenger(), 13],
  ['messengers past that size', () => new Messenger(), 20],
])('%s give the trace of Backbone 1.6', (kind, create, crowd) => {
  let calls = 0;
  fc.assert(
    fc.property(program, (sample) => {
      const expected = traceOf(sample, () => Object.assign({}, Backbone.Events), crowd);
      calls += expected.length;
      expect(traceOf(sample, create, crowd).join('\n')).toBe(expected.join('\n'));
    }),
    { seed: 2026 + crowd, numRuns: RUNS },
  );
  expect(calls / RUNS).toBeGreaterThan(20);
});
