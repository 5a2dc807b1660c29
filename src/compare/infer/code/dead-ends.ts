import { Flow } from "../../../model/cpu.ts";
import { Kind, type Program } from "../../../model/program.ts";
import { cached } from "../../../source/collections.ts";

interface DeadEnds {
  readonly ends: number;
  readonly instructions: number;
}

const known = new WeakMap<Program, DeadEnds>();

/** How often the source has what no programmer writes: an instruction that runs into no instruction. */
export function deadEnds(program: Program): DeadEnds {
  return cached(known, program, () => countIn(program));
}

function countIn({ statements, cpu, image }: Program): DeadEnds {
  const { count, kind, offset } = statements;
  let [ends, instructions] = [0, 0];
  for (let row = 0; row < count; row++) {
    if (kind[row] !== Kind.Instruction) continue;
    instructions++;
    if (row + 1 === count || kind[row + 1] !== Kind.Bytes) continue;
    const [last, next] = [row, row + 1].map((each) => cpu.decode(image, offset[each], 0));
    if (last && (last.unusual || (last.flow === Flow.Next && !next))) ends++;
  }
  return { ends, instructions };
}
