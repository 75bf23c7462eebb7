// The hooks of trace/reply-uses.ts and operators.ts. Where the app wants something that a reply
// lacks, they note a wish for it. They change nothing, and each gives back what it was given.
import { isProxy } from 'node:util/types';
import {
  MATCHES_PROPERTIES,
  OF_A_LIST,
  OF_A_NUMBER,
  OF_A_TEXT,
  READS_BY_NAME,
  READS_XML,
  SEARCHES,
  TAKES_A_LIST,
  TAKES_A_NUMBER,
  TAKES_AN_OBJECT,
} from '../../app-index/vocabulary';
import { nativeOf } from '../../headless/proxy/native';
import { isObject, type Table } from '../../headless/types';
import { type Json, type Path, placeholderAt, type Scalar } from '../server/replies';
import type { Site } from '../trace/rewriter';
import { Origins, ownValue } from './origins';
import { keyOfWish, type Wish } from './wishes';
import { wishOfXmlCall } from './xml-wishes';

/** What `typeof` and `instanceof` are compared with. */
const TYPES: Record<string, Wish['wants'] | undefined> = {
  object: 'object',
  Object: 'object',
  Array: 'list',
  string: 'text',
  number: 'number',
};

/** The engine, Alloy and promises look for these on any object. */
const NOT_A_FIELD =
  /^(__|\$)|^(then|toJSON|constructor|prototype|nodeType|attributes|cid|apiName)$/;

/** So many keys of a table, or members of a list, are each wished for as a value. */
const MOST_CHOICES = 8;
const LONGEST_LIST = 4;
/** From one site, in one launch. */
const MOST_TYPE_WISHES = 12;
/** The length of the path to a field at the top of a reply. */
const SHALLOW = 3;

const isScalar = (value: unknown): value is Scalar =>
  typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);

export class ReplyWatch {
  readonly origins = new Origins();
  readonly wishes = new Map<string, Wish>();
  /** The sites at which the app has found in a reply what it looked for. */
  readonly hits = new Set<number>();
  /** The key of the call that was answered last. */
  lastCall?: string;
  /** By site: the receiver of a call, the object of `a[b]`, or the left side of an operator. */
  private readonly firsts = new Map<number, unknown>();
  private readonly typeWishes = new Map<number, number>();
  private readonly leftPaths = new Map<number, Path | undefined>();

  readonly hooks = {
    read: (site: number, object: unknown): unknown => {
      this.noteRead(site, object, this.sites[site].name);
      return object;
    },
    receive: (site: number, object: unknown): unknown => {
      this.firsts.set(site, object);
      this.noteMethod(site, object, this.sites[site].name);
      return object;
    },
    hand: (site: number, _: null, ...args: unknown[]): unknown[] => {
      this.noteArguments(site, this.firsts.get(site), args);
      return args;
    },
    first: (site: number, value: unknown): unknown => {
      this.firsts.set(site, value);
      return value;
    },
    literalKey: (site: number, key: string | number): unknown => {
      this.noteRead(site, this.firsts.get(site), key);
      return key;
    },
    key: (site: number, key: unknown): unknown => {
      this.noteKey(site, this.firsts.get(site), key);
      return key;
    },
    slot: (site: number, key: unknown): unknown => {
      this.noteIndex(this.firsts.get(site), key);
      return key;
    },
    left: (site: number, value: unknown): unknown => {
      this.firsts.set(site, value);
      this.leftPaths.set(site, this.originAt(site, value));
      return value;
    },
    right: (site: number, value: unknown): unknown => {
      this.noteComparison(site, this.firsts.get(site), value);
      return value;
    },
    reckoned: (site: number, value: unknown): unknown => {
      if (typeof value === 'string' && !this.sites[site].isInLibrary) this.wishNumber(site, value);
      return value;
    },
    added: (site: number, value: unknown): unknown =>
      typeof this.firsts.get(site) === 'number' ? this.hooks.reckoned(site, value) : value,
    barring: (site: number, value: unknown): unknown => {
      const path = typeof value === 'string' ? this.origins.of(value) : undefined;
      const isPlaceholder = path && path.length >= SHALLOW && value === placeholderAt(path);
      if (isPlaceholder && !this.sites[site].isInLibrary) this.wishOneOf(path, [false]);
      return value;
    },
    written: (site: number, object: unknown): unknown => {
      if (typeof object === 'string') this.wishType(site, object, 'object', true);
      return object;
    },
    typed: (site: number, value: unknown): unknown => {
      const { name } = this.sites[site];
      if (Object.hasOwn(TYPES, name)) this.wishType(site, value, TYPES[name] as Wish['wants']);
      return value;
    },
    walk: (site: number, value: unknown): unknown => {
      this.wishType(site, value, 'list');
      return value;
    },
    unpack: (site: number, id: unknown): string => {
      const { object } = this.origins.withId(id) ?? {};
      for (const name of object ? this.sites[site].name.split(',') : [])
        this.noteRead(site, object, name);
      // A text has no id, so the one that was read last may be what the pattern was given.
      if (id === undefined) this.wishType(site, this.origins.lastText, 'object');
      return 'id';
    },
    last: (_: unknown, value: unknown): unknown => value,
  };

