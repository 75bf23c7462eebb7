// Android stores a row of any size, but cannot read one of more than about 2 MB. One such row
// would fail every fetch of its table.
import type { Id, PlainData } from '../../core';

const MOST_BYTES = 2000000;

function bytesIn(text: string): number {
  let bytes = text.length;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    const isHalfOfPair = code >= 0xd800 && code < 0xe000;
    if (code >= 0x80) bytes += code < 0x800 || isHalfOfPair ? 1 : 2;
  }
  return bytes;
}

export function refuseUnreadableRow(id: Id, values: PlainData): void {
  const texts = Object.values(values).map((value) =>
    typeof value === 'string' ? value : (JSON.stringify(value) ?? ''),
  );
  const length = texts.reduce((sum, text) => sum + text.length, 0);
  if (length * 3 <= MOST_BYTES || Ti.Platform.osname !== 'android') return;
  const bytes = texts.reduce((sum, text) => sum + bytesIn(text), 0);
  if (bytes <= MOST_BYTES) return;
  throw new Error(
    `record ${id} is too large: it has ${bytes} bytes, and Android cannot read a row of more ` +
      'than 2 MB. Save the long value as a blob or file.',
  );
}
