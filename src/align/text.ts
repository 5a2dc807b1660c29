/** With its closing zero. */
const STRING_SIZE = { least: 5, most: 256 };

/** Bytes above ASCII are letters in PETSCII, Latin-1 and on the Apple II. */
function isTextByte(byte: number): boolean {
  return byte >= 0x20 ? byte < 0xff : byte >= 0x09 && byte <= 0x0d;
}

/** The size of the zero-terminated text that starts at `offset`, or 0. */
function stringSize(image: Uint8Array, offset: number): number {
  let size = 0;
  while (size < STRING_SIZE.most && isTextByte(image[offset + size])) size++;
  return image[offset + size] === 0 && size + 1 >= STRING_SIZE.least ? size + 1 : 0;
}

/** Whether strings start at both offsets, of which one could be the other after an edit. */
export function areAlike(a: Uint8Array, i: number, b: Uint8Array, j: number): boolean {
  const first = stringSize(a, i);
  const second = first === 0 ? 0 : stringSize(b, j);
  const shorter = Math.min(first, second);
  let head = 0;
  let tail = 0;
  while (head < shorter && a[i + head] === b[j + head]) head++;
  while (head + tail < shorter && a[i + first - 1 - tail] === b[j + second - 1 - tail]) tail++;
  return head + tail >= Math.max(STRING_SIZE.least, Math.max(first, second) / 2);
}
