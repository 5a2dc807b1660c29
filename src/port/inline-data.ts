import { Mark } from "../compare/framing.ts";
import { Flow, type Instruction, Role } from "../model/cpu.ts";
import { Kind, NONE } from "../model/program.ts";
import { append } from "../source/collections.ts";
import type { Survey } from "./survey.ts";

/** What the parent has after one call: its statements of data. */
export type Example = readonly number[];

/** Knows the routines that take data from behind their calls, as the parent's own calls show. */
export class InlineData {
  private examples: Map<string, Example[]> | undefined;

  constructor(private readonly survey: Survey) {}

  /** For an instruction of the dump: what follows the parent's calls of that routine, if most have data. */
  after(instruction: Instruction, offset: number): readonly Example[] | undefined {
    if (instruction.flow !== Flow.Call) return undefined;
    const address = destinationOf(instruction);
    const key =
      address === undefined ? `opcode ${this.survey.dump.image[offset]}` : String(address);
    const all = (this.examples ??= this.learn()).get(key) ?? [];
    const withData = all.filter((example) => example.length > 0);
    return 2 * withData.length > all.length ? withData : undefined;
  }

  private learn(): Map<string, Example[]> {
    const { program, parent, addresses } = this.survey;
    const { count, offset, kind } = program.statements;
    const isData = (row: number): boolean =>
      row < count &&
      [Kind.Bytes, Kind.Words, Kind.String].includes(kind[row]) &&
      !(parent.marks[offset[row]] & Mark.Labelled);
    const examples = new Map<string, Example[]>();
    for (let row = 0; row < count; row++) {
      const instruction = kind[row] === Kind.Instruction ? parent.decode(offset[row]) : undefined;
      if (instruction?.flow !== Flow.Call) continue;
      const example: number[] = [];
      while (isData(row + 1 + example.length)) example.push(row + 1 + example.length);
      const address = destinationOf(instruction);
      const moved = address === undefined ? NONE : addresses.translate(address, offset[row]);
      const key =
        address === undefined
          ? `opcode ${program.image[offset[row]]}`
          : String(moved === NONE ? address : moved);
      append(examples, key, example);
    }
    return examples;
  }
}

function destinationOf({ fields }: Instruction): number | undefined {
  return fields.find(({ role }) => role <= Role.Jump)?.value;
}
