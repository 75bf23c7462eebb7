// Random operations on a nested tree, beside a model made of plain arrays.
const fc = require('fast-check');
const { attributes, type } = require('ti-anneal');
const { countSurvivors } = require('../support/gc');
const { captureLogs, eventsOf } = require('./support');

const logs = captureLogs();

class Cell extends attributes({ n: type(0).check((n) => n !== 3) }) {}
class Cells extends Cell.Collection {
  validate() {
    return this.length === 2 && 'a pair';
  }
}
class Row extends attributes({ n: type(0).check((n) => n !== 4), cells: Cells }) {}
class Sheet extends attributes({ rows: Row.Collection }) {}

const id = fc.nat(7);
const n = fc.nat(5);
const items = fc.uniqueArray(fc.record({ id, n }), { selector: (item) => item.id, maxLength: 5 });
const kind = (name, fields = {}) => fc.record({ name: fc.constant(name), ...fields });
const edit = fc.oneof(
  kind('add', { items, at: fc.option(fc.nat(8)), merge: fc.boolean() }),
  kind('set', { items }),
  kind('reset', { items }),
  kind('remove', { ids: fc.array(id, { maxLength: 3 }) }),
  kind('assign', { id, n }),
  kind('rename', { id, to: id }),
  kind('dispose', { id }),
  kind('sort'),
  kind('failing', { items, method: fc.constantFrom('add', 'set', 'reset') }),
);
// `row` picks the cells of that row; without one, the edits apply to the rows.
const transactions = fc.array(
  fc.record({
    row: fc.option(id, { freq: 2 }),
    edits: fc.array(edit, { minLength: 1, maxLength: 3 }),
    handlerThrows: fc.boolean(),
  }),
  { minLength: 5, maxLength: 20 },
);

function editCollection(list, step) {
  switch (step.name) {
    case 'add':
      return list.add(step.items, { at: step.at, merge: step.merge });
    case 'set':
    case 'reset':
      return list[step.name](step.items);
    case 'remove':
      return list.remove(step.ids);
    case 'assign':
      return list.has(step.id) && (list.get(step.id).n = step.n);
    case 'rename':
      return list.has(step.to) || list.get(step.id)?.set({ id: step.to });
    case 'dispose':
      return list.get(step.id)?.dispose();
    case 'failing':
      return expect(() => list[step.method]([...step.items, 'text'], { merge: true })).toThrow(
        'expected an object',
      );
    default:
      list.comparator = 'n';
      return (list.sort().comparator = null);
  }
}

function editModel(list, step, create) {
  const find = (wanted) => list.find((item) => item.id === wanted);
  switch (step.name) {
    case 'add': {
      if (step.merge) for (const item of step.items) Object.assign(find(item.id) ?? {}, item);
      return list.toSpliced(
        step.at ?? list.length,
        0,
        ...step.items.filter((item) => !find(item.id)).map(create),
      );
    }
    case 'set':
      return step.items.map((item) => ({ ...(find(item.id) ?? create(item)), ...item }));
    case 'reset':
      return step.items.map(create);
    case 'remove':
      return list.filter((item) => !step.ids.includes(item.id));
    case 'dispose':
      return list.filter((item) => item.id !== step.id);
    case 'assign':
      return list.map((item) => (item.id === step.id ? { ...item, n: step.n } : item));
    case 'rename':
      return list.map((item) =>
        item.id === step.id && !find(step.to) ? { ...item, id: step.to } : item,
      );
    case 'sort':
      return list.toSorted((a, b) => a.n - b.n);
    default:
      return list;
  }
}

/**
 * Plays the transactions, calling `check` after each. Every sheet starts long enough for validation
 * to track its suspects.
 */
