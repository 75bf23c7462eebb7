// The writes that are held up, and whether a later write may pass them.
//
// A later write waits for as long as it takes where passing could lose data:
//
// 1. It mentions a record that the held write may create.
// 2. It destroys a record that the held write mentions. The server may delete the children too.
// 3. It destroys a record that may be an ancestor of the one that the held write moves a child from.
//
// It waits only until the held write is refused or keeps failing where passing could at worst get
// one of them refused:
//
// 4. One of the two sets an attribute to the other's record.
// 5. It takes a text that the held write gives up, which may have to be unique.
import type { PlainData } from '../../core';
import type { Replica } from '../replica';
import type { Write } from '../storage/write';
import { pick } from '../values';
import { isLink, type Mention, mentionsIn, mentionsInUrl, namesTable, refersTo } from './mentions';

/** A write, and the table that it belongs to. */
export interface Queued {
  readonly write: Write;
  readonly table: string;
  /** There is none while the app has not made that table's endpoint. */
  readonly replica?: Replica;
}

export interface Held extends Queued {
  /** Whether it may stay until the app does something about it. */
  readonly isLasting: boolean;
}

interface HeldMention extends Mention {
  readonly held: Held;
  /** Whether the held write sets the attribute to this value, or takes this value away. */
  readonly change?: 'sets' | 'leaves';
}

function addTo<Value>(map: Map<string, Value[]>, key: string, value: Value): void {
  if (map.has(key)) map.get(key)!.push(value);
  else map.set(key, [value]);
}

const attributesOf = (write: Write, values?: PlainData | null): PlainData =>
  pick(values ?? {}, (name) => name !== write.idAttribute);

const editsIn = (write: Write, values?: PlainData | null): PlainData =>
  pick(attributesOf(write, values), (name) => write.edited.includes(name));

const mentionsOf = (write: Write, values?: PlainData | null): Mention[] => [
  ...mentionsIn({ ...(write.options.params as PlainData), ...attributesOf(write, values) }),
  ...mentionsInUrl(write.listUrl),
];

const textsIn = (table: string, values: PlainData): string[] =>
  Object.keys(values)
    .filter((name) => typeof values[name] === 'string' && values[name])
    .map((name) => `${table} ${name} ${values[name]}`);

export class Holdups {
  /** They are indexed only when a write asks to pass, which none does with no connection. */
  private readonly unindexed: Held[] = [];
  private readonly lastOfRecord = new Map<string, Held>();
  /** By the id of the record: its first write, and those that may create it. */
  private readonly byRecordId = new Map<string, { held: Held; mayCreate: boolean }[]>();
  private readonly byMentionedId = new Map<string, HeldMention[]>();
  private readonly moves: HeldMention[] = [];
  private readonly byFreedText = new Map<string, Held[]>();
  private isEmpty = true;

  /** `tables` has the names of all offline tables. */
  constructor(private readonly tables: readonly string[]) {}

  /** In the order of the queue. */
  add(held: Held): void {
    this.isEmpty = false;
    this.unindexed.push(held);
  }

  /** The held write that this later one has to wait for, if there is one. */
  blockerOf(later: Queued): Held | undefined {
    if (this.isEmpty) return undefined;
    for (const held of this.unindexed.splice(0)) this.index(held);
    for (const held of later.write.values ? this.beforeSave(later) : this.beforeDestroy(later)) {
      // A corrected write may mention a record that was made after it, and then waits for that.
      if (!held.write.references.includes(`${later.write.id}`) || !later.write.values) return held;
    }
    return undefined;
  }

  private index(held: Held): void {
    const { write, table } = held;
    const previous = this.lastOfRecord.get(`${table} ${write.id}`)?.write;
    this.lastOfRecord.set(`${table} ${write.id}`, held);
    const before = previous ? previous.values : write.base;
    const mayCreate = !before && !!write.values;
    if (mayCreate || !previous) addTo(this.byRecordId, `${write.id}`, { held, mayCreate });

    const note = (mention: Mention, change?: HeldMention['change']): void =>
      addTo(this.byMentionedId, mention.id, { ...mention, held, change });
    for (const mention of mentionsOf(write, write.values ?? before)) note(mention);
    for (const mention of mentionsIn(editsIn(write, write.values))) note(mention, 'sets');
    for (const mention of mentionsIn(editsIn(write, before))) {
      note(mention, 'leaves');
      if (isLink(mention.name, this.tables)) this.moves.push({ ...mention, held });
    }
    const freed = write.values ? editsIn(write, before) : attributesOf(write, before);
    for (const text of textsIn(table, freed)) addTo(this.byFreedText, text, held);
  }

  private *beforeSave({ write, table }: Queued): Generator<Held> {
    const { tables } = this;
    for (const mention of mentionsOf(write, write.values)) {
      for (const { held, mayCreate } of this.byRecordId.get(mention.id) ?? [])
        if (mayCreate && refersTo(mention, held.table, tables) !== 'no') yield held;
    }
    const edits = editsIn(write, write.values);
    for (const mention of mentionsIn(edits)) {
      for (const { held } of this.byRecordId.get(mention.id) ?? [])
        if (!held.isLasting && refersTo(mention, held.table, tables) === 'surely') yield held;
    }
    for (const mention of this.byMentionedId.get(`${write.id}`) ?? []) {
      const { held, change } = mention;
      if (change && !held.isLasting && refersTo(mention, table, tables) === 'surely') yield held;
    }
    for (const text of textsIn(table, edits))
      yield* (this.byFreedText.get(text) ?? []).filter(({ isLasting }) => !isLasting);
  }

  private *beforeDestroy({ write, table }: Queued): Generator<Held> {
    const { tables } = this;
    for (const mention of this.byMentionedId.get(`${write.id}`) ?? []) {
      const { held, change, name } = mention;
      const certainty = refersTo(mention, table, tables);
      if (certainty === 'no') continue;
      const mayLoseData = certainty === 'surely' || change === 'leaves';
      if (mayLoseData || (!held.isLasting && isLink(name, tables))) yield held;
    }
    for (const { held, name } of this.moves) {
      const isOtherParent = held.table !== table && namesTable(name, table);
      const isSibling = held.table === table && refersTo({ id: '1', name }, table, tables) === 'no';
      if (!isSibling && !(isOtherParent && held.isLasting)) yield held;
    }
  }
}
