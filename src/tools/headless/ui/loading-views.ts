// Views that load something once they are on the screen. What is in the app loads at once. What is
// on a server is never fetched, and so neither loads nor fails.
import { nativeOf } from '../proxy/native';
import { Place } from '../storage/place';
import type { StorageHost } from '../storage/storage';
import type { UiHost } from './display';
import { View } from './view';

abstract class LoadingView extends View {
  declare readonly device: UiHost & StorageHost;
  private hasLoaded = false;

  /** The properties that say what to load. */
  protected abstract get sources(): string[];

  protected abstract load(): void;

  override write(name: string, value: unknown): void {
    const isNew = this.sources.includes(name) && value !== this.stored[name];
    super.write(name, value);
    if (!isNew) return;
    this.hasLoaded = false;
    this.device.display.layOutSoon(this);
  }

  override laidOut(): void {
    super.laidOut();
    if (this.hasLoaded) return;
    this.hasLoaded = true;
    this.load();
  }

  /** Whether it is a blob, a file, or the path of a file. */
  protected isInApp(source: unknown): boolean {
    if (typeof source !== 'string') return nativeOf(source) !== undefined;
    return Place.of(this.device, source.replace(/[?#].*/, '')).isFile;
  }
}

export class ImageView extends LoadingView {
  protected get sources(): string[] {
    return ['image', 'images'];
  }

  $toBlob(): object {
    return this.$toImage();
  }

  protected load(): void {
    if (this.listeners.of('load').length === 0) return;
    const { image, images } = this.stored;
    if (Array.isArray(images) && this.isInApp(images[0])) this.emit('load', { state: 'images' });
    else if (this.isInApp(image)) this.emit('load', { state: 'image' });
  }
}

/** The page's own scripts do not run. */
export class WebView extends LoadingView {
  protected get sources(): string[] {
    return ['url', 'html', 'data'];
  }

  /** It has the settings of its configuration as its own. */
  protected override unmodelled(name: string): unknown {
    const settings = nativeOf(this.stored.configuration)?.stored;
    return settings && Object.hasOwn(settings, name) ? settings[name] : super.unmodelled(name);
  }

  protected load(): void {
    const { url, html, data } = this.stored;
    if (!html && !data && !this.isInApp(url)) return;
    const event = { url: url ?? 'about:blank' };
    this.emit('beforeload', event);
    this.emit('load', event);
  }
}
