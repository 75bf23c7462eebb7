// The queue has records' values too, and a migration of the table has to reach them.
//
// Before the migrations run, sqliteIO takes a copy of each set of values that waits. It puts the
// copies through the same steps as the rows (io/sqlite/copies.ts). Afterwards the writes take the
// results. Nothing is sent in between, and the copies outlive a kill.
import type { PlainData } from '../../core';
import type { Copy, MigratedCopy } from '../../io/sqlite/copies';
import type { Converter } from '../converter';
import { asTried } from '../sending/bodies';
import { differences, isEmpty, isSameValue, pick } from '../values';
import type { Queue } from './queue';
import type { Tables } from './tables';
import type { Transaction } from './transaction';
import type { Draft, Write } from './write';

const SNAPSHOTS = ['values', 'base', 'serverValues'] as const;

export function copiesOf(tables: Tables): Copy[] {
  const ofWrites = tables.readWrites().flatMap((write) =>
    SNAPSHOTS.flatMap((name) => {
      const values = write[name];
      return values ? [{ label: `${name} ${write.position}`, id: write.id, values }] : [];
    }),
  );
  // A copy is a whole row, so each postponed change also has those that come before it.
  const earlier = new Map<string, PlainData>();
  const ofChanges = tables.readPostponed().flatMap(({ position, id: given, values: changed }) => {
    const id = tables.serverIdOf(given) ?? given;
    const values = changed ? { ...earlier.get(`${id}`), ...changed } : {};
    earlier.set(`${id}`, values);
    return changed ? [{ label: `change ${position}`, id, values }] : [];
  });
  return [...ofWrites, ...ofChanges];
}

/** Leaves out the columns that are new and that no step has filled, so that they get defaults. */
const filledIn = ({ values }: MigratedCopy, old: PlainData): PlainData =>
  pick(values, (name) => name in old || values[name] !== null);

function migrated(converter: Converter, old: PlainData, copy: MigratedCopy | undefined): PlainData {
  if (!copy) return old;
  const filled = filledIn(copy, old);
  const values = {
    ...converter.allValues(filled),
    [converter.idAttribute]: old[converter.idAttribute],
  };
  return { ...pick(old, copy.hasColumn), ...values };
}

/** A class with its own `toJSON` has a body that does not depend on the attributes' names. */
function migratedBody(
  converter: Converter,
  old: Write,
  values: PlainData,
  edited: string[],
): PlainData {
  const body = old.body!;
  const isOfAttributes = Object.keys(body).every((name) => name in old.values!);
  if (converter.hasOwnToJSON || !isOfAttributes) return body;
  const defaults = converter.allValues({});
  const hasRenamed = Object.keys(body).some((name) => !(name in values));
  function isSent(name: string): boolean {
    if (name in body || edited.includes(name)) return true;
    if (old.action === 'patch' || name in old.values!) return false;
    // The default of a new attribute must not replace the server's value.
    return hasRenamed || !isSameValue(values[name], defaults[name]);
  }
  return pick(values, isSent);
}

function migratedWrite(
  converter: Converter,
  write: Write,
  before: PlainData | null | undefined,
  copies: Map<string, MigratedCopy>,
): Partial<Draft> {
  const [values, base, serverValues] = SNAPSHOTS.map((name) => {
    const old = write[name];
    return old && migrated(converter, old, copies.get(`${name} ${write.position}`));
  });
  if (!values) return { base, serverValues };

  // What an edited attribute was renamed to is among the new names whose values differ.
  const previous = base ?? before;
  const differing = Object.keys(differences(previous ?? converter.allValues({}), values));
  const isNewName = (name: string): boolean => !(name in write.values!);
  const edited = [...write.edited.filter((name) => name in values), ...differing.filter(isNewName)];
  const body = migratedBody(converter, write, values, edited);
  const changes = { values, base, serverValues, edited, body };
  const isOtherCreate = write.action === 'create' && !isEmpty(differences(write.body!, body));
  return isOtherCreate ? { ...changes, ...asTried(write) } : changes;
}

export function takeMigrated(transaction: Transaction, queue: Queue, converter: Converter): void {
  const copies = transaction.takeCopies();
  if (copies.size === 0) return;
  const lastValues = new Map<string, PlainData | null | undefined>();
  for (const write of queue.writes) {
    const changes = migratedWrite(converter, write, lastValues.get(`${write.id}`), copies);
    lastValues.set(`${write.id}`, changes.values);
    queue.change(transaction, write, changes);
  }
  const { tables } = transaction;
  for (const change of tables.readPostponed()) {
    const copy = copies.get(`change ${change.position}`);
    if (!copy) continue;
    const values = filledIn(copy, change.values!);
    tables.updatePostponed(
      change,
      pick(values, (name) => name !== converter.idAttribute),
    );
  }
}
