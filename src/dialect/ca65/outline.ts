import { WIDE } from "../../cpu/mos6502/decode.ts";
import type { Cpu } from "../../model/cpu.ts";
import type { Outline, Segment } from "../../model/dialect.ts";
import { ca65Syntax } from "./syntax/index.ts";

export function outline(segments: readonly Segment[], cpu: Cpu): Outline {
  const hex = (value: number): string => ca65Syntax.hex(value, 4);
  const { indent } = ca65Syntax.usualStyle.directive;
  return {
    scriptName: "rom.cfg",
    script: [
      "MEMORY {",
      ...segments.map(
        ({ name, address, size }) =>
          `    ${name}: start = ${hex(address)}, size = ${hex(size)}, type = ro, file = %O, fill = yes;`,
      ),
      "}",
      "SEGMENTS {",
      ...segments.map(({ name }) => `    ${name}: load = ${name}, type = ro;`),
      "}",
    ],
    preamble: [`.setcpu "${cpu.name.toUpperCase()}"`],
    open: ({ name }) => `.segment "${name}"`,
    enter: (mode) => [
      `${indent}.a${mode & WIDE.accumulator ? 16 : 8}`,
      `${indent}.i${mode & WIDE.index ? 16 : 8}`,
    ],
  };
}
