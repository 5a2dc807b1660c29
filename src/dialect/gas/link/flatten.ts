import { Bits, type ByteOrder } from "../../../model/bits.ts";
import { store } from "../syntax/integer.ts";
import { fillGaps } from "./fill.ts";
import type { Layout, OutputSection } from "./layout.ts";
import type { LinkerChoice } from "./linkers.ts";
import { hex } from "./pass.ts";
import { scriptError } from "./script.ts";

/** The sections that `objcopy -O binary` writes, by load address. The first starts the image. */
export function loadedSections({ sections }: Layout): OutputSection[] {
  return sections
    .filter(({ flags, size }) => flags.allocated && !flags.noBits && size > 0)
    .sort((a, b) => a.loadAddress - b.loadAddress);
}

/** An image with the linker's own bytes in it, and zeros where the input sections go. */
export function blankImage(
  sections: readonly OutputSection[],
  maxSize: number,
  order: ByteOrder,
  choice: LinkerChoice,
): Uint8Array {
  const base = sections.at(0)?.loadAddress ?? 0;
  let end = base;
  for (const [index, { name, place, loadAddress, size }] of sections.entries()) {
    const stored = `the section ${name}, stored at ${hex(loadAddress)},`;
    if (loadAddress < end)
      throw scriptError(place, `${stored} overlaps ${sections[index - 1].name}`);
    end = loadAddress + size;
    if (end - base > maxSize) {
      const hint = "Give a section that runs in RAM a place in ROM with AT, or mark it NOLOAD.";
      throw scriptError(
        place,
        `${stored} makes the image larger than ${maxSize / 2 ** 20} MiB`,
        hint,
      );
    }
  }
  const image = new Uint8Array(end - base);
  for (const section of sections) {
    const bytes = Buffer.from(image.buffer, section.loadAddress - base, section.size);
    fillGaps(section, bytes, choice);
    for (const { offset, width, value } of section.data) {
      store(bytes, offset, Bits.word(width, order), value);
    }
  }
  return image;
}
