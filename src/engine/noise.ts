/** What two versions write differently although their bytes agree. `noise/` finds it. */

import { lineText } from "../model/lookup.ts";
import { Kind } from "../model/program.ts";
import type { Hunk } from "../source/hunk.ts";
import type { FilePair } from "../textdiff/file-pairing.ts";
import type { Passage } from "../textdiff/line-pairing.ts";
import type { View } from "./view.ts";

export type NoiseKind =
  "address" | "framing" | "name" | "spelling" | "comment" | "equate" | "other";

/** Lines of two paired files that differ although their bytes, if they have any, agree. */
export interface Drift extends Hunk {
  readonly kind: NoiseKind;
  readonly passage: Passage["kind"];
  /**
   * It has to differ: the equate of a moved variable, a mention of the version or of a moved address,
   * or a part that only one of the two compiles from C.
   */
  readonly necessary: boolean;
}

export interface FileNoise extends FilePair {
  readonly drifts: readonly Drift[];
  /** Whether it holds a real change, padding of another size, or a necessary difference. */
  readonly mustDiffer: boolean;
  /** The further lines that differ because one file has CRLF and the other LF. */
  readonly lineEndLines: number;
}

export type Noise = readonly FileNoise[];

export function linesIn({ oldStart, oldEnd, newStart, newEnd }: Hunk): number {
  return oldEnd - oldStart + newEnd - newStart;
}

export function equateName({ program, syntax }: View, row: number): string | undefined {
  if (program.lines.kind[row] !== Kind.Equate) return undefined;
  const text = lineText(program, row);
  const name = syntax.splitLine(text).operands.at(0);
  return name && text.slice(name.start, name.end);
}
