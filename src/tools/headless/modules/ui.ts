// Ti.UI itself, and its named colours.
import { Module } from '../proxy/module';
import { Native } from '../proxy/native';
import { isObject, type Table } from '../types';
import type { AppHost } from './app';

const COLORS_FILE = '/semantic.colors.json';

/** Red, green and blue from 0 to 255, and alpha from 0 to 1. */
type Rgba = [number, number, number, number];

/** An entry is '#rgb', '#rrggbb' or '#aarrggbb', or that as `color` with an `alpha` in percent. */
function rgbaOf(entry: unknown): Rgba {
  const { color, alpha } = isObject(entry) ? entry : { color: entry, alpha: undefined };
  const digits = /^#([\da-f]+)$/i.exec(String(color))?.[1] ?? '000';
  const full = digits.length <= 4 ? digits.replace(/./g, '$&$&') : digits;
  const [opacity, red, green, blue] = Buffer.from(full.padStart(8, 'f'), 'hex');
  return [red, green, blue, alpha === undefined ? opacity / 255 : Number(alpha) / 100];
}

export class Color extends Native {
  rgba: Rgba = [0, 0, 0, 1];

  $toHex(): string {
    const [red, green, blue, alpha] = this.rgba;
    const opacity = alpha < 1 ? [Math.round(alpha * 255)] : [];
    return `#${Buffer.from([...opacity, red, green, blue]).toString('hex')}`;
  }
}

export class Ui extends Module<AppHost> {
  $hasSession = true;
  $FILL = 'FILL';
  $SIZE = 'SIZE';

  $convertUnits(value: unknown): number {
    return parseFloat(String(value)) || 0;
  }

  /** The phone is in light mode. A colour that the app does not define is black. */
  $fetchSemanticColor(name: string): unknown {
    const { bundle, sdk, traits } = this.device;
    const colors = (bundle.has(COLORS_FILE) ? JSON.parse(bundle.text(COLORS_FILE)) : {}) as Table;
    const rgba = rgbaOf((colors[name] as Table | undefined)?.light);
    if (traits.hasColorProxies || !sdk.mayPredate(14))
      return Object.assign(this.device.create<Color>('Ti.UI.Color'), { rgba }).proxy;
    return `rgba(${rgba.slice(0, 3).join(', ')}, ${rgba[3].toFixed(3)})`;
  }
}
