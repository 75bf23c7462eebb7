import { addressOf } from '../build/controllers';
import type { VirtualDevice } from '../headless/virtual-device';

/** Through Alloy's own functions, since apps wrap those to add their clean-up. */
export function createController({ loader }: VirtualDevice, script: string, args: unknown): object {
  const Alloy = loader.requireFrom('/')('/alloy') as Record<
    'createController' | 'createWidget',
    (...parts: unknown[]) => object
  >;
  const { widget, name } = addressOf(script);
  return widget ? Alloy.createWidget(widget, name, args) : Alloy.createController(name, args);
}
