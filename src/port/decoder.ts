import { isCode, Mark, Unit } from "../compare/framing.ts";
import { byteRow, BYTES_PER_ROW } from "../engine/fix/recut.ts";
import { layOut } from "../engine/habit.ts";
import { pointerStatement } from "../engine/pointer-statement.ts";

import { Flow, type Instruction } from "../model/cpu.ts";
import { lineText, statementAt } from "../model/lookup.ts";
import { Form, Kind, NONE } from "../model/program.ts";
import type { Statement } from "../model/syntax.ts";
import { type Concessions, Plainness } from "./concessions.ts";
import type { Bytes, DraftLine } from "./draft-line.ts";
import { paddedEnd, runEnd } from "./elastic.ts";
import { type Example, InlineData } from "./inline-data.ts";
import type { MacroCalls } from "./macro-calls.ts";
import { bareStatement, habitIn, labelsOn, numberLike, slice, withoutLabels } from "./lines.ts";
import type { Survey } from "./survey.ts";
import type { Texts } from "./texts.ts";

/** Printable bytes count as a string from this length on, and equal bytes as fill. */
const SHORTEST_TEXT = 4;
const SHORTEST_FILL = 32;
/** Fewer instructions than this decode by chance. */
const SHORTEST_ROUTINE = 3;
/** So many equal bytes are fill, whatever they decode to. */
const LONGEST_REPEAT = 12;

export type NewLine = DraftLine & { readonly bytes: Bytes };

/** What is known of the place at which new bytes stand. */
export interface Setting {
  readonly offset: number;
  /** Where the next label stands, and where the hole ends. */
  readonly limit: number;
  readonly end: number;
  /** The offset of the instruction that ends here, or NONE. */
  readonly previous: number;
  /** Whether data ends here that a call took, and whether the line after the hole is an instruction. */
  readonly resumes: boolean;
  readonly endsAtCode: boolean;
  /** Whether code may begin here although nothing is seen to lead to it. */
  readonly mayBeCode: boolean;
  /** Lines of the parent that stood here or near. */
  readonly models: readonly number[];
  /** Whether a version's own line gives the bytes at an offset. */
  isCovered(offset: number): boolean;
}

/** Writes bytes of the dump that no version has a line for. Addresses stay numbers. */
export class Decoder {
  private readonly inline: InlineData;

  constructor(
    private readonly survey: Survey,
    private readonly texts: Texts,
    private readonly calls: MacroCalls | undefined,
    private readonly concessions: Concessions,
  ) {
    this.inline = new InlineData(survey);
  }

  /** At least one line. `isCode` says that it is one line of code, and `goesOn` that code may follow data. */
  next(setting: Setting): { lines: NewLine[]; isCode?: boolean; goesOn?: boolean } {
    const { dump } = this.survey;
    const { offset, previous } = setting;
    if (this.concessions.plainnessAt(offset) === Plainness.Bytes) {
      let size = 1;
      while (
        size < Math.min(setting.limit - offset, BYTES_PER_ROW) &&
        this.concessions.plainnessAt(offset + size) === Plainness.Bytes
      )
        size++;
      return { lines: [this.row(offset, size)], goesOn: previous !== NONE };
    }
    const before = previous === NONE ? undefined : dump.decode(previous);
    const examples = before && this.inline.after(before, previous);
    const inline = examples ? this.inlineData(examples, setting) : [];
    if (inline.length > 0) return { lines: inline, goesOn: true };
    const instruction = examples ? undefined : this.instruction(setting, before);
    const mayCall = instruction && this.concessions.plainnessAt(offset) === Plainness.Any;
    const call = mayCall ? this.calls?.idiomAt(offset, setting.limit) : undefined;
    if (call)
      return {
        lines: [{ text: call.text, bytes: { offset, size: call.size, are: "decoded" } }],
        isCode: true,
      };
    if (instruction) return { lines: [instruction], isCode: true };
    return { lines: [this.data(offset, setting) ?? this.bytes(setting)] };
  }

  private instruction(setting: Setting, before: Instruction | undefined): NewLine | undefined {
    const { dump, program } = this.survey;
    const { offset, limit } = setting;
    const instruction = dump.decode(offset);
    if (!instruction || offset + instruction.size > limit) return undefined;
    const isReached =
      setting.resumes ||
      (before && before.flow !== Flow.Stop) ||
      dump.marks[offset] & Mark.JumpedTo;
    const isSure =
      isCode(dump.units[offset]) || (before?.flow === Flow.Next && !instruction.unusual);
    if (
      !isSure &&
      !(
        (isReached || setting.mayBeCode) &&
        this.isCleanRun(setting, isReached ? 1 : SHORTEST_ROUTINE)
      )
    )
      return undefined;
    const statement = instruction.print(program.syntax);
    return statement && this.line(statement, offset, instruction.size);
  }

