import { Native } from '../proxy/native';
import { isObject, listOf } from '../types';
import { View } from './view';

/** TextField, TextArea and SearchBar. */
export class TextInput extends View {
  $focused = false;

  $focus(): void {
    this.moveFocus(true);
  }

  $blur(): void {
    this.moveFocus(false);
  }

  $hasText(): boolean {
    return Boolean(this.stored.value);
  }

  override tap(): void {
    this.$focus();
    super.tap();
  }

  protected override unmodelled(name: string): unknown {
    return name === 'value' ? '' : super.unmodelled(name);
  }

  private moveFocus(focused: boolean): void {
    if (this.$focused === focused) return;
    this.$focused = focused;
    this.device.clock.schedule(() =>
      this.emit(focused ? 'focus' : 'blur', { value: this.stored.value ?? '' }),
    );
  }
}

export class Switch extends View {
  override tap(): void {
    this.stored.value = !this.stored.value;
    this.emit('change', { value: this.stored.value }, true);
  }
}

export class Slider extends View {
  /** Unlike other controls, it also reports a value that code wrote. */
  override set(target: object, name: string | symbol, value: unknown): boolean {
    if (name === 'value' && value !== this.stored.value)
      this.device.clock.schedule(() => this.emit('change', { value, isTrusted: false }));
    return super.set(target, name, value);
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
