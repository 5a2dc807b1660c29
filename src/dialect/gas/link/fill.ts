import type { OutputSection, PlacedFill } from "./layout.ts";
import type { LinkerChoice } from "./linkers.ts";
import { scriptError } from "./script.ts";

const DOUBT = "GNU ld and LLD fill the gaps of this section with different bytes";

/** Writes the fill patterns into the gaps of a section whose bytes are still zero. */
export function fillGaps(section: OutputSection, bytes: Buffer, choice: LinkerChoice): void {
  const last = section.fills.at(-1);
  if (!last) return;
  const byGnu = filledByGnu(section);
  const tooWide = section.fills.find(({ value }) => value >> 32n);
  const byLld = tooWide ? undefined : filledByLld(section, last);
  const { place } = tooWide ?? last;
  if (!byLld?.equals(byGnu)) choice.doubt(DOUBT, place.file.locate(place.at));
  const filled = choice.linker.isGnu ? byGnu : byLld;
  if (!filled) throw scriptError(place, "a fill pattern may have at most 32 bits");
  filled.copy(bytes);
}

function fourBytes({ value }: PlacedFill): Buffer {
  const pattern = Buffer.alloc(4);
  pattern.writeUInt32BE(Number(BigInt.asUintN(32, value)));
  return pattern;
}

/** The last pattern holds for the whole section, and starts anew after each input section. */
function filledByLld({ inputs, data, size }: OutputSection, fill: PlacedFill): Buffer {
  const bytes = Buffer.alloc(size);
  const pattern = fourBytes(fill);
  let gap = 0;
  for (const { section, offset } of inputs) {
    bytes.fill(pattern, gap, offset);
    gap = offset + section.size;
  }
  bytes.fill(pattern, gap, size);
  for (const { offset, width } of data) bytes.fill(0, offset, offset + width);
  return bytes;
}

/** `=fill` holds until the first `FILL`, and that until the next. Each gap starts the pattern anew. */
function filledByGnu({ inputs, data, skips, fills, size }: OutputSection): Buffer {
  const stops = [
    ...inputs.map(({ offset, section }) => ({ offset, width: section.size })),
    ...skips.map((offset) => ({ offset, width: 0 })),
    ...data,
  ].sort((a, b) => a.offset - b.offset || a.width - b.width);
  const due = fills.toSorted((a, b) => (a.offset ?? -1) - (b.offset ?? -1)).reverse();
  const bytes = Buffer.alloc(size);
  let pattern: Buffer = Buffer.of(0);
  let gap = 0;
  for (const { offset, width } of stops) {
    for (let next = due.at(-1); next && (next.offset ?? 0) <= gap; next = due.at(-1)) {
      const { digits } = next;
      pattern = digits
        ? Buffer.from(digits.length % 2 ? `0${digits}` : digits, "hex")
        : fourBytes(next);
      due.pop();
    }
    bytes.fill(pattern, gap, offset);
    gap = offset + width;
  }
  return bytes;
}
