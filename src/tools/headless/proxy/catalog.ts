// Titanium's API as data: which types, constants, properties, methods and events exist, and where.
//
// titanium-api.json names its sources. Each type has a list of words for each kind of member:
//
//   name[:type][=value][,readonly][,ios|android][,old]
//
// `type` is that of the property or of the method's result. `value` is a constant's value, a
// property's default or a method's result, and may name a constant. `old` marks what SDK 10 no
// longer had. A name may come twice, the second time for one platform. A type is only parsed when
// an app first uses it.
import type { Platform } from '../../build/project';
import type { Sdk } from '../engine/sdk';
import data from './titanium-api.json';

export interface Member {
  readonly kind: 'constant' | 'property' | 'method';
  /** string, number, boolean, array, date, promise, void, any, or a name such as Ti.Blob. */
  readonly type: string;
  readonly value?: string;
  readonly isReadOnly: boolean;
  /** Only the other platform has it, or only an older SDK than the app's. */
  readonly isAbsent: boolean;
}

type Lists = 'constants' | 'properties' | 'methods' | 'events';
type Entry = Partial<Record<Lists | 'extends' | 'platform', string>>;

const TYPES = data.types as Record<string, Entry | undefined>;

const LISTS = [
  ['constants', 'constant'],
  ['properties', 'property'],
  ['methods', 'method'],
] as const;

const wordsOf = (list?: string): string[] => list?.split(' ') ?? [];

/** The API as one platform has it, for today's SDK or for an older one. */
export class Catalog {
  private static readonly known = new Map<string, Catalog>();

  static of(platform: Platform, sdk: Sdk): Catalog {
    const isOld = sdk.mayPredate(10);
    const key = `${platform} ${isOld}`;
    const catalog = Catalog.known.get(key) ?? new Catalog(platform, isOld);
    Catalog.known.set(key, catalog);
    return catalog;
  }

  private readonly members = new Map<string, Map<string, Member>>();
  private readonly otherPlatform: Platform;

  private constructor(
    platform: Platform,
    private readonly isOld: boolean,
  ) {
    this.otherPlatform = platform === 'ios' ? 'android' : 'ios';
  }

  /** Whether either platform has, or had, this type or module. */
  lists(apiName: string): boolean {
    return Object.hasOwn(TYPES, apiName);
  }

  belongsToOtherPlatform(apiName: string): boolean {
    // The data has no entry for some namespaces, such as Ti.Contacts.iOS. Ti.UI.iPhone is not
    // among them: Android has one too, with constants only, for apps that share their styles.
    const namespace = this.otherPlatform === 'ios' ? /\.(iOS|iPad)$/ : /\.Android$/;
    if (namespace.test(apiName)) return true;
    return !this.isOld && TYPES[apiName]?.platform === this.otherPlatform;
  }

  /** The inherited ones too. */
  membersOf(apiName: string): ReadonlyMap<string, Member> | undefined {
    if (!this.members.has(apiName) && this.lists(apiName))
      this.members.set(apiName, this.parse(TYPES[apiName] as Entry));
    return this.members.get(apiName);
  }

  /** The events that the platform fires on a type or module, the inherited ones too. */
  eventsOf(apiName: string): string[] {
    const entry = TYPES[apiName];
    if (!entry) return [];
    const words = wordsOf(entry.events).map((word) => word.split(','));
    const own = words.filter(([, only]) => only !== this.otherPlatform).map(([name]) => name);
    return [...new Set([...own, ...this.eventsOf(entry.extends ?? '')])];
  }

  private parse(entry: Entry): Map<string, Member> {
    const members = new Map(this.membersOf(entry.extends ?? ''));
    for (const [list, kind] of LISTS) {
      for (const word of wordsOf(entry[list])) {
        const [declaration, ...flags] = word.split(',');
        const [name, type, value] = declaration.split(/[:=]/);
        const isAbsent = this.isAbsent(kind, flags);
        if (isAbsent && members.has(name)) continue;
        const isReadOnly = kind === 'constant' || flags.includes('readonly');
        members.set(name, { kind, type, value, isReadOnly, isAbsent });
      }
    }
    return members;
  }

  private isAbsent(kind: Member['kind'], flags: string[]): boolean {
    if (flags.includes('old') && !this.isOld) return true;
    // The data has the platforms of today's SDK only, so an old app may call any method.
    if (kind === 'method' && this.isOld) return false;
    return flags.includes(this.otherPlatform);
  }
}
