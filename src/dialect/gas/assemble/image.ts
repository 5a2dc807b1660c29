import { blankImage } from "../link/flatten.ts";
import { limits } from "../../../model/limits.ts";
import { NONE } from "../../../model/program.ts";
import type { Recorder } from "../../../model/recorder.ts";
import type { Assembly } from "./assembly.ts";
import { copyBytes } from "./byte-buffer.ts";
import type { Linked } from "./linking.ts";
import type { Section } from "./section.ts";

/** The image, but for its fixups. */
export function writeImage(assembly: Assembly, { loaded }: Linked): Uint8Array {
  const image = blankImage(loaded, limits.imageSize, assembly.cpu.byteOrder, assembly.choice);
  for (const section of assembly.sections) {
    if (section.imageOffset !== NONE)
      writeSection(assembly.recorder, section, image, section.imageOffset);
  }
  return image;
}

/** Also gives the statements of its tails their sizes. */
export function writeSection(
  { statements }: Recorder,
  section: Section,
  target: Uint8Array,
  start: number,
): void {
  for (const fragment of section.fragments) {
    const { tail, tailSize, size } = fragment;
    const at = start + fragment.offset;
    copyBytes(fragment.subsection.buffer.bytes, fragment.start, size, target, at);
    if (!tail) continue;
    tail.write(target, at + size, tailSize);
    statements.size[fragment.tailStatement] = tailSize;
  }
}
