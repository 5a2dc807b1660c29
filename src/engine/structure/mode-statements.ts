import type { Step } from "../../compare/infer/code/run.ts";
import { toolchainOf } from "../../dialect/registry.ts";
import { Kind } from "../../model/program.ts";
import type { Statement } from "../../model/syntax.ts";
import type { CarveEdit } from "../edit.ts";
import type { View } from "../view.ts";
import { lineAt } from "../../model/lookup.ts";

/**
 * Tells the assembler the CPU's mode before the new instructions whose size depends on it, as `.a16`
 * does, and after the last carve, the mode that the next lines of the source count on. Each bit of a
 * mode is told by itself. `steps` has the instruction of each carve that is one.
 */
export function withModes(
  view: View,
  carves: readonly CarveEdit[],
  steps: (offset: number) => Step | undefined,
): readonly CarveEdit[] {
  const { framing, program } = view;
  const { cpu } = program;
  if (cpu.modes === 1 || carves.length === 0) return carves;
  const outline = toolchainOf(program.spec).dialect.outline([], cpu);
  const tell = (bit: number, mode: number): Statement[] =>
    outline
      .enter(mode & bit)
      .filter((line) => !outline.enter(~mode & bit).includes(line))
      .map((line) => ({ word: line.trim(), operands: [] }));
  const bits = Array.from({ length: Math.log2(cpu.modes) }, (_, index) => 1 << index);
  const sizeIn = (offset: number, mode: number): number | undefined =>
    framing.decode(offset, mode)?.size;

  /** What the assembler was last told. An instruction that sets a bit may or may not tell it too. */
  const told = new Map<number, number | "unsure">();
  const result = carves.map((carve) => {
    const step = steps(carve.offset);
    if (!step) return carve;
    const { mode, instruction } = step;
    const before = bits.flatMap((bit) => {
      if (sizeIn(carve.offset, mode ^ bit) === instruction.size || told.get(bit) === (mode & bit))
        return [];
      told.set(bit, mode & bit);
      return tell(bit, mode);
    });
    for (const bit of bits)
      if (((instruction.nextMode ?? mode) ^ mode) & bit) told.set(bit, "unsure");
    return { ...carve, before };
  });

  const last = result[result.length - 1];
  const after = [...told].flatMap(([bit, value]) => {
    const needed = nextNeed(view, lineAt(program, last.offset + last.size - 1), bit);
    return needed === undefined || needed === value ? [] : tell(bit, needed);
  });
  return result.with(-1, { ...last, after });
}

/** The value of a bit of the mode that the first instruction after a line was assembled with, of those that mind. */
function nextNeed({ program, framing }: View, line: number, bit: number): number | undefined {
  const { count, kind, offset, size, line: lines } = program.statements;
  let [nearest, needed]: [number, number | undefined] = [Infinity, undefined];
  for (let row = 0; row < count; row++) {
    if (kind[row] !== Kind.Instruction || lines[row] <= line || lines[row] >= nearest) continue;
    const [clear, set] = [0, bit].map((mode) => framing.decode(offset[row], mode)?.size);
    if (clear !== set) [nearest, needed] = [lines[row], set === size[row] ? bit : 0];
  }
  return needed;
}
