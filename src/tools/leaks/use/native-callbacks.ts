// The functions that the app has handed to the camera, the gallery or a native module. A stub would
// never call them, so each becomes something that can happen next, as a dialog's buttons are.
import { looksLike } from '../../app-index/guesses';
import { nativeOf } from '../../headless/proxy/native';
import type { Blob } from '../../headless/storage/blob';
import { type Callback, isFunction, isObject, type Table } from '../../headless/types';
import type { Visit } from '../../headless/ui/display';
import { membersOf } from '../trace/tracer';
import type { Control } from './control';
import type { Session } from './session';

const PICKERS = { showCamera: 'take a photo', openPhotoGallery: 'pick a photo' };
const PHOTO = { width: 640, height: 480 };

interface Waiting {
  label: string;
  callback: Callback;
  args(): unknown[];
  /** A picker is in the user's way, and is cancelled if it is not used. */
  cancel?(): void;
  /** The window that was in front when the step ended. */
  visit?: WeakRef<Visit>;
}

function callbacksIn(args: readonly unknown[]): [name: string, callback: Callback][] {
  const all = args.flatMap((arg): [string, unknown][] => {
    if (nativeOf(arg)) return [];
    return isObject(arg) ? membersOf(arg) : [['', arg]];
  });
  return all.filter(
    (entry): entry is [string, Callback] => isFunction(entry[1]) && !nativeOf(entry[1]),
  );
}

/** One without a name, unless the function has only plain parameters. */
function parametersOf(callback: Callback): string[] {
  const list = /^[\w$\s]*\(([\w$\s,]+)\)/.exec(Function.prototype.toString.call(callback));
  return list ? list[1].split(',').map((name) => name.trim()) : [''];
}

export class NativeCallbacks {
  private readonly waiting = new Map<string, Waiting>();

  constructor(private readonly session: Session) {}

  /** The members that take the place of Ti.Media's own. */
  get pickers(): Table {
    const methods = Object.entries(PICKERS).map(([name, label]) => [
      name,
      (options: unknown) => this.showPicker(name, label, isObject(options) ? options : {}),
    ]);
    return Object.fromEntries(methods) as Table;
  }

  get controls(): Control[] {
    return [...this.waiting].map(([name, { label, callback, args, cancel }]) => ({
      key: `choice ${name}`,
      group: `choice ${name}`,
      role: 'choice',
      isStaged: !cancel,
      describe: () => label,
      use: () => {
        this.waiting.delete(name);
        callback(...args());
      },
    }));
  }

  noteCall(method: string, args: readonly unknown[]): void {
    if (looksLike('undoingNativeMethod', method.split('.').at(-1) as string))
      return this.forgetThoseOf(method);
    for (const [index, [name, callback]] of callbacksIn(args).entries()) {
      const key = `${method} ${name || index}`;
      const label = `let ${method} call ${name || 'back'}`;
      this.waiting.set(key, { label, callback, args: () => this.answersFor(key, callback) });
    }
  }

  /** Calls the one that has waited longest. Returns whether there was one. */
  callFirst(): boolean {
    const [first] = this.controls;
    if (first) this.session.app.device.guard(first.use);
    return first !== undefined;
  }

  /** Ends a step. What a screen has handed over is let go when its window has closed. */
  takeIn(): void {
    const { visits, frontPath } = this.session.app.device.display;
    const front = frontPath.at(-1)?.visit;
    for (const [name, each] of this.waiting) {
      each.visit ??= front && new WeakRef(front);
      if (each.visit && !visits.includes(each.visit.deref() as Visit)) this.waiting.delete(name);
    }
  }

  cancelPickers(): void {
    for (const [name, { cancel }] of [...this.waiting])
      if (cancel && this.waiting.delete(name)) cancel();
  }

  /** After this, nothing of the app is held. */
  clear(): void {
    this.cancelPickers();
    this.waiting.clear();
  }

  /** Each parameter gets a learnt answer of its own, but the one for an error gets none. */
  private answersFor(key: string, callback: Callback): unknown[] {
    const { app, server } = this.session;
    const names = parametersOf(callback);
    return names.map((name, index) => {
      if (names.length > 1 && looksLike('failure', name)) return null;
      return app.device.realm.copy(server.nativeAnswer(index > 0 ? `${key}#${index}` : key));
    });
  }

  private forgetThoseOf(method: string): void {
    const owner = method.replace(/\w+$/, '');
    for (const name of this.waiting.keys()) if (name.startsWith(owner)) this.waiting.delete(name);
  }

  private showPicker(name: string, label: string, { success, cancel, overlay }: Table): void {
    const { device } = this.session.app;
    device.journal.standIns.add(`Ti.Media.${name}`);
    const result = (): unknown => {
      const media = device.create<Blob>('Ti.Blob').showing(PHOTO.width, PHOTO.height).proxy;
      const mediaType = (device.module('Ti.Media').proxy as Table).MEDIA_TYPE_PHOTO;
      return device.realm.object({
        success: true,
        code: 0,
        media,
        mediaType,
        cropRect: { x: 0, y: 0, ...PHOTO },
      });
    };
    this.waiting.set(`Ti.Media.${name}`, {
      label,
      callback: isFunction(success) ? success : () => {},
      args: () => [result()],
      // A camera with the app's own overlay stays until the app hides it.
      cancel: () =>
        overlay || device.notify(cancel, { success: false, code: 1, error: 'The user cancelled.' }),
    });
  }
}
