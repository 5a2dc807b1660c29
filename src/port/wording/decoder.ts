import { isCode, Mark } from "../../compare/framing.ts";
import { BYTES_PER_ROW } from "../../engine/fix/recut.ts";
import { Flow, type Instruction } from "../../model/cpu.ts";
import { Kind, NONE } from "../../model/program.ts";
import { type Concessions, Plainness } from "../draft/concessions.ts";
import type { NewLine } from "../draft/draft-line.ts";
import { runEnd } from "../plan/elastic.ts";
import type { Survey } from "../survey/survey.ts";
import { DataWriter, SHORTEST_TEXT } from "./data-writer.ts";
import { InlineData } from "./inline-data.ts";
import type { MacroCalls } from "./macro-calls.ts";
import type { Texts } from "./texts.ts";

/** Fewer instructions than this decode by chance. */
const SHORTEST_ROUTINE = 3;
/** So many equal bytes are fill, whatever they decode to. */
const LONGEST_REPEAT = 12;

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
  /** Whether the parent has only data at the hole, which the search for code does not know. */
  readonly isAmongData: boolean;
  /** Lines of the parent that stood here or near. */
  readonly models: readonly number[];
  /** Whether a version's own line gives the bytes at an offset. */
  isCovered(offset: number): boolean;
}

/** Writes bytes of the dump that no version has a line for. Addresses stay numbers. */
export class Decoder {
  private readonly data: DataWriter;
  private readonly inline: InlineData;

  constructor(
    private readonly survey: Survey,
    texts: Texts,
    private readonly calls: MacroCalls | undefined,
    private readonly concessions: Concessions,
  ) {
    this.data = new DataWriter(survey, texts, concessions);
    this.inline = new InlineData(survey, this.data);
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
      return { lines: [this.data.row(offset, size)], goesOn: previous !== NONE };
    }
    const before = previous === NONE ? undefined : dump.decode(previous);
    const examples = before && this.inline.after(before, previous);
    const inline = examples ? this.inline.write(examples, offset, setting.limit) : [];
    if (inline.length > 0) return { lines: inline, goesOn: true };
    const isEntered = (before && before.flow !== Flow.Stop) || dump.marks[offset] & Mark.JumpedTo;
    const halves = isEntered ? undefined : this.data.halves(offset, setting.limit, setting.models);
    if (halves) return { lines: [halves] };
    const instruction = examples ? undefined : this.instruction(setting, before);
    const mayCall = instruction && this.concessions.plainnessAt(offset) === Plainness.Any;
    const call = mayCall ? this.calls?.idiomAt(offset, setting.limit) : undefined;
    if (call)
      return {
        lines: [{ text: call.text, bytes: { offset, size: call.size, are: "decoded" } }],
        isCode: true,
      };
    if (instruction) return { lines: [instruction], isCode: true };
    return { lines: [this.data.recognise(offset, setting) ?? this.data.bytes(setting)] };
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
    const isFound =
      isCode(dump.units[offset]) && (!setting.isAmongData || setting.mayBeCode || isReached);
    const isSure = isFound || (before?.flow === Flow.Next && !instruction.unusual);
    if (
      !isSure &&
      !(
        (isReached || setting.mayBeCode) &&
        this.isCleanRun(setting, isReached ? 1 : SHORTEST_ROUTINE)
      )
    )
      return undefined;
    const statement = instruction.print(program.syntax);
    return statement && this.data.line(statement, offset, instruction.size);
  }

  /** Whether sensible instructions lead to a jump, a return or the code after the hole. */
  private isCleanRun({ offset: start, end, endsAtCode, models }: Setting, least: number): boolean {
    const { dump, program } = this.survey;
    if (least > 1 && this.data.textAt(start, end, models, 2 * SHORTEST_TEXT)) return false;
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
}
