import { blankImage } from "../link/flatten.ts";
import { LineError } from "../../../source/diagnostic.ts";
import { quoted } from "../syntax/cursor.ts";
import { limits } from "../../../model/limits.ts";
import { NONE } from "../../../model/program.ts";
import type { Assembly } from "./assembly.ts";
import { copyBytes } from "./byte-buffer.ts";
import type { Linked } from "./linking.ts";
import type { Section } from "./section.ts";

/** The image, but for its fixups. */
export function writeImage(assembly: Assembly, { loaded }: Linked): Uint8Array {
  const image = blankImage(loaded, limits.imageSize, assembly.cpu.byteOrder);
  const { statements } = assembly.recorder;
  for (const section of assembly.sections) {
    if (section.flags.noBits) requireZeros(assembly, section);
    if (section.imageOffset === NONE) continue;
    for (const fragment of section.fragments) {
      const { tail, tailSize, size } = fragment;
      const at = section.imageOffset + fragment.offset;
      copyBytes(fragment.subsection.buffer.bytes, fragment.start, size, image, at);
      if (!tail) continue;
      tail.write(image, at + size, tailSize);
      statements.size[fragment.tailStatement] = tailSize;
    }
  }
  return image;
}

function requireZeros({ recorder, problems }: Assembly, { name, fragments }: Section): void {
  const { chunk, offset, line, count } = recorder.statements;
  for (const { id, subsection, start, size } of fragments) {
    const at = subsection.buffer.bytes.subarray(start, start + size).findIndex(Boolean);
    if (at < 0) continue;
    const row = chunk
      .subarray(0, count)
      .findLastIndex((each, row) => each === id && offset[row] <= at);
    const error = new LineError(`the section ${quoted(name)} can hold only zeros`, NONE);
    return problems.report(error, { line: line[row], expansion: undefined });
  }
}