function play(steps, check) {
  const model = {
    rows: Array.from({ length: 40 }, (_, index) => ({ id: index, n: 0, cells: [] })),
  };
  const sheet = new Sheet(model);
  for (const { row, edits, handlerThrows } of steps) {
    const isNested = sheet.rows.has(row);
    const list = isNested ? sheet.rows.get(row).cells : sheet.rows;
    const [holder, key] = isNested
      ? [model.rows.find((each) => each.id === row), 'cells']
      : [model, 'rows'];
    const before = JSON.stringify(model);
    const events = { list: eventsOf(list), sheet: eventsOf(sheet) };
    if (handlerThrows)
      list.on('change add remove changes', () => {
        throw new RangeError('planted');
      });
    const tolerant = (action) => {
      try {
        action();
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
      }
    };
    tolerant(() =>
      list.transaction(() => edits.forEach((step) => tolerant(() => editCollection(list, step)))),
    );
    for (const step of edits)
      holder[key] = editModel(holder[key], step, (item) =>
        isNested ? { ...item } : { ...item, cells: [] },
      );
    list.off();
    sheet.off();
    check({ sheet, model, list, events, hasChanged: before !== JSON.stringify(model) });
  }
  return sheet;
}

const always = (check, numRuns = 150) =>
  fc.assert(
    fc.property(transactions, (steps) => void play(steps, check)),
    { seed: 20261218, numRuns },
  );

function errorsOf(sheet) {
  const errors = [];
  sheet.eachValidationError((error, key, object) =>
    errors.push([error, key, object.id, object.getOwner()?.id]),
  );
  return errors;
}

afterEach(() => expect(logs.filter(({ code }) => code !== 'handler-failed')).toEqual([]));

describe('after every transaction', () => {
  it('order and the id index agree with the model', () =>
    always(({ sheet, model, list }) => {
      expect(sheet.toJSON()).toEqual(model);
      const wrong = Array.from({ length: 8 }, (_, key) => key).filter(
        (key) => list.get(key) !== list.models.find((record) => record.id === key),
      );
      expect(wrong).toEqual([]);
      expect(
        list.every((record) => list.get(record.cid) === record && record.collection === list),
      ).toBe(true);
    }));

  it('there was one changes, last, and one change of the root', () =>
    always(({ events, hasChanged }) => {
      if (!hasChanged && events.list.length === 0) return expect(events.sheet).toEqual([]);
      expect(events.list.indexOf('changes')).toEqual(events.list.length - 1);
      expect(events.sheet).toEqual(['change:rows', 'change']);
      expect(events.list.length).toBeGreaterThan(1);
    }));

  it('JSON makes an equal tree, whose fresh validation equals the cached one', () =>
    always(({ sheet }) => {
      const fresh = new Sheet(JSON.parse(JSON.stringify(sheet)), { parse: true });
      expect(JSON.stringify(fresh)).toEqual(JSON.stringify(sheet));
      expect(fresh.isValid()).toEqual(sheet.isValid());
      expect(errorsOf(fresh)).toEqual(errorsOf(sheet));
    }));

  it('a clone is equal and independent', () =>
    always(({ sheet, model }) => {
      const copy = sheet.clone();
      expect(JSON.stringify(copy)).toBe(JSON.stringify(sheet));
      copy.rows.updateEach((row) => row.set({ n: 9 }).cells.updateEach((cell) => cell.n++));
      copy.dispose();
      expect(sheet.toJSON()).toEqual(model);
    }, 50));
});

it('after dispose, nothing of a tree stays on a record that it referred to or owned', async () => {
  const outsider = new Cell();
  const kept = [];
  function leftovers(steps, disposes) {
    const refs = [];
    const sheet = play(steps, ({ list }) => {
      for (const object of [list, ...list])
        refs.push(new WeakRef(object.listenTo(outsider, 'change', () => {})));
    });
    kept.push(...sheet.rows.add({ id: 'kept' }));
    if (disposes) sheet.dispose();
    return [...refs, new WeakRef(sheet)];
  }
  const samples = fc.sample(transactions, { seed: 20261218, numRuns: 40 });
  expect(await countSurvivors(samples.flatMap((steps) => leftovers(steps, true)))).toBe(0);
  expect(await countSurvivors(leftovers(samples[0], false))).toBeGreaterThan(0);
  expect(kept.length).toBe(41);
  expect(outsider.n).toBe(0);
});
