// The verdict on a screen. The census holds every controller and proxy of an app weakly, each with
// the number of the visit that made it. What a forced collection leaves of a visit has leaked,
// unless it is on show in a window that is still open.
import { VIEWS_MEMBER } from '../build/alloy/generated-code';
import { controllerOf, nameOfInstance } from '../build/controllers';
import type { Frame } from '../build/frames';
import { nativeOf } from '../headless/proxy/native';
import { isObject } from '../headless/types';
import { descendantsOf, View } from '../headless/ui/view';
import type { VirtualDevice } from '../headless/virtual-device';
import { collectGarbage } from '../heap/collect';

/** A controller or Ti proxy that the app made. */
export interface Member {
  ref: WeakRef<object>;
  /** Only controllers and views count. Other proxies show where a screen's own objects begin. */
  kind: 'controller' | 'view' | 'proxy';
  /** 0 for what was made before the first visit. */
  visit: number;
  /** Where it was made, in a traced app. */
  stack?: Frame[];
}

type IsWatched = (visit: number) => boolean;

/** V8 may keep an object through one collection for reasons of its own. */
const COLLECTIONS = 2;
const FIRST_PRUNING = 1000;

const objectOf = ({ ref }: Member): object => ref.deref() as object;

/** The views and child controllers in a controller's markup. */
function partsOf(controller: object): object[] {
  const views: unknown = Object.getOwnPropertyDescriptor(controller, VIEWS_MEMBER)?.value;
  return isObject(views) ? Object.values(views).filter(isObject) : [];
}

export class Census {
  visit = 0;
  /** The screen that is being visited. */
  subject?: string;
  /** Whatever an open window shows is in use, whoever put it there. */
  trustsOpenWindows = false;
  private members: Member[] = [];
  private pruneAt = FIRST_PRUNING;

  constructor(private readonly takeStack?: () => Frame[]) {}

  readonly controller = (instance: object): void => this.add(instance, 'controller');

  readonly proxy = (proxy: object, apiName: string): void => {
    // A name such as 'ti.map.getRegion()' is that of a stand-in for a method's result.
    const isView = nativeOf(proxy) instanceof View && !apiName.endsWith('()');
    this.add(proxy, isView ? 'view' : 'proxy');
  };

  living(): Member[] {
    this.members = this.members.filter(({ ref }) => ref.deref());
    return this.members;
  }

  /** The controllers and views of some visits that outlive a collection and are not in use. */
  async survivors(
    device: VirtualDevice,
    isWatched: IsWatched,
    collections = COLLECTIONS,
  ): Promise<Member[]> {
    await collectGarbage();
    const watched = this.living().filter(({ kind, visit }) => kind !== 'proxy' && isWatched(visit));
    const survivors = watched.length > 0 ? this.withoutThoseInUse(watched, device, isWatched) : [];
    if (survivors.length === 0 || collections <= 1) return survivors;
    return this.survivors(device, isWatched, collections - 1);
  }

  /**
   * A screen that saves a record makes the list beneath it draw a row, which belongs to that list.
   * A view that the screen itself put into another window, and left there, is a leak.
   */
  private withoutThoseInUse(
    watched: Member[],
    { display }: VirtualDevice,
    isWatched: IsWatched,
  ): Member[] {
    const byObject = new Map(watched.map((member) => [objectOf(member), member]));
    const controllers = this.members.filter(({ kind }) => kind === 'controller');
    const older = controllers.filter(({ visit }) => !isWatched(visit));
    const neighbours = new Set(older.map((member) => nameOfInstance(objectOf(member))));

    const inUse = new Set<object>();
    for (const { window } of display.visits) {
      const isTrusted = this.trustsOpenWindows || byObject.has(window.proxy);
      for (const { proxy } of descendantsOf(window)) {
        if (isTrusted || this.isMadeBy(neighbours, byObject.get(proxy))) inUse.add(proxy);
      }
    }
    // Children come after their parents, and a parent may have no view but its child's.
    for (const controller of controllers.map(objectOf).reverse()) {
      const parts = partsOf(controller);
      if (!parts.some((part) => inUse.has(part))) continue;
      for (const object of [controller, ...parts]) inUse.add(object);
    }
    return watched.filter((member) => !inUse.has(objectOf(member)));
  }

  /** The opener is on the stack too while a screen is built, so the innermost screen decides. */
  private isMadeBy(neighbours: Set<string>, member: Member | undefined): boolean {
    if (!member?.stack) return false;
    for (const { file } of member.stack) {
      const name = controllerOf(file);
      if (name === undefined) continue;
      if (name === this.subject) return false;
      if (neighbours.has(name)) return true;
    }
    return member.stack.length === 0;
  }

  private add(object: object, kind: Member['kind']): void {
    if (this.members.length >= this.pruneAt)
      this.pruneAt = FIRST_PRUNING + 2 * this.living().length;
    const ref = new WeakRef(object);
    this.members.push({ ref, kind, visit: this.visit, stack: this.takeStack?.() });
  }
}
