import { checkOptions, Collection, demand, isPlainObject, Record } from '../../core';
import { type CachedClass, classes, classNamed, evictAll } from './cache';
import { type ResourceSettings, settings } from './settings';
import { checkName, use } from './state';

/** The cache that screens share. */
export const resources = {
  /** Names record and collection classes, so that screens can ask for them. */
  register(named: {
    readonly [name: string]: abstract new (...args: never[]) => { fetch(): unknown };
  }): void {
    demand(isPlainObject(named), 'resources.register() needs an object of classes by name', named);
    for (const [name, Class] of Object.entries(named)) {
      checkName(name);
      const isData = Class?.prototype instanceof Record || Class?.prototype instanceof Collection;
      demand(
        isData,
        `resources.register() needs a record or collection class for "${name}"`,
        Class,
      );
    }
    for (const [name, Class] of Object.entries(named as object) as [string, CachedClass][]) {
      if (classes.get(name) !== Class) evictAll([name]);
      classes.set(name, Class);
    }
  },

  /** Changes the settings that are given, and keeps the others. */
  configure(changes: ResourceSettings): void {
    checkOptions('resources.configure()', changes, {
      baseUrl: 'string',
      cacheTimeout: 'number',
      headers: 'object|function',
      sync: 'function',
      timeout: 'number',
      track: 'function',
    });
    Object.assign(settings, changes);
  },

  /** Drops the cached instances of these resources, or of all. Screens that have one keep it. */
  invalidate(names: string | readonly string[] = [...classes.keys()]): void {
    const list = [names].flat();
    list.forEach(classNamed);
    evictAll(list);
  },

  /** `$.useResources` for any `Scope`. */
  use,
};
