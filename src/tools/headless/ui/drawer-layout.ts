import { nativeOf } from '../proxy/native';
import { View } from './view';
import { Window } from './window';

type Side = 'left' | 'right';

const PANES = ['centerView', 'leftView', 'rightView'];

/**
 * Android's own drawer. It is a view and no window, and so are its three panes. Its `open` and
 * `close` say that a side pane has slid in or out, and they bubble up to the window.
 */
export class DrawerLayout extends View {
  private readonly openSides = new Set<Side>();

  $openLeft = (): void => this.slide('left', true);
  $openRight = (): void => this.slide('right', true);
  $closeLeft = (): void => this.slide('left', false);
  $closeRight = (): void => this.slide('right', false);
  $toggleLeft = (): void => this.slide('left', !this.$isLeftOpen);
  $toggleRight = (): void => this.slide('right', !this.$isRightOpen);

  get $isLeftOpen(): boolean {
    return this.openSides.has('left');
  }

  get $isRightOpen(): boolean {
    return this.openSides.has('right');
  }

  get $isLeftVisible(): boolean {
    return this.$isLeftOpen;
  }

  get $isRightVisible(): boolean {
    return this.$isRightOpen;
  }

  override write(name: string, value: unknown): void {
    if (PANES.includes(name) && nativeOf(value) instanceof Window)
      this.fail(`its ${name} must be a view, not a window`);
    super.write(name, value);
  }

  private slide(side: Side, opens: boolean): void {
    const { clock, display } = this.device;
    if (!display.hasViewFor(this)) return;
    clock.schedule(() => {
      if (this.openSides.has(side) === opens) return;
      if (opens) this.openSides.add(side);
      else this.openSides.delete(side);
      // Native code fires the event only if the drawer itself has a listener.
      const type = opens ? 'open' : 'close';
      if (this.listeners.of(type).length > 0) this.emit(type, { drawer: side }, true);
    });
  }
}
