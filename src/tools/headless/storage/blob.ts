import { posix } from 'node:path';
import type { Host } from '../proxy/host';
import { Native, nativeOf } from '../proxy/native';
import { isObject } from '../types';
import { BLANK_PNG, type Image, imageIn } from './images';

const MIME_TYPES = new Map([
  ['.css', 'text/css'],
  ['.csv', 'text/csv'],
  ['.htm', 'text/html'],
  ['.html', 'text/html'],
  ['.js', 'text/javascript'],
  ['.json', 'application/json'],
  ['.mp3', 'audio/mpeg'],
  ['.mp4', 'video/mp4'],
  ['.pdf', 'application/pdf'],
  ['.svg', 'image/svg+xml'],
  ['.txt', 'text/plain'],
  ['.xml', 'text/xml'],
  ['.zip', 'application/zip'],
]);

interface BlobFile {
  readonly proxy: object;
  readonly $nativePath: string;
}

/** No pixel is ever changed: an image that is scaled or cropped only gets its new size. */
export class Blob extends Native {
  bytes: Buffer = Buffer.alloc(0);
  /** As a server or a text gave it. */
  declaredType?: string;
  private image?: Image;
  private file?: BlobFile;

  holding(bytes: Uint8Array, file?: BlobFile): this {
    this.bytes = Buffer.from(bytes);
    this.image = imageIn(this.bytes);
    this.file = file;
    return this;
  }

  /** Makes it an image of that size. */
  showing(width: unknown, height: unknown, mimeType = 'image/png'): this {
    if (this.bytes.length === 0) this.bytes = BLANK_PNG;
    const whole = (size: unknown): number => Math.trunc(Number(size)) || 0;
    this.image = { width: whole(width), height: whole(height), mimeType };
    return this;
  }

  get $text(): string {
    return this.bytes.toString();
  }

  get $length(): number {
    return this.bytes.length;
  }

  /** In pixels for an image, and otherwise in bytes. */
  get $size(): number {
    return this.image ? this.$width * this.$height : this.bytes.length;
  }

  get $width(): number {
    return this.image?.width ?? 0;
  }

  get $height(): number {
    return this.image?.height ?? 0;
  }

  get $file(): object | null {
    return this.file?.proxy ?? null;
  }

  get $nativePath(): string | null {
    return this.file?.$nativePath ?? null;
  }

  get $mimeType(): string {
    const byName = MIME_TYPES.get(posix.extname(this.$nativePath ?? '').toLowerCase());
    return this.image?.mimeType ?? this.declaredType ?? byName ?? 'application/octet-stream';
  }

  $toString(): string {
    return this.image ? '[object TiBlob]' : this.$text;
  }

  $toArrayBuffer(): ArrayBufferLike {
    return new (this.device.realm.global.Uint8Array as Uint8ArrayConstructor)(this.bytes).buffer;
  }

  $arrayBuffer(): Promise<ArrayBufferLike> {
    return this.device.realm.Promise.resolve(this.$toArrayBuffer());
  }

  $append(other: unknown): void {
    this.bytes = Buffer.concat([this.bytes, bytesOf(other)]);
  }

  $imageAsResized(width: unknown, height: unknown, mimeType = this.$mimeType): object | null {
    if (!this.image) return null;
    const resized = this.device.create<Blob>('Ti.Blob').holding(this.bytes);
    return resized.showing(width, height, mimeType).proxy;
  }

  $imageAsCompressed(): object | null {
    return this.$imageAsResized(this.$width, this.$height, 'image/jpeg');
  }

  $imageAsCropped(area: unknown): object | null {
    const { width = this.$width, height = this.$height } = isObject(area) ? area : {};
    return this.$imageAsResized(width, height);
  }

  $imageAsThumbnail(size: number, border = 1): object | null {
    return this.$imageAsResized(size + 2 * border, size + 2 * border);
  }

  $imageWithTransparentBorder(border: number): object | null {
    return this.$imageAsResized(this.$width + 2 * border, this.$height + 2 * border);
  }

  $imageWithRoundedCorner(radius: number, border = 1): object | null {
    return this.$imageWithTransparentBorder(border);
  }

  $imageWithAlpha(): object | null {
    return this.$imageWithTransparentBorder(0);
  }
}

export function blobOf(device: Host, bytes: Uint8Array, mimeType?: string): object {
  const blob = device.create<Blob>('Ti.Blob').holding(bytes);
  blob.declaredType = mimeType;
  return blob.proxy;
}

/** The content of a Blob, File or Ti.Buffer, and of nothing else. */
export const binaryOf = (value: unknown): Buffer | undefined =>
  (nativeOf(value) as Partial<Blob> | undefined)?.bytes;

export const bytesOf = (value: unknown): Buffer => binaryOf(value) ?? Buffer.from(String(value));
