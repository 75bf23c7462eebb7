// What the app listens to, apart from its views and the phone's own events: a native module, a
// socket, an audio player. Of each type, the newest one can be made to fire its events.
import { Module } from '../../headless/proxy/module';
import { type Native, nativeOf } from '../../headless/proxy/native';
import { View } from '../../headless/ui/view';

/** The events of Titanium's other modules are those of the phone and of the app itself. */
const MODULES = /^Ti\.(App\.iOS|App\.Properties|Geolocation|Locale|Calendar|Contacts)$/;

function isEmitter(native: Native): boolean {
  if (native.isStandIn) return true;
  if (native instanceof Module) return MODULES.test(native.apiName);
  return !(native instanceof View) && !/^Ti\.(UI|Android)\./.test(native.apiName);
}

export class Emitters {
  private readonly newest = new Map<string, WeakRef<Native>>();
  private readonly kept: Native[] = [];

  /** `keepsAll` is for exploring, which must not depend on when garbage is collected. */
  constructor(private readonly keepsAll: boolean) {}

  note(proxy: object): void {
    const native = nativeOf(proxy) as Native;
    if (!isEmitter(native)) return;
    this.newest.set(native.apiName, new WeakRef(native));
    if (this.keepsAll) this.kept.push(native);
  }

  /** A stand-in that the app has put into a view is a view, and has its events tried as one. */
  get all(): Native[] {
    return [...this.newest.values()]
      .flatMap((ref) => ref.deref() ?? [])
      .filter(
        (native) => !native.parent && !(native instanceof View && native.children.length > 0),
      );
  }
}