  /** Whether sensible instructions lead to a jump, a return or the code after the hole. */
  private isCleanRun({ offset: start, end, endsAtCode, models }: Setting, least: number): boolean {
    const { dump, program } = this.survey;
    if (least > 1 && this.textAt(start, end, models, 2 * SHORTEST_TEXT)) return false;
    for (let offset = start, count = 1; ; count++) {
      const instruction = dump.decode(offset);
      if (!instruction || instruction.unusual || offset + instruction.size > end) return false;
      if (runEnd(dump.image, offset, end) - offset >= LONGEST_REPEAT) return false;
      // A call of a routine that takes data is no accident.
      if (this.inline.after(instruction, offset)) return true;
      const isLast = instruction.flow === Flow.Stop;
      offset += instruction.size;
      const replacesCode = program.lines.kind[models[0]] === Kind.Instruction;
      if (offset === end && !isLast)
        return (endsAtCode || isCode(dump.units[end])) && (count >= least || replacesCode);
      if (isLast) return count >= least || (offset === end && replacesCode);
    }
  }

  /** As much data as the routine takes: a text, a record of one size, a table, or up to a terminator. */
  private inlineData(examples: readonly Example[], { offset, limit }: Setting): NewLine[] {
    const { program, dump } = this.survey;
    const { statements } = program;
    const sizeOf = (example: Example): number =>
      example.reduce((sum, row) => sum + statements.size[row], 0);
    const lastOf = (example: Example): number =>
      program.image[statements.offset[example[0]] + sizeOf(example) - 1];
    const [first] = examples;
    const models = [...new Set(examples.flat().map((row) => statements.line[row]))];
    const whole = examples.flatMap((example) => {
      const line = statements.line[example[0]];
      return program.lines.size[line] === sizeOf(example) ? line : [];
    });
    const text = this.textAt(offset, limit, whole, 1);
    if (text) return [text];

    const lines: NewLine[] = [];
    const width = this.wordWidth(statements.line[first[0]]);
    if (
      width > 1 &&
      examples.flat().every((row) => statements.kind[row] === Kind.Words) &&
      sizeOf(first) > width
    ) {
      // A table ends where its entries stop being pointers, or where the first of them leads.
      for (let at = offset, end = limit; at + width <= end; at += width) {
        const target = dump.offsetOf(dump.wordAt(at, width), at);
        const word = target === NONE ? undefined : this.word(at, width);
        if (!word) break;
        lines.push(word);
        if (target > at) end = Math.min(end, target);
      }
      if (
        (lines.length > 0 && examples.some((each) => sizeOf(each) !== sizeOf(first))) ||
        examples.length === 1
      )
        return lines;
      lines.length = 0;
    }
    const isFixed =
      !models.some((line) => this.texts.isText(line)) &&
      examples.every((each) => sizeOf(each) === sizeOf(first));
    if (isFixed && offset + sizeOf(first) <= limit) {
      for (const row of first) {
        const [at, size] = [
          offset + statements.offset[row] - statements.offset[first[0]],
          statements.size[row],
        ];
        const step =
          statements.kind[row] === Kind.Words
            ? Math.min(size, this.wordWidth(statements.line[row]))
            : size;
        for (let inner = at; inner < at + size; inner += step)
          lines.push(
            (statements.kind[row] === Kind.Words && this.word(inner, step)) ||
              this.row(inner, step, "decoded"),
          );
      }
      return lines;
    }
    const size = dump.image.subarray(offset, limit).indexOf(lastOf(first)) + 1;
    if (size === 0 || examples.some((each) => lastOf(each) !== lastOf(first))) return [];
    return [
      this.line(program.syntax.string(dump.image.subarray(offset, offset + size)), offset, size),
    ];
  }

  private data(offset: number, { limit, models }: Setting): NewLine | undefined {
    const { dump, program, parent } = this.survey;
    const { syntax } = program;
    if (dump.units[offset] === Unit.Word && dump.unitEnd(offset) <= limit)
      return this.word(offset, dump.unitEnd(offset) - offset);
    const fillEnd = runEnd(dump.image, offset, limit);
    if (fillEnd - offset >= SHORTEST_FILL)
      return this.line(syntax.fill(fillEnd - offset, dump.image[offset]), offset, fillEnd - offset);
    const width = models.length > 0 ? this.wordWidth(models[0]) : 1;
    const holdsPointers =
      width > 1 && parent.formOf(parent.fieldAt(program.lines.offset[models[0]])) === Form.Label;
    const fits = (): boolean => !holdsPointers || dump.memory.isInImage(dump.wordAt(offset, width));
    if (width > 1 && (limit - offset) % width === 0 && fits()) return this.word(offset, width);
    const text = this.textAt(offset, limit, models, SHORTEST_TEXT);
    if (text) return text;

    if (!this.texts.arePlain) return undefined;
    let end = offset;
    while (
      end < limit &&
      dump.units[end] === Unit.Loose &&
      /[\n -~]/.test(String.fromCharCode(dump.image[end]))
    )
      end++;
    const isTerminated = end < limit && dump.image[end] === 0;
    const isLikely =
      isTerminated || models.some((line) => program.lines.kind[line] === Kind.String);
    if (
      end - offset < (isLikely ? 1 : 3) * SHORTEST_TEXT ||
      !isWordy(dump.image.subarray(offset, end))
    )
      return undefined;
    end += Number(isTerminated);
    return this.line(syntax.string(dump.image.subarray(offset, end)), offset, end - offset);
  }

