// Reads V8's .heapsnapshot format. It is JSON, but nearly all of it is three lists of whole
// numbers. Reading those straight from the bytes takes a third of the memory of JSON.parse.

/** The part of the format that is used here. */
export interface RawSnapshot {
  snapshot: {
    meta: Record<`${'node' | 'edge' | 'location'}_fields`, string[]> &
      Record<`${'node' | 'edge'}_types`, [string[]]>;
  };
  nodes: Uint32Array;
  edges: Uint32Array;
  locations: Uint32Array;
  strings: string[];
}

const ZERO = '0'.charCodeAt(0);
const COMMA = ','.charCodeAt(0);

/**
 * Where the list of this name begins. The strings come last, so none of them is mistaken for it.
 */
function startOf(bytes: Buffer, name: string): number {
  const key = `"${name}":[`;
  const at = bytes.indexOf(key);
  if (at < 0) throw new Error(`The heap snapshot has no list of ${name}.`);
  return at + key.length;
}

function numbersIn(bytes: Buffer, name: string): Uint32Array {
  const start = startOf(bytes, name);
  const end = bytes.indexOf(']', start);
  let commas = 0;
  for (let at = start; at < end; at++) if (bytes[at] === COMMA) commas++;
  const numbers = new Uint32Array(commas === 0 ? 0 : commas + 1);
  let index = 0;
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte === COMMA) index++;
    else if (byte >= ZERO) numbers[index] = numbers[index] * 10 + (byte - ZERO);
  }
  return numbers;
}

export function readSnapshot(bytes: Buffer): RawSnapshot {
  const head = bytes.toString('utf8', 0, startOf(bytes, 'nodes'));
  const tail = bytes.toString('utf8', startOf(bytes, 'strings'));
  return {
    snapshot: (JSON.parse(`${head}]}`) as RawSnapshot).snapshot,
    nodes: numbersIn(bytes, 'nodes'),
    edges: numbersIn(bytes, 'edges'),
    locations: numbersIn(bytes, 'locations'),
    strings: (JSON.parse(`{"strings":[${tail}`) as RawSnapshot).strings,
  };
}
