// What may leak in native code, where no collection here can show it.
import { looksLike } from '../../app-index/guesses';
import type { Frame } from '../../build/frames';
import { type Native, nativeOf } from '../../headless/proxy/native';
import { isFunction } from '../../headless/types';
import { lineageOf } from '../../headless/ui/view';
import { isReference, membersOf } from '../trace/tracer';

export interface NativeRisk {
  /**
   * 'cycle': a view has one of its ancestors in a property. 'callback': a module got a function.
   */
  kind: 'cycle' | 'callback';
  /** The property, or the module's method. */
  name: string;
  frames: Frame[];
}

interface Link {
  native: Native;
  name: string;
  value: Native;
  frames: Frame[];
}

function hasFunction(value: unknown): boolean {
  if (nativeOf(value) || !isReference(value)) return false;
  return (
    isFunction(value) ||
    membersOf(value).some(([, member]) => isFunction(member) && !nativeOf(member))
  );
}

/**
 * 'com.example.push' for 'com.example.push.subscribe' and 'com.example.push.subscribe().cancel'.
 */
function ownerOf(method: string): string {
  return method.replace(/\(\).*/, '').replace(/\.\w+$/, '');
}

export class NativeRisks {
  /** Held until the visit ends, since only then is it known whether the app undid them. */
  private links: Link[] = [];
  private callbacks: NativeRisk[] = [];

  constructor(private readonly takeStack: () => Frame[]) {}

  link(proxy: object, name: string, value: object): void {
    const native = nativeOf(proxy) as Native;
    this.links.push({ native, name, value: nativeOf(value) as Native, frames: this.takeStack() });
  }

  nativeCall(method: string, args: readonly unknown[]): void {
    if (looksLike('undoingNativeMethod', method.split('.').at(-1) as string)) {
      this.callbacks = this.callbacks.filter(({ name }) => ownerOf(name) !== ownerOf(method));
    } else if (args.some(hasFunction)) {
      this.callbacks.push({ kind: 'callback', name: method, frames: this.takeStack() });
    }
  }

  /** The risks that still stand at the end of a visit. After this, nothing of the app is held. */
  take(): NativeRisk[] {
    const isCycle = ({ native, name, value }: Link): boolean =>
      native.stored[name] === value.proxy && lineageOf(native.parent).includes(value);
    const cycles = this.links.splice(0).filter(isCycle);
    return [
      ...cycles.map(({ name, frames }): NativeRisk => ({ kind: 'cycle', name, frames })),
      ...this.callbacks.splice(0),
    ];
  }
}
