// Random screens that store themselves somewhere, each with a module that reads that place. No
// control calls those modules, so no trip runs them.
const fc = require('fast-check');

/** `place` is where a screen may store something. `reach` is how another file gets there. */
const HOLDERS = [
  { place: 'Alloy.Globals.NAME', reach: 'Alloy.Globals.NAME' },
  { place: 'Alloy.Globals.NAME', reach: 'g.NAME', heading: 'var g = Alloy.Globals;' },
  { place: 'Alloy.Globals.NAME', reach: "require('/alloy').Globals['NAME']" },
  // A computed key may be any property, so these have an object to themselves.
  { place: "require('/any').NAME", reach: "require('/any')[key]", heading: "var key = 'NAME';" },
  { place: 'shared.NAME', reach: 'Alloy.Globals.NAME' },
  {
    place: "require('/state').NAME",
    reach: 'state.NAME',
    heading: "var state = require('state');",
  },
  { place: 'NAME', reach: 'NAME' },
  { place: 'NAME', reach: 'global.NAME' },
];

/** `pick` gives the stored thing, and `empty` is what the place starts as. */
const STORES = [
  { store: 'PLACE = THING;', pick: ['REACH'] },
  { store: 'PLACE = THING;', pick: ['REACH'] },
  {
    store: 'PLACE.push(THING);',
    empty: '[]',
    pick: ['REACH[0]', 'REACH[REACH.length - 1]', 'REACH.pop()', '_.last(REACH)'],
  },
  {
    store: 'PLACE[$.args.id] = THING;',
    empty: '{}',
    pick: ['REACH[undefined]', 'REACH.undefined'],
  },
  { store: "PLACE.set('a', THING);", empty: 'new Map()', pick: ["REACH.get('a')"] },
];

const THINGS = [
  { thing: '$', uses: ['VALUE.getView()', 'VALUE.label.text = 1', 'var { label } = VALUE'] },
  { thing: '$.label', uses: ['VALUE.hide()', 'VALUE.text = 1', 'Object.keys(VALUE)'] },
  { thing: 'show', uses: ['VALUE()', 'VALUE.call(null)', '[1].forEach(VALUE)'] },
];

/** Ways to get from the place to the use. Some checks work, and some only look as if they did. */
const PATHS = [
  (pick, use) => use(pick),
  (pick, use) => `var value = ${pick}; ${use('value')}`,
  (pick, use) => `var value = ${pick}; if (value) { ${use('value')} }`,
  (pick, use) => `var value = ${pick}; if (!value) return; ${use('value')}`,
  (pick, use) => `var value = ${pick}; if (value !== undefined) { ${use('value')} }`,
  (pick, use) => `var value = ${pick}; if (value !== null) { ${use('value')} }`,
  (pick, use) => `var value = ${pick}; if (typeof value !== 'undefined') { ${use('value')} }`,
  (pick, use) => `var value = ${pick}; if (value || Date.now()) { ${use('value')} }`,
  (pick, use) => `var value = ${pick}; if (!value) Ti.API.info('none'); ${use('value')}`,
  (pick, use) => `if (${pick} != null) { ${use(pick)} }`,
  (pick, use) => `function get() { return ${pick}; } ${use('get()')}`,
  (pick, use) => `function take(given) { ${use('given')} } take(${pick})`,
  (pick, use) => `function take(given) { if (given) { ${use('given')} } } take(${pick})`,
  (pick, use) => `var box = { NAMEInside: ${pick} }; ${use('box.NAMEInside')}`,
  (pick) => `Ti.API.info(${pick})`,
];

const choice = fc.record({
  holder: fc.constantFrom(...HOLDERS),
  store: fc.constantFrom(...STORES),
  thing: fc.constantFrom(...THINGS),
  path: fc.constantFrom(...PATHS),
  variant: fc.nat(11),
});

function caseOf({ holder, store, thing, path, variant }, name) {
  const pick = store.pick[variant % store.pick.length].replaceAll('REACH', holder.reach);
  const use = (value) => thing.uses[variant % thing.uses.length].replace('VALUE', value);
  const named = (text) => text.replaceAll('NAME', name);
  const storing = store.store.replace('PLACE', holder.place).replace('THING', thing.thing);
  return {
    name,
    kind: store.store.includes(' = ') ? 'property' : 'call',
    start: store.empty ? named(`${holder.place} = ${store.empty};`) : '',
    screen: named(`function show() { $.label.text = 'shown'; }\n${storing}`),
    reader: named(`${holder.heading ?? ''}\nexports.read = function () { ${path(pick, use)}; };`),
  };
}

/** `files` are those of the app, but for the screens. Each screen stores itself in its line 2. */
function randomCases(seed, count) {
  const cases = fc
    .sample(choice, { seed, numRuns: count, unbiased: true })
    .map((each, index) => caseOf(each, `place${index}x`));
  const starts = cases.map(({ start }) => start).join('\n');
  const files = {
    'app/alloy.js': `global.shared = Alloy.Globals;\n${starts}\n`,
    'app/lib/state.js': '',
    'app/lib/any.js': '',
    ...Object.fromEntries(cases.map(({ name, reader }) => [`app/lib/${name}.js`, reader])),
  };
  return { cases, files };
}

module.exports = { randomCases };
