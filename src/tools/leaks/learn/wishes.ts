// What the app wants of a reply, and the edits that would grant it.
import { looksLike } from '../../app-index/guesses';
import {
  ENCODED,
  isJsonObject,
  type Json,
  type Path,
  placeholderAt,
  type Replies,
  type Scalar,
  valueAt,
  withValue,
} from '../server/replies';

export interface Wish {
  path: Path;
  /** That a field is there, that it has a type, or that it has a `value`. */
  wants: 'field' | 'object' | 'list' | 'text' | 'number' | 'json' | 'value';
  value?: Scalar;
  /** The app reads on as if it were so. Such wishes are granted together. */
  isSure?: boolean;
}

/** One way to grant one or more wishes. */
export interface Edit {
  /** Names it, so that an edit which did not help is not tried again. */
  key: string;
  apply(replies: Replies): Replies;
  /** If it does no harm, it stays. */
  isSure?: boolean;
  /** It makes the reply a failure, or changes what other code relies on. It is only tried. */
  isAside?: boolean;
}

/** A list gets one member for each value that the app tells apart, up to this many. */
const LONGEST_LIST = 8;
const FIRST_FAILING_STATUS = 300;

export function keyOfWish({ path, wants, value }: Wish): string {
  // The members of a list start as copies of one another, so one try speaks for a value in all.
  const keys = wants === 'value' ? path.map((key) => (typeof key === 'string' ? key : 0)) : path;
  return JSON.stringify([keys, wants, value]);
}

function isFailure({ path, wants, value }: Wish): boolean {
  if (wants === 'field') return looksLike('failure', String(path.at(-1)));
  if (typeof value === 'string' && !/^-?\d+$/.test(value)) return looksLike('failure', value);
  const isStatus = Number(value) >= FIRST_FAILING_STATUS && Number(value) < 600;
  return wants === 'value' && (isStatus || Number(value) < 0);
}

function valueOfType({ path, wants }: Wish, present: Json | undefined): Json {
  const placeholder = placeholderAt(path);
  if (wants === 'list') return [isJsonObject(present) ? present : {}];
  if (wants === 'object')
    return Array.isArray(present) && isJsonObject(present[0]) ? present[0] : {};
  if (wants === 'json') return { [ENCODED]: {} };
  if (wants === 'number') return 1;
  return wants === 'text' ? String(placeholder) : placeholder;
}

function resized(list: Json | undefined, length: number): Json {
  const members = Array.isArray(list) ? list : [];
  return Array.from({ length }, (_, at) => members[at] ?? members[0] ?? {});
}

function granted(replies: Replies, wish: Wish): Replies {
  const { path, wants, value = null } = wish;
  const parent = path.slice(0, -1) as Path;
  const list = valueAt(replies, parent);
  if (path.at(-1) === 'length' && Array.isArray(list)) {
    const isPossible = typeof value === 'number' && value > list.length && value <= LONGEST_LIST;
    return isPossible ? withValue(replies, parent, resized(list, value)) : replies;
  }
  // Only the type of an id can change, since the id is how the object is known.
  if (path.at(-1) === 'id' && wants !== 'text') return replies;
  if (path.length === 2 && path[1] !== 'json' && path[1] !== 'xml' && wants !== 'value')
    return replies;
  if (path[1] === 'status' && !(Number(value) >= 200 && Number(value) < 600)) return replies;
  const present = valueAt(replies, path);
  if (wants === 'field' && present !== undefined) return replies;
  // An element has other elements or a text, and no other type.
  if (path[1] === 'xml' && !['field', 'object', 'number', 'value'].includes(wants)) return replies;
  if (path[1] === 'xml' && wants === 'object' && isJsonObject(present)) return replies;
  // Lists of lists are common enough, but deeper ones are a sign of code that walks any value.
  const isTooDeep = path.slice(wish.isSure ? -3 : -2).every((key) => typeof key === 'number');
  if (wants === 'list' && isTooDeep) return replies;
  return withValue(replies, path, wants === 'value' ? value : valueOfType(wish, present));
}

/** Leaves the member of a list as it is, and adds a copy that has the value. */
function grantedInACopy(replies: Replies, wish: Wish): Replies {
  const { path } = wish;
  const at = path.map((key) => typeof key).lastIndexOf('number');
  const listPath = path.slice(0, at) as Path;
  const list = valueAt(replies, listPath) as Json[];
  if (!Array.isArray(list) || list.length >= LONGEST_LIST) return replies;
  const longer = withValue(replies, listPath, [...list, list[path[at] as number]]);
  return granted(longer, { ...wish, path: [...listPath, list.length, ...path.slice(at + 1)] });
}

/** `settled` are the replies that the app's earlier screens have been explored with. */
function editsFor(wish: Wish, settled: Replies): Edit[] {
  const { path, wants, isSure } = wish;
  const key = keyOfWish(wish);
  const present = valueAt(settled, path);
  const isReliedOn =
    present !== undefined && present !== placeholderAt(path) && !isSure && wants === 'value';
  const isAside = isFailure(wish) || isReliedOn;
  const inPlace: Edit = {
    key,
    apply: (replies) => granted(replies, wish),
    isSure: isSure && !isAside,
    isAside,
  };
  const isInList =
    wants === 'value' && path.at(-1) !== 'length' && path.some((each) => typeof each === 'number');
  if (!isInList || isFailure(wish)) return [inPlace];
  return [{ key: `${key} added`, apply: (replies) => grantedInACopy(replies, wish) }, inPlace];
}

/** The most promising first: all sure wishes at once, each wish alone, and last the failures. */
export function editsThatGrant(
  wishes: Wish[],
  settled: Replies,
  tried: ReadonlySet<string>,
): Edit[] {
  const edits = wishes
    .flatMap((wish) => editsFor(wish, settled))
    .filter(({ key }) => !tried.has(key));
  const sure = edits.filter(({ isSure }) => isSure);
  const together: Edit = {
    key: sure.map(({ key }) => key).join(),
    apply: (replies) => sure.reduce((edited, { apply }) => apply(edited), replies),
    isSure: true,
  };
  return [
    ...(sure.length > 1 && !tried.has(together.key) ? [together] : []),
    ...sure,
    ...edits.filter(({ isSure, isAside }) => !isSure && !isAside),
    ...edits.filter(({ isAside }) => isAside),
  ];
}
