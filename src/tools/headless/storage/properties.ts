import { Module } from '../proxy/module';
import { isObject } from '../types';
import type { StorageHost } from './storage';

type Convert = (value: unknown) => unknown;

const toBool: Convert = (value) => (typeof value === 'string' ? value === 'true' : Boolean(value));
const toInt: Convert = (value) => Number(value) | 0;
const toDouble: Convert = (value) => Number(value) || 0;

/** Only data is stored. Unlike JSON, an iOS archive keeps dates. */
function archive(value: unknown): unknown {
  if (!isObject(value)) return typeof value === 'function' || value === undefined ? null : value;
  if (Array.isArray(value)) return Array.from(value, archive);
  if (Object.prototype.toString.call(value) === '[object Date]') return new Date(Number(value));
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, archive(member)]));
}

export class Properties extends Module<StorageHost> {
  private readonly values = this.device.storage.properties;
  private readonly readOnly = this.device.bundle.manifest.properties;
  private readonly system = new Map<string, unknown>(
    Object.entries(this.device.traits.systemProperties),
  );

  $getBool = this.getter(toBool);
  $getInt = this.getter(toInt);
  $getDouble = this.getter(toDouble);
  $getString = this.getter((value) => (isObject(value) ? JSON.stringify(value) : String(value)));
  $getObject = this.getter((value) =>
    this.device.traits.storesObjectsAsJson && typeof value === 'string'
      ? this.device.realm.parse(value)
      : this.device.realm.copy(value),
  );
  $getList = this.$getObject;

  $setBool = this.setter(toBool);
  $setInt = this.setter(toInt);
  $setDouble = this.setter(toDouble);
  $setString = this.setter(String);
  $setList = this.$setObject;

  $setObject(key: unknown, value: unknown): void {
    // As JSON text, even null is stored.
    if (this.device.traits.storesObjectsAsJson) this.store(String(key), JSON.stringify(value));
    else this.store(String(key), archive(value));
  }

  $hasProperty(key: unknown): boolean {
    return this.find(String(key)) !== undefined;
  }

  $listProperties(): string[] {
    return [
      ...new Set([this.system, this.readOnly, this.values].flatMap((source) => [...source.keys()])),
    ];
  }

  $removeProperty(key: unknown): void {
    this.store(String(key), null);
  }

  $removeAllProperties(): void {
    for (const key of [...this.values.keys()]) this.store(key, null);
  }

  private find(key: string): unknown {
    const fixed = this.readOnly.get(key);
    // A published tiapp.xml leaves its secrets blank, so a test may supply those.
    if (fixed === '') return this.values.get(key) ?? fixed;
    return fixed ?? this.values.get(key) ?? this.system.get(key);
  }

  private getter(convert: Convert): (key: unknown, fallback?: unknown) => unknown {
    return (key, fallback = null) =>
      this.$hasProperty(key) ? convert(this.find(String(key))) : fallback;
  }

  private setter(convert: Convert): (key: unknown, value: unknown) => void {
    return (key, value) => this.store(String(key), value == null ? null : convert(value));
  }

  private store(key: string, value: unknown): void {
    if (this.device.hasCrashed) return;
    if (this.readOnly.has(key))
      return this.warn(`'${key}' is set in tiapp.xml and cannot be changed`);
    if (value == null) this.values.delete(key);
    else this.values.set(key, value);
    if (this.listeners.of('change').length > 0) this.emitSoon('change');
  }
}
