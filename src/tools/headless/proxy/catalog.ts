import fs from 'node:fs';
import { load } from '../../build/kit';

/** A method's result type, or a property's type, as TypeScript spells it. */
export interface Member {
  readonly isMethod: boolean;
  readonly type: string;
  /** The property that this method only gets or sets. SDK 10 dropped such methods, except for setters that also take options. */
  readonly accesses?: string;
  readonly takesOptions?: boolean;
}

type Catalog = Map<string, Map<string, Member>>;

const CONTAINER =
  /^( *)(?:declare )?(namespace|class|interface) (\w+)(?: extends Titanium\.([\w.]+))?/;
const MEMBER = /^ +(?:(?:static|readonly|const|let|function) )*(\w+)(?:(\(.*\))|\??): (.+);/;

/** Titanium has these since the types were written. */
const NEWER_VIEW_METHODS = [
  'clearMotionEffects',
  'stopAnimation',
  'showNavBar',
  'hideNavBar',
  'showTabBar',
  'hideTabBar',
  'setNeedsLayout',
];

const ACCESSOR = /^[gs]et[A-Z]/;

function markAccessors(members: Map<string, Member>): void {
  for (const [name, member] of members) {
    const property = ACCESSOR.test(name) ? name[3].toLowerCase() + name.slice(4) : '';
    if (member.isMethod && members.get(property)?.isMethod === false)
      members.set(name, { ...member, accesses: property });
  }
}

function readCatalog(): Catalog {
  const catalog: Catalog = new Map();
  const bases = new Map<string, string>();
  const path: string[] = [];
  let members: Map<string, Member> | undefined;
  for (const line of fs
    .readFileSync(load.resolve('@types/titanium/index.d.ts'), 'utf8')
    .match(/^ *[a-zA-Z].*/gm) ?? []) {
    const [, indent, kind, title, base] = CONTAINER.exec(line) ?? [];
    if (kind) {
      path.splice(indent.length / 4, Infinity, title === 'Titanium' ? 'Ti' : title);
      const apiName = path.join('.');
      members = kind === 'interface' ? undefined : (catalog.get(apiName) ?? new Map());
      if (members) catalog.set(apiName, members);
      if (base) bases.set(apiName, `Ti.${base}`);
    } else if (members) {
      const [, name, parameters, type] = MEMBER.exec(line) ?? [];
      if (name)
        members.set(name, {
          isMethod: Boolean(parameters),
          type,
          takesOptions: parameters?.includes(', '),
        });
    }
  }
  for (const name of NEWER_VIEW_METHODS)
    catalog.get('Ti.UI.View')?.set(name, { isMethod: true, type: 'void' });
  for (const [apiName, own] of catalog) {
    const all = new Map([...(catalog.get(bases.get(apiName) ?? '') ?? []), ...own]);
    markAccessors(all);
    catalog.set(apiName, all);
  }
  return catalog;
}

let catalog: Catalog | undefined;

/** The members that Titanium's type definitions list for a proxy or module. They tell a method from a property that was never set. */
export function membersOf(apiName: string): ReadonlyMap<string, Member> | undefined {
  return (catalog ??= readCatalog()).get(apiName);
}