  /** A text in the words of one of these lines. */
  private textAt(
    offset: number,
    limit: number,
    models: readonly number[],
    least: number,
  ): NewLine | undefined {
    const { program } = this.survey;
    if (this.concessions.plainnessAt(offset) > Plainness.Any) return undefined;
    for (const model of models) {
      const reading = this.texts.isText(model) ? this.texts.read(model, offset, limit) : undefined;
      const end = reading ? paddedEnd(this.survey, model, offset + reading.size) : Infinity;
      if (!reading || reading.characters < least || end > limit) continue;
      const text = bareStatement(program, model, reading.text);
      return { text, bytes: { offset, size: end - offset, are: "decoded" } };
    }
    return undefined;
  }

  /** One row, as long as its neighbours', which ends where something better begins. */
  private bytes(setting: Setting): NewLine {
    const { dump } = this.survey;
    const { offset, limit, models } = setting;
    const lengths = models.flatMap((line) => this.survey.itemsOf(line)?.length ?? []);
    const most = Math.min(
      limit,
      offset + Math.max(...lengths, lengths.some((each) => each > 2) ? 0 : BYTES_PER_ROW),
    );
    const begins = (at: number): boolean =>
      isCode(dump.units[at]) ||
      dump.marks[at] !== 0 ||
      setting.isCovered(at) ||
      this.data(at, setting) !== undefined;
    let end = offset + 1;
    while (end < most && !begins(end)) end++;
    const row = this.row(offset, end - offset);
    const model = models.find((line) => (this.survey.itemsOf(line)?.length ?? 0) > 1);
    return model === undefined ? row : { ...row, text: this.rowLike(model, offset, end) };
  }

  /** Bytes with the spacing and the radix of another row. */
  private rowLike(model: number, start: number, end: number): string {
    const { program, dump } = this.survey;
    const text = lineText(program, model);
    const [first, second] = this.survey.itemsOf(model) ?? [];
    const values = Array.from(dump.image.subarray(start, end), (byte) =>
      numberLike(slice(text, first).replace(/^'.*/, ""), byte, program),
    );
    const comma = text.slice(first.end, second.start).replace(/\s+/, " ");
    return (
      withoutLabels(program, text.slice(0, first.start), labelsOn(program, model)) +
      values.join(comma)
    );
  }

  /** The size of each value in a line of words, else 1. */
  private wordWidth(line: number): number {
    const { program } = this.survey;
    const statement = statementAt(program, program.lines.offset[line]);
    if (statement === NONE || program.statements.kind[statement] !== Kind.Words) return 1;
    const text = lineText(program, line);
    const count = program.syntax
      .splitLine(text)
      .operands.filter((span) => slice(text, span)).length;
    const width = program.lines.size[line] / count;
    return Number.isInteger(width) ? width : 1;
  }

  private word(offset: number, width: number): NewLine | undefined {
    const { program, dump } = this.survey;
    const value = dump.wordAt(offset, width);
    const number = program.syntax.hex(value, 2 * width);
    const plain =
      dump.offsetOf(value, offset) === NONE && program.syntax.data(width, [number], "numbers");
    const statement = plain || pointerStatement(program, width, number);
    return statement && this.line(statement, offset, width);
  }

  private row(offset: number, size: number, are: Bytes["are"] = "unclassified"): NewLine {
    const { program, dump } = this.survey;
    return this.line(
      byteRow(program.syntax, dump.image.subarray(offset, offset + size)),
      offset,
      size,
      are,
    );
  }

  private line(
    statement: Statement,
    offset: number,
    size: number,
    are: Bytes["are"] = "decoded",
  ): NewLine {
    return { text: layOut(statement, habitIn(this.survey.program)), bytes: { offset, size, are } };
  }
}

/** Tables are often printable too, but seldom mostly letters, digits and spaces of several kinds. */
function isWordy(bytes: Uint8Array): boolean {
  const text = Buffer.from(bytes).toString("latin1");
  return new Set(text).size > 2 && 4 * text.replace(/[^\w .,\n]/g, "").length >= 3 * text.length;
}
