import { Native } from '../proxy/native';
import { isObject, listOf, type Table } from '../types';
import { lineageOf, View } from './view';
import { Window } from './window';

/** TextField, TextArea and SearchBar. */
export class TextInput extends View {
  private hasFocus = false;

  /** It loses the focus when its window closes. */
  get $focused(): boolean {
    const root = lineageOf(this).at(-1);
    return this.hasFocus && !(root instanceof Window && !root.visit);
  }

  $focus(): void {
    this.moveFocus(true);
  }

  $blur(): void {
    this.moveFocus(false);
  }

  $hasText(): boolean {
    return String(this.stored.value ?? '') !== '';
  }

  /** As much of a text as fits into `maxLength`. */
  fit(text: string): string {
    const limit = Number(this.stored.maxLength ?? -1);
    return limit >= 0 ? text.slice(0, limit) : text;
  }

  override assign(name: string, value: unknown): void {
    super.assign(name, value);
    if (name === 'value' || name === 'maxLength') this.cutText();
  }

  override laidOut(): void {
    this.cutText();
    super.laidOut();
  }

  override tap(): void {
    this.$focus();
    super.tap();
  }

  protected override unmodelled(name: string): unknown {
    return name === 'value' ? '' : super.unmodelled(name);
  }

  private cutText(): void {
    const { display, traits } = this.device;
    const text = String(this.stored.value ?? '');
    const value = this.fit(text);
    if (!traits.cutsWrittenText || value === text || !display.hasViewFor(this)) return;
    this.write('value', value);
    this.emitSoon('change', { value });
  }

  private moveFocus(focused: boolean): void {
    if (this.hasFocus === focused) return;
    this.hasFocus = focused;
    this.emitSoon(focused ? 'focus' : 'blur', { value: this.stored.value ?? '' });
  }
}

export class Switch extends View {
  /** On the screen, it also reports a value that code wrote. */
  override assign(name: string, value: unknown): void {
    const flips = name === 'value' && Boolean(value) !== Boolean(this.stored.value);
    super.assign(name, value);
    if (flips && this.device.display.hasViewFor(this)) this.emitSoon('change', { value });
  }

  override tap(): void {
    this.stored.value = !this.stored.value;
    this.emit('change', { value: this.stored.value }, true);
  }
}

export class Slider extends View {
  /** It also reports a value that code wrote. */
  override assign(name: string, value: unknown): void {
    if (name === 'value' && value !== this.stored.value)
      this.emitSoon('change', { value, isTrusted: false });
    super.assign(name, value);
  }
}

export class ScrollView extends View {
  protected override unmodelled(name: string): unknown {
    return name === 'contentOffset'
      ? this.device.realm.object({ x: 0, y: 0 })
      : super.unmodelled(name);
  }
}

/** ButtonBar, OptionBar and TabbedBar. */
export class Bar extends View {
  get buttons(): string[] {
    return listOf(this.stored.labels).map((label) =>
      String(isObject(label) ? (label.title ?? '') : label),
    );
  }

  choose(index: number): void {
    this.stored.index = index;
    this.emit('click', { index }, true);
  }
}

/** Matrix2D and Matrix3D. Nothing is drawn, so each step just gives another matrix. */
export class Matrix extends Native {
  private readonly another = (): object => this.device.create(this.apiName).proxy;
  $rotate = this.another;
  $scale = this.another;
  $translate = this.another;
  $multiply = this.another;
  $invert = this.another;
}

export class RefreshControl extends View {
  private isRefreshing = false;

  /** Code may start it, as a user's pull does. */
  $beginRefreshing(): void {
    if (!this.isRefreshing) this.emitSoon('refreshstart');
    this.isRefreshing = true;
  }

  $endRefreshing(): void {
    if (this.isRefreshing) this.emitSoon('refreshend');
    this.isRefreshing = false;
  }

  override emit(type: string, payload?: Table, bubbles?: boolean): void {
    // A test that fires the event stands for the user.
    if (type === 'refreshstart' && !this.device.isInApp) this.isRefreshing = true;
    super.emit(type, payload, bubbles);
  }
}

export class AttributedString extends View {
  $addAttribute(attribute: unknown): void {
    this.write(
      'attributes',
      this.device.realm.adopt([...listOf(this.stored.attributes), attribute]),
    );
  }
}
