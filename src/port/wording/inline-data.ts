import { Mark } from "../../compare/framing.ts";
import { Flow, type Instruction, Role } from "../../model/cpu.ts";
import { Kind, NONE } from "../../model/program.ts";
import { append } from "../../source/collections.ts";
import type { NewLine } from "../draft/draft-line.ts";
import type { Survey } from "../survey/survey.ts";
import type { DataWriter } from "./data-writer.ts";

/** What the parent has after one call: its statements of data. */
export type Example = readonly number[];

/** Knows the routines that take data from behind their calls, as the parent's own calls show. */
export class InlineData {
  private examples: Map<string, Example[]> | undefined;

  constructor(
    private readonly survey: Survey,
    private readonly data: DataWriter,
  ) {}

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

  /** As much data from `offset` on as the routine takes, in the words of the examples. Empty where nothing fits. */
  write(examples: readonly Example[], offset: number, limit: number): NewLine[] {
    const { statements, lines } = this.survey.program;
    const wholeLines = examples.flatMap((example) => {
      const line = statements.line[example[0]];
      return lines.size[line] === this.bytesOf(example).length ? line : [];
    });
    const kinds = new Set(examples.flat().map((row) => statements.kind[row]));
    const sizes = new Set(examples.map((example) => this.bytesOf(example).length));
    const hasText =
      kinds.has(Kind.String) || wholeLines.some((line) => lines.kind[line] === Kind.MacroCall);
    const isCounted = examples
      .map((example) => this.bytesOf(example))
      .every((bytes) => bytes[0] === bytes.length - 1);
    const text = this.data.textAt(offset, limit, wholeLines, 1);
    if (text) return [text];

    const [first] = examples;
    const width = this.data.wordWidth(statements.line[first[0]]);
    const isWords = kinds.size === 1 && width > 1;
    if (
      isWords &&
      (sizes.size > 1 || (examples.length === 1 && this.bytesOf(first).length > width))
    )
      return this.table(offset, limit, width);
    if (sizes.size === 1 && !hasText) return this.record(first, offset, limit);
    const bytes = this.survey.dump.image.subarray(offset, limit);
    const size = isCounted ? bytes[0] + 1 : this.terminatorIn(bytes, examples) + 1;
    if (size === 0 || size > bytes.length) return [];
    return [hasText ? this.data.string(offset, size) : this.data.row(offset, size, "decoded")];
  }

  /** A table ends where its entries stop being pointers, or where the first of them leads. */
  private table(offset: number, limit: number, width: number): NewLine[] {
    const { dump } = this.survey;
    const lines: NewLine[] = [];
    for (let at = offset; at + width <= limit; at += width) {
      const target = dump.offsetOf(dump.wordAt(at, width), at);
      const word = target === NONE ? undefined : this.data.word(at, width);
      if (!word) break;
      lines.push(word);
      if (target > at) limit = Math.min(limit, target);
    }
    return lines;
  }

  private record(example: Example, offset: number, limit: number): NewLine[] {
    const { statements } = this.survey.program;
    if (offset + this.bytesOf(example).length > limit) return [];
    return example.flatMap((row) => {
      const start = offset + statements.offset[row] - statements.offset[example[0]];
      const size = statements.size[row];
      const width =
        statements.kind[row] === Kind.Words
          ? Math.min(size, this.data.wordWidth(statements.line[row]))
          : 1;
      if (width === 1) return this.data.row(start, size, "decoded");
      const starts = Array.from({ length: size / width }, (_, index) => start + index * width);
      return starts.map((at) => this.data.word(at, width) ?? this.data.row(at, width, "decoded"));
    });
  }

  /** The examples end in their only byte that has its top bit set, or else in one and the same byte. */
  private terminatorIn(bytes: Uint8Array, examples: readonly Example[]): number {
    const all = examples.map((example) => this.bytesOf(example));
    const last = all[0][all[0].length - 1];
    const isMarked = (byte: number): boolean => byte >= 0x80;
    if (last !== 0xff && all.every((each) => each.findIndex(isMarked) === each.length - 1))
      return bytes.findIndex(isMarked);
    return all.every((each) => each.at(-1) === last) ? bytes.indexOf(last) : NONE;
  }

  private bytesOf(example: Example): Uint8Array {
    const { statements, image } = this.survey.program;
    const last = example[example.length - 1];
    return image.subarray(
      statements.offset[example[0]],
      statements.offset[last] + statements.size[last],
    );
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
