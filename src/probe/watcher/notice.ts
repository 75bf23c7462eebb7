// The small notice on the screen. It follows the user from window to window until it is tapped,
// and then opens the list of leaks.
import type { WatchedLeak } from './types';
import type { Windows } from './windows';
import { describeLeak, summaryOf } from './wording';

const STYLE = {
  right: 12,
  bottom: 72,
  width: 220,
  height: 32,
  zIndex: 10000,
  borderRadius: 16,
  backgroundColor: '#b3261e',
  color: '#ffffff',
  font: { fontSize: 13 },
  textAlign: 'center',
  maxLines: 1,
  // The app's own `click` listeners do not hear of a tap on it.
  bubbleParent: false,
};

export class Notice {
  private isUnread = false;
  private shown?: { label: WeakRef<Titanium.UI.Label>; window: WeakRef<Titanium.UI.Window> };

  constructor(
    private readonly windows: Windows,
    private readonly leaks: () => WatchedLeak[],
  ) {}

  announce(): void {
    this.isUnread = true;
    this.refresh();
  }

  /** To be called when the leaks or the open windows have changed. */
  refresh(): void {
    if (!this.isUnread) return;
    const leaks = this.leaks();
    if (leaks.length === 0) return this.dismiss();
    this.takeOff();
    const window = this.windows.frontWindow();
    if (!window) return;
    const label = Ti.UI.createLabel({ ...STYLE, text: summaryOf(leaks) });
    label.addEventListener('click', this.openList);
    window.add(label);
    this.shown = { label: new WeakRef(label), window: new WeakRef(window) };
  }

  dismiss(): void {
    this.isUnread = false;
    this.takeOff();
  }

  private takeOff(): void {
    const label = this.shown?.label.deref();
    if (label) this.shown?.window.deref()?.remove(label);
    this.shown = undefined;
  }

  private readonly openList = (): void => {
    const leaks = this.leaks();
    this.dismiss();
    const message = leaks.map(describeLeak).join('\n\n');
    Ti.UI.createAlertDialog({ title: summaryOf(leaks), message, buttonNames: ['OK'] }).show();
  };
}
