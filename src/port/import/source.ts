import type { Step } from "../../compare/infer/code/run.ts";
import type { Survey } from "../../compare/infer/code/survey.ts";
import type { Name } from "../../engine/clues/clues.ts";
import { dataAt } from "../../engine/structure/data-rows.ts";
import { Flow, type Instruction, Role } from "../../model/cpu.ts";
import type { Outline } from "../../model/dialect.ts";
import type { Spacing, Statement, Syntax } from "../../model/syntax.ts";
import type { Part, PlacedImage } from "./image.ts";
import { type Names, targetOf } from "./labels.ts";

/** The lines of a source that builds to the image. */
export function writeSource(
  image: PlacedImage,
  traced: Survey,
  names: Names,
  syntax: Syntax,
  outline: Outline,
): string[] {
  return new Writer(image, traced, names, syntax, outline).write();
}

function commentLines({ comment }: Name): string[] {
  return comment?.split("\n").map((line) => `; ${line}`.trimEnd()) ?? [];
}

class Writer {
  private readonly lines: string[] = [];
  private mode = 0;

  constructor(
    private readonly image: PlacedImage,
    private readonly traced: Survey,
    private readonly names: Names,
    private readonly syntax: Syntax,
    private readonly outline: Outline,
  ) {}

  write(): string[] {
    this.lines.push(...this.outline.preamble);
    if (this.names.variables.size > 0) this.separate();
    for (const [address, variable] of this.names.variables) {
      const equate = this.syntax.equate(variable.name, this.syntax.hex(address, 4), "address");
      this.lines.push(...commentLines(variable), equate);
    }
    for (const part of this.image.parts) {
      this.separate();
      this.lines.push(this.outline.open(part));
      for (let at = part.offset; at < part.offset + part.size;) at += this.writeAt(at, part);
    }
    return this.lines;
  }

  /** Writes one statement with its label, and gives its size. */
  private writeAt(offset: number, part: Part): number {
    const label = this.names.labels.get(offset);
    if (label) this.lines.push(...commentLines(label), `${label.name}:`);
    const step = this.traced.steps.get(offset);
    if (step) return this.writeInstruction(step);

    const pointer = this.traced.pointers.get(offset);
    if (!pointer) return this.writeData(offset, part.offset + part.size);
    const name = this.names.labels.get(pointer.target)?.name;
    const address = name && this.syntax.offset(name, -(pointer.lead ?? 0));
    const statement = address && this.syntax.data(pointer.width, [address], "addresses");
    if (statement) this.add(statement, this.syntax.usualStyle.directive);
    else this.writeBytes(offset, pointer.width);
    return pointer.width;
  }

  private writeInstruction(step: Step): number {
    const { offset, instruction } = step;
    const mode = step.mode % this.image.cpu.modes;
    if (mode !== this.mode) this.lines.push(...this.outline.enter((this.mode = mode)));
    const names = instruction.fields.map(
      (field) => this.names.labels.get(targetOf(this.image, field, offset))?.name,
    );
    const statement = instruction.print(this.syntax, names) ?? instruction.print(this.syntax);
    if (statement)
      this.add(this.withVariables(statement, instruction), this.syntax.usualStyle.instruction);
    else this.writeBytes(offset, instruction.size);
    if (instruction.flow === Flow.Stop) this.separate();
    return instruction.size;
  }

  /** A variable is defined before its uses, so its name can stand just where its number does. */
  private withVariables({ word, operands }: Statement, { fields }: Instruction): Statement {
    const { cpu } = this.image;
    for (const { role, value, width } of fields) {
      // A register may put a short operand elsewhere.
      const isAddress =
        role <= Role.Memory && role !== Role.Relative && !(cpu.paging && width === 1);
      const name = isAddress ? this.names.variables.get(value)?.name : undefined;
      const number = this.syntax.hex(value, 2 * width);
      if (name !== undefined) operands = operands.map((each) => each.replace(number, () => name));
    }
    return { word, operands };
  }

  private writeData(start: number, limit: number): number {
    const { bytes } = this.image;
    const { steps, pointers } = this.traced;
    const goesOn = (at: number): boolean =>
      at < limit && !this.names.labels.has(at) && !steps.has(at) && !pointers.has(at);
    const { statement, size } = dataAt(this.syntax, bytes, start, goesOn);
    this.add(statement, this.syntax.usualStyle.directive);
    return size;
  }

  private writeBytes(offset: number, size: number): void {
    const bytes = this.image.bytes.subarray(offset, offset + size);
    const values = Array.from(bytes, (byte) => this.syntax.hex(byte, 2));
    const statement = this.syntax.data(1, values, "numbers") ?? this.syntax.string(bytes);
    this.add(statement, this.syntax.usualStyle.directive);
  }

  private add({ word, operands }: Statement, { indent, gap, comma }: Spacing): void {
    const head = gap === "tab" ? `${word}\t` : `${word} `.padEnd(gap === "space" ? 0 : gap);
    this.lines.push(indent + (operands.length === 0 ? word : head + operands.join(comma)));
  }

  private separate(): void {
    if (this.lines.at(-1)) this.lines.push("");
  }
}