  constructor(private readonly sites: readonly Site[]) {}

  readonly noteReply = (value: Json, path: Path): void => {
    this.lastCall = path[0];
    this.origins.register(value, path);
  };

  private wish(wish: Wish): void {
    this.wishes.set(keyOfWish(wish), wish);
  }

  /** `isSure`: the app cannot go on with the type that it has. */
  private wishType(site: number, value: unknown, wants: Wish['wants'], isSure = false): void {
    const path = this.origins.of(value);
    const types: Table = {
      string: 'text',
      number: 'number',
      object: Array.isArray(value) ? 'list' : 'object',
    };
    if (!path || types[typeof value] === wants) return;
    // Code that copies or stores any value tests each one for every type, and wants none of them.
    const count = (this.typeWishes.get(site) ?? 0) + 1;
    this.typeWishes.set(site, count);
    const isGeneral =
      count > MOST_TYPE_WISHES || (this.sites[site].isInLibrary && path.length > SHALLOW);
    if (isSure || !isGeneral) this.wish({ path, wants, isSure });
  }

  private wishNumber(site: number, text: string): void {
    if (Number.isNaN(Number(text))) this.wishType(site, text, 'number', true);
  }

  private originAt(site: number, value: unknown): Path | undefined {
    if (!isScalar(value) && value !== undefined) return undefined;
    const derivedFrom = this.origins.takeReadAt(this.sites[site]);
    // A library compares many numbers of its own, and any of them may equal one that was just read.
    const isCommon = typeof value !== 'string' && this.sites[site].isInLibrary;
    if (value === undefined) return undefined;
    return isCommon ? derivedFrom : (this.origins.of(value) ?? derivedFrom);
  }

  private noteRead(site: number, object: unknown, name: string | number): void {
    if (typeof object === 'function' || object == null) return;
    if (isProxy(object)) return this.noteReadOfClient(site, object as object, name);
    const path = this.origins.of(object);
    if (!path) return;
    const { isInLibrary, hasDefault } = this.sites[site];
    if (typeof name === 'string' && /^\d+$/.test(name))
      return this.noteRead(site, object, Number(name));
    const isOfAList = name === 'length' || typeof name === 'number';
    if (typeof object !== 'object') {
      // A text has a length too.
      if (isOfAList) this.wishType(site, object, 'list', typeof object !== 'string');
      else if (!(name in Object(object)) && !NOT_A_FIELD.test(name))
        this.wishType(site, object, 'object', !isInLibrary);
    } else if (name in object) {
      if (!isInLibrary && !hasDefault) this.hits.add(site);
      this.origins.noteRead({
        value: ownValue(object, name),
        path: [...path, name],
        site: this.sites[site],
      });
    } else if (Array.isArray(object)) {
      if (typeof name === 'number' && name < LONGEST_LIST)
        this.wish({ path: [...path, 'length'], wants: 'value', value: name + 1, isSure: true });
    } else if (isOfAList) {
      this.wishType(site, object, 'list', !isInLibrary && Object.keys(object).length <= 1);
    } else if (!NOT_A_FIELD.test(name)) {
      this.wish({ path: [...path, name], wants: 'field', isSure: !hasDefault });
    }
  }

  /** The status and the text of an HTTPClient are those of the last reply. */
  private noteReadOfClient(site: number, proxy: object, name: string | number): void {
    if (name === 'responseXML') return this.wishXml(this.lastCall);
    const key = name === 'responseText' ? 'body' : name;
    if (key !== 'body' && key !== 'status') return;
    if (!this.lastCall || nativeOf(proxy)?.apiName !== 'Ti.Network.HTTPClient') return;
    const value = (proxy as Table)[name];
    this.origins.noteRead({ value, path: [this.lastCall, key], site: this.sites[site] });
  }

  private wishXml(call: string | undefined): void {
    if (call) this.wish({ path: [call, 'xml'], wants: 'object', isSure: true });
  }

  private noteMethod(site: number, object: unknown, name: string): void {
    if (typeof object === 'function' || object == null || isProxy(object) || name in Object(object))
      return;
    if (OF_A_LIST.test(name)) this.wishType(site, object, 'list', true);
    else if (OF_A_TEXT.test(name)) this.wishType(site, object, 'text', true);
    else if (OF_A_NUMBER.test(name)) this.wishType(site, object, 'number', true);
  }

