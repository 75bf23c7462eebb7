// Reads the size of an image from its header.

export interface Image {
  readonly width: number;
  readonly height: number;
  readonly mimeType: string;
}

/** One transparent pixel. */
export const BLANK_PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAAC0lEQVR42mNgAAIAAAUAAen63NgAAAAASUVORK5CYII=',
  'base64',
);

/** The markers of the JPEG segments that start a frame: baseline, extended and progressive. */
const JPEG_FRAMES = [0xc0, 0xc1, 0xc2];

function jpegIn(bytes: Buffer): Image | undefined {
  // Each segment is 0xff, a marker, and its length.
  for (let at = 2; at + 9 <= bytes.length; at += 2 + bytes.readUInt16BE(at + 2)) {
    if (!JPEG_FRAMES.includes(bytes[at + 1])) continue;
    const height = bytes.readUInt16BE(at + 5);
    return { width: bytes.readUInt16BE(at + 7), height, mimeType: 'image/jpeg' };
  }
  return undefined;
}

export function imageIn(bytes: Buffer): Image | undefined {
  if (bytes.length < 24) return undefined;
  const signature = bytes.toString('latin1', 0, 4);
  if (signature === '\x89PNG')
    return { width: bytes.readUInt32BE(16), height: bytes.readUInt32BE(20), mimeType: 'image/png' };
  if (signature === 'GIF8')
    return { width: bytes.readUInt16LE(6), height: bytes.readUInt16LE(8), mimeType: 'image/gif' };
  return signature.startsWith('\xff\xd8') ? jpegIn(bytes) : undefined;
}
