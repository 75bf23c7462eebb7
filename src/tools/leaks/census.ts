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
  /** Only controllers and views are counted. Other proxies just show where a screen's own objects begin. */
  kind: 'controller' | 'view' | 'proxy';
  /** 0 for what was made as the app started. */
  visit: number;
  /** Where it was made, in a traced app. */
  stack?: Frame[];
}

/** V8 may keep an object through a collection for reasons of its own. The snapshot would clear it, but takes longer than a second try. */
const COLLECTIONS = 2;

function partsOf(controller: object): object[] {
  const views: unknown = Object.getOwnPropertyDescriptor(controller, '__views')?.value;
  return isObject(views) ? Object.values(views).filter(isObject) : [];
}

/** Every controller and proxy of one app, held weakly. The verdict is whichever of them the garbage collector leaves. */
export class Census {
  visit = 0;
  private members: Member[] = [];
  private pruneAt = 1000;

  constructor(private readonly takeStack?: () => Frame[]) {}

  readonly controller = (instance: object): void => this.add(instance, 'controller');

  readonly proxy = (proxy: object, apiName: string): void =>
    this.add(proxy, nativeOf(proxy) instanceof View && !apiName.endsWith('()') ? 'view' : 'proxy');

  living(): Member[] {
    return (this.members = this.members.filter(({ ref }) => ref.deref()));
  }

  /** The controllers and views of some visits that outlive a forced collection and are not in use. */
  async survivors(
    device: VirtualDevice,
    isWatched: (visit: number) => boolean,
    collections = COLLECTIONS,
  ): Promise<Member[]> {
    await collectGarbage();
    const watched = this.living().filter(({ kind, visit }) => kind !== 'proxy' && isWatched(visit));
    const survivors = watched.length > 0 ? this.withoutThoseInUse(watched, device, isWatched) : [];
    return survivors.length > 0 && collections > 1
      ? this.survivors(device, isWatched, collections - 1)
      : survivors;
  }

  /**
   * A screen that saves a record makes the list beneath it draw a row, which is on show and belongs to that list.
   * A view that the screen itself put into another window, and left there, is a leak.
   */
  private withoutThoseInUse(
    watched: Member[],
    { display }: VirtualDevice,
    isWatched: (visit: number) => boolean,
  ): Member[] {
    const byObject = new Map(watched.map((member) => [member.ref.deref() as object, member]));
    const controllers = this.members.filter(({ kind }) => kind === 'controller');
    const neighbours = new Set(
      controllers
        .filter(({ visit }) => !isWatched(visit))
        .map(({ ref }) => nameOfInstance(ref.deref() as object)),
    );
    const isNeighbours = ({ stack }: Partial<Member> = {}): boolean =>
      stack !== undefined &&
      (stack.length === 0 ||
        stack.some(({ file }) => neighbours.has(controllerOf(file) as string)));
    const inUse = new Set(
      display.visits.flatMap(({ window }) =>
        descendantsOf(window)
          .map(({ proxy }) => proxy)
          .filter((proxy) => byObject.has(window.proxy) || isNeighbours(byObject.get(proxy))),
      ),
    );
    // Children come after their parents, and a parent may have no view but its child's.
    for (const controller of controllers.map(({ ref }) => ref.deref() as object).reverse()) {
      const parts = partsOf(controller);
      if (parts.some((part) => inUse.has(part)))
        for (const object of [controller, ...parts]) inUse.add(object);
    }
    return watched.filter(({ ref }) => !inUse.has(ref.deref() as object));
  }

  private add(object: object, kind: Member['kind']): void {
    if (this.members.length >= this.pruneAt) this.pruneAt = 1000 + 2 * this.living().length;
    this.members.push({
      ref: new WeakRef(object),
      kind,
      visit: this.visit,
      stack: this.takeStack?.(),
    });
  }
}