  /** `table[reply.type]` wants one of the table's keys. `list[i]` wants no more members. */
  private noteKey(site: number, object: unknown, key: unknown): void {
    if (object == null || isProxy(object) || !isScalar(key)) return;
    const path = typeof key === 'string' ? this.origins.of(key) : undefined;
    if (Array.isArray(object)) this.noteIndex(object, key);
    const isInRange = !Array.isArray(object) || (key as number) in object;
    // A name that varies is no sign that a text should be an object, or that a library needs a field.
    const isTelling =
      typeof key === 'number' ||
      (typeof object === 'object' && (!this.sites[site].isInLibrary || (key as string) in object));
    if (!path && isInRange && isTelling) return this.noteRead(site, object, key as string | number);
    if (path && isObject(object) && !((key as string) in object) && !this.origins.of(object))
      this.wishOneOf(path, Object.keys(object));
  }

  /** `list[reply.position]` wants the first place in the list. */
  private noteIndex(list: unknown, key: unknown): void {
    if (Array.isArray(list) && typeof key === 'string') this.wishOneOf(this.origins.of(key), [0]);
  }

  private wishOneOf(path: Path | undefined, values: unknown[]): void {
    for (const value of path ? values.filter(isScalar).slice(0, MOST_CHOICES) : [])
      this.wish({ path: path as Path, wants: 'value', value });
  }

  private noteComparison(site: number, left: unknown, right: unknown): void {
    const leftPath = this.leftPaths.get(site);
    const path = leftPath ?? this.originAt(site, right);
    const [own, other] = leftPath ? [left, right] : [right, left];
    // An id is compared with the field that refers to it, and it is that field which can change.
    if (path?.at(-1) === 'id')
      return this.wishOneOf(leftPath && this.originAt(site, right), [left]);
    const { name: operator } = this.sites[site];
    if (!path || other === '' || (other === 0 && path.at(-1) === 'length')) return;
    if (!/^[<>]/.test(operator)) return own === other ? undefined : this.wishOneOf(path, [other]);
    if (path[1] === 'status') return;
    // The counter of a loop is compared with a length again and again, which is no wish.
    if (typeof other !== 'number' || (path.at(-1) === 'length' && !leftPath)) return;
    this.wishOneOf(path, typeof own === 'number' && own > other ? [other - 1] : [other + 1]);
  }

  private noteArguments(site: number, receiver: unknown, args: unknown[]): void {
    const { name } = this.sites[site];
    const [first, second] = args;
    // Underscore takes the data first, and a collection or a model is the receiver.
    const isFunctional = typeof receiver === 'function' || receiver === undefined;
    const [subject, operand] = isFunctional ? [first, second] : [receiver, first];
    const records = this.sites[site].isInLibrary
      ? recordsIn(subject).filter(isObject)
      : recordsIn(subject);
    if (READS_BY_NAME.test(name) && typeof operand === 'string')
      for (const object of records) this.noteRead(site, object, operand);
    if (MATCHES_PROPERTIES.test(name) && isObject(operand)) this.noteMatch(site, subject, operand);
    if (READS_BY_NAME.test(name) && typeof operand === 'number')
      this.noteRead(site, subject, operand);
    if (SEARCHES.test(name) && Array.isArray(subject))
      this.wishOneOf(this.origins.of(operand), subject);
    if (SEARCHES.test(name) && typeof subject === 'string')
      this.wishOneOf(this.origins.of(subject), [operand]);
    if (TAKES_A_LIST.test(name)) this.wishType(site, first, 'list');
    if (TAKES_AN_OBJECT.test(name) && typeof first === 'string')
      this.wishType(site, first, 'object');
    if (TAKES_A_NUMBER.test(name) && typeof first === 'string')
      this.wishType(site, first, 'number', true);
    if (name === 'parseString') this.wishXml(this.origins.of(first)?.[0]);
    const ofXml = READS_XML.test(name) && wishOfXmlCall(this.origins, name, receiver, first);
    if (ofXml) this.wish(ofXml);
    if (name === 'parse') this.wishType(site, first, 'json');
    // `Object.prototype.toString.call(value)` is how a library tells a list.
    if (name === 'call' && args.length === 1 && (receiver as Table)?.name === 'toString')
      this.wishType(site, first, 'list');
  }

  private noteMatch(site: number, list: unknown, wanted: Table): void {
    const [record] = recordsIn(list);
    const path = this.origins.of(record);
    for (const [key, value] of path ? Object.entries(wanted) : []) {
      this.noteRead(site, record, key);
      if ((record as Table)[key] !== value) this.wishOneOf([...(path as Path), key], [value]);
    }
  }
}

/** The plain data in a model, in a collection's or a list's first member, or else the value. */
function recordsIn(value: unknown): unknown[] {
  if (typeof value !== 'object' || value === null || isProxy(value)) return [value];
  const list = Array.isArray(value) ? value : ownValue(value, 'models');
  if (Array.isArray(list)) return list.slice(0, 1).flatMap(recordsIn);
  return [ownValue(value, 'attributes') ?? value];
}
