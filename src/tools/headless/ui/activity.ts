import type { Intent } from '../modules/android';
import { Native, nativeOf } from '../proxy/native';
import { constantAt } from '../proxy/values';
import type { Table } from '../types';
import type { UiHost } from './display';
import { View } from './view';

export class Menu extends View {
  get $items(): object[] {
    return this.$children;
  }

  override $add(properties: unknown): object {
    const { proxy } = this.device.create('Ti.Android.MenuItem', properties);
    super.$add(proxy);
    return proxy;
  }

  $findItem(id: unknown): object | undefined {
    return this.children.find((item) => item.stored.itemId === id)?.proxy;
  }

  $clear(): void {
    this.$removeAllChildren();
  }
}

/** The callbacks that Android makes on the way from one state to another. */
const TRANSITIONS: Record<string, string[]> = {
  'absent created': ['onCreate'],
  'created front': ['onStart', 'onResume'],
  'created absent': ['onDestroy'],
  'front covered': ['onPause', 'onStop'],
  'front absent': ['onPause', 'onStop', 'onDestroy'],
  'covered front': ['onRestart', 'onStart', 'onResume'],
  'covered absent': ['onDestroy'],
};

type State = 'absent' | 'created' | 'front' | 'covered';

export class Activity extends Native<UiHost> {
  $actionBar = this.device.create('Ti.Android.ActionBar').proxy;
  $intent = this.device.create('Ti.Android.Intent').proxy;
  private menu?: Menu;
  private state: State = 'absent';

  override parts(): Native[] {
    return this.menu ? [this.menu] : [];
  }

  moveTo(state: State): void {
    const callbacks = TRANSITIONS[`${this.state} ${state}`];
    if (!callbacks) return;
    this.state = state;
    for (const name of callbacks)
      this.device.notify(this.stored[name], { source: this.proxy }, this.proxy);
  }

  /** The app, which is running already, was started with an intent. */
  receive(intent: object): void {
    this.$intent = intent;
    this.emitSoon('newintent', { intent });
  }

  /** The home screen puts the app in the background. No other app's activity is shown. */
  $startActivity(intent: unknown): void {
    const { device } = this;
    const { launchIntent } = device.module('Ti.App.Android').proxy as Record<string, Table>;
    const { rootActivity, CATEGORY_HOME } = device.module('Ti.Android').proxy as Table;
    const native = nativeOf(intent) as Partial<Intent> | undefined;
    if (native?.categories?.has(CATEGORY_HOME)) {
      device.clock.schedule(() => device.display.pause());
    } else if (native?.stored?.className === launchIntent.className) {
      (nativeOf(rootActivity) as Activity).receive(intent as object);
      device.clock.schedule(() => device.display.resume());
    } else {
      this.noteStandIn('startActivity');
    }
  }

  /** The user comes back without a result. */
  $startActivityForResult(intent: unknown, callback: unknown): void {
    const { device } = this;
    const resultCode = constantAt(device, 'Ti.Android.RESULT_CANCELED');
    const event = { requestCode: 1, resultCode, intent: null, source: this.proxy };
    this.noteStandIn('startActivityForResult');
    device.clock.schedule(() => device.notify(callback, event));
  }

  $finish(): void {
    this.device.display.visits
      .find(({ window, isClosing }) => window.activity === this && !isClosing)
      ?.window.$close();
  }

  $invalidateOptionsMenu(): void {
    const { device, stored } = this;
    if (!stored.onCreateOptionsMenu) return;
    this.menu = device.create<Menu>('Ti.Android.Menu');
    const event = { menu: this.menu.proxy };
    for (const callback of [stored.onCreateOptionsMenu, stored.onPrepareOptionsMenu])
      device.notify(callback, event, this.proxy);
  }
}
