import { constantAt } from '../proxy/values';
import { listOf, removeFrom } from '../types';
import { View } from './view';

/** AlertDialog, OptionDialog and Popover. The platform holds one while it is shown. */
export class Dialog extends View {
  get buttons(): string[] {
    const { options, buttonNames, ok = 'OK' } = this.stored;
    const named = listOf(options ?? buttonNames).map(String);
    return named.length > 0 || this.apiName !== 'Ti.UI.AlertDialog' ? named : [String(ok)];
  }

  get isShown(): boolean {
    return this.device.display.dialogs.some(({ dialog }) => dialog === this);
  }

  override $show(): void {
    const { display, observer } = this.device;
    if (this.isShown) return;
    const showing = { dialog: this };
    display.dialogs.push(showing);
    observer.hold?.(showing, 'dialog', `shown ${this.apiName}`);
  }

  override $hide(): void {
    const { dialogs } = this.device.display;
    const showing = dialogs.find(({ dialog }) => dialog === this);
    if (removeFrom(dialogs, showing)) this.emitSoon('hide');
  }

  choose(index: number): void {
    const { cancel = -1, destructive = -1 } = this.stored;
    this.$hide();
    this.emit('click', {
      index,
      destructive,
      cancel: this.device.traits.reportsCancelAsFlag ? index === cancel : cancel,
    });
  }

  /** As a user who wants to be rid of it: with the cancel button, or else the first. */
  dismiss(): void {
    if (this.buttons.length === 0) this.$hide();
    else this.choose(Math.max(Number(this.stored.cancel ?? 0), 0));
  }

  cancel(): true {
    this.choose(Number(this.stored.cancel ?? -1));
    return true;
  }
}

/** The user closes it at once, without sending. */
export class EmailDialog extends View {
  $isSupported(): boolean {
    return true;
  }

  $open(): void {
    this.noteStandIn('open');
    this.emitSoon('complete', { success: true, code: 0, result: this.unmodelled('CANCELLED') });
  }
}

/** Android's progress dialog. A user can do nothing while it is shown. */
export class ProgressIndicator extends View {
  override $show(): void {
    super.$show();
    const inStatusBar = constantAt(this.device, 'Ti.UI.Android.PROGRESS_INDICATOR_STATUS_BAR');
    if (this.stored.location !== inStatusBar) this.device.display.progress = new WeakRef(this);
  }
}
