import { Native, nativeOf } from '../proxy/native';
import type { VirtualDevice } from '../virtual-device';

export class Blob extends Native {
  bytes: Buffer = Buffer.alloc(0);

  get $text(): string {
    return this.bytes.toString();
  }

  get $length(): number {
    return this.bytes.length;
  }

  get $size(): number {
    return this.bytes.length;
  }

  $toString(): string {
    return this.$text;
  }

  $append(other: unknown): void {
    this.bytes = Buffer.concat([this.bytes, bytesOf(other)]);
  }
}

export function blobOf(device: VirtualDevice, bytes: Uint8Array): object {
  const blob = device.create<Blob>('Ti.Blob');
  blob.bytes = Buffer.from(bytes);
  return blob.proxy;
}

/** The content of a Blob or File, or of nothing else. */
export const binaryOf = (value: unknown): Buffer | undefined =>
  (nativeOf(value) as Partial<Blob> | undefined)?.bytes;

export const bytesOf = (value: unknown): Buffer => binaryOf(value) ?? Buffer.from(String(value));
