import type { Outline, Segment } from "../../model/dialect.ts";
import { BANK_SIZE } from "./memory.ts";
import { hex } from "./syntax/index.ts";

/** The segments above the first bank are banks, in the order of the image. */
export function outline(segments: readonly Segment[]): Outline {
  const isBanked = ({ address }: Segment): boolean => address >= BANK_SIZE;
  const banks = segments.filter(isBanked);
  return {
    scriptName: "layout.link",
    script: segments.flatMap((segment) => [
      isBanked(segment) ? `ROMX ${hex(banks.indexOf(segment) + 1, 2)}` : "ROM0",
      ...(segment.address % BANK_SIZE === 0 ? [] : [`\torg ${hex(segment.address)}`]),
      `\t"${segment.name}"`,
    ]),
    preamble: [],
    open: (segment) => `SECTION "${segment.name}", ${isBanked(segment) ? "ROMX" : "ROM0"}`,
    enter: () => [],
  };
}
