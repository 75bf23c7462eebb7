// Names the call that a request makes, so that requests which differ only in their data share a
// reply. `GET /users/17?method=show&page=2` is the call `GET /users/* method=show`.
//
// A part of a request belongs to the call if the app's source spells it out. Anything else came
// from a user, a clock or an earlier reply.
import fs from 'node:fs';
import path from 'node:path';
import { looksLike } from '../../app-index/guesses';
import type { CompiledApp } from '../../build/compiled-app';
import { listFiles } from '../../build/files';
import type { SentRequest } from '../../headless/journal';
import { fieldsOf } from '../../headless/network/routes';
import { isAppScript } from '../trace/sources';

export interface Call {
  /** The method and the address, as in the key of a route. */
  address: string;
  /** Such as 'method=show', sorted. */
  fields: string[];
}

/** The length to which a long value, such as a GraphQL query, is cut. */
const LONGEST_VALUE = 40;

export function keyOfCall({ address, fields }: Call): string {
  return [address, ...fields].join(' ');
}

export function callWithKey(key: string): Call {
  const [method, url, ...fields] = key.split(' ');
  return { address: `${method} ${url}`, fields };
}

const escaped = (text: string): string => text.replace(/\W/g, '\\$&');

function textOfScripts({ resourcesDir, tiappFile }: CompiledApp): string {
  const isOwn = (file: string): boolean => isAppScript(file) || file === 'alloy/CFG.js';
  const scripts = listFiles(resourcesDir).filter((file) => /\.c?js$/.test(file) && isOwn(file));
  const files = [...scripts.map((file) => path.join(resourcesDir, file)), tiappFile];
  return files.map((file) => fs.readFileSync(file, 'latin1')).join('\n');
}

export class CallNames {
  private source?: string;
  private readonly answers = new Map<string, boolean>();

  /** `readSource` gives the text of all the app's scripts. */
  constructor(private readonly readSource: () => string) {}

  /** Nothing, if the request has no web address. */
  callOf(request: SentRequest): Call | undefined {
    const [, scheme, host, route] =
      /^(https?:\/\/)(?:[^/?#]*@)?([^/?#\s]+)([^?#]*)/.exec(request.url) ?? [];
    if (!host) return undefined;
    const parts = route.split('/').map((part) => this.partOfPath(part));
    const fields = fieldsOf(request).flatMap(([name, value]) => this.fieldOf(name, value) ?? []);
    const selectors = fields.filter((field) => looksLike('callSelector', field.split('=')[0]));
    return {
      address: `${request.method} ${scheme}${host}${parts.join('/')}`,
      fields: [...new Set(selectors.length > 0 ? selectors : fields)].sort(),
    };
  }

  private partOfPath(part: string): string {
    const [, stem, ending = ''] = /^(.*?)(\.[a-z]+)?$/s.exec(part) as string[];
    const isFixed = /^[a-z_][\w.$-]*$/i.test(stem) && this.sourceHas(`\\b${escaped(stem)}\\b`);
    return isFixed || stem === '' ? part : `*${ending}`;
  }

  private fieldOf(name: string, value: string): string | undefined {
    const [start] = /^[\w./:-]*/.exec(value) as string[];
    const field = `${encodeURIComponent(name)}=`;
    if (/^\d+$/.test(value))
      return this.sourceHas(`${escaped(name)}['"]?(=|: *['"]?)${value}\\b`)
        ? field + value
        : undefined;
    if (start === value)
      return value.length > 1 && this.sourceHas(`['"\`=]${escaped(value)}['"\`&]`)
        ? field + value
        : undefined;
    const opening = value.trim().split('\n')[0].slice(0, LONGEST_VALUE);
    const isWritten =
      opening.includes('{') && !opening.startsWith('{"') && this.sourceHas(escaped(opening));
    return isWritten ? `${field}*${encodeURIComponent(opening)}*` : undefined;
  }

  private sourceHas(pattern: string): boolean {
    this.source ??= this.readSource();
    if (!this.answers.has(pattern))
      this.answers.set(pattern, new RegExp(pattern).test(this.source));
    return this.answers.get(pattern) as boolean;
  }
}

const byApp = new WeakMap<CompiledApp, CallNames>();

export function callNamesOf(compiled: CompiledApp): CallNames {
  if (!byApp.has(compiled)) byApp.set(compiled, new CallNames(() => textOfScripts(compiled)));
  return byApp.get(compiled) as CallNames;
}

/** Of some keys, the one at the same address that has the fewest other fields. */
export function nearestTo({ address, fields }: Call, keys: string[]): string | undefined {
  const distanceTo = (other: Call): number =>
    new Set([...fields, ...other.fields]).size -
    fields.filter((each) => other.fields.includes(each)).length;
  const calls = keys.map(callWithKey).filter((each) => each.address === address);
  const [nearest] = calls.sort((a, b) => distanceTo(a) - distanceTo(b));
  return nearest && keyOfCall(nearest);
}

/**
 * A key with only those of its fields that tell it from the other calls at its address. That also
 * leaves out an API key which every request has.
 */
export function shortKeyOf(key: string, keys: string[]): string {
  const { address, fields } = callWithKey(key);
  let others = keys
    .filter((each) => each !== key)
    .map(callWithKey)
    .filter((each) => each.address === address);
  const chosen: string[] = [];
  const sharing = (field: string): Call[] => others.filter((each) => each.fields.includes(field));
  for (const field of [...fields].sort((a, b) => sharing(a).length - sharing(b).length)) {
    if (sharing(field).length === others.length) continue;
    chosen.push(field);
    others = sharing(field);
  }
  return keyOfCall({ address, fields: chosen.sort() });
}
