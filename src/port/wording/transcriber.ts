import { isCode, Mark } from "../../compare/framing.ts";
import { withCommentInColumn } from "../../engine/fix/comment-column.ts";
import { Flow } from "../../model/cpu.ts";
import { fileOf, lineText, statementAt } from "../../model/lookup.ts";
import { Kind, NONE } from "../../model/program.ts";
import type { Bytes, DraftLine, NewLine } from "../draft/draft-line.ts";
import { slice, wordOf } from "../lines.ts";
import type { Hole, Plan } from "../plan/plan.ts";
import type { Survey } from "../survey/survey.ts";
import type { Borrower } from "./borrower.ts";
import type { Decoder } from "./decoder.ts";
import type { Mover } from "./mover.ts";

/** How many lines on each side of a hole may show how its data is written. */
const NEIGHBOURHOOD = 3;
/** How many ends of routines show what stands between two. */
const SAMPLE = 200;
/** Its neighbours say little of what a larger hole holds. */
const LARGE_HOLE = 0x100;

/** Fills holes: with the parent's lines from elsewhere, else with a sibling's, else with new statements. */
export class Transcriber {
  private between: DraftLine[] | undefined;

  constructor(
    private readonly survey: Survey,
    private readonly plan: Plan,
    private readonly mover: Mover,
    private readonly borrower: Borrower,
    private readonly decoder: Decoder,
  ) {}

  /** `site` is a line of the parent at the place where the result is to stand. */
  transcribe(hole: Hole, site: number): DraftLine[] {
    const { program, parent, dump } = this.survey;
    const { mover, borrower } = this;
    const replaced = hole.between.flatMap(({ is, line }) => (is === "line" ? line : []));

    const unused = new Set(replaced);
    borrower.enter(hole, site);

    const lines: DraftLine[] = [];
    let previous = this.instructionBefore(hole);
    let resumes = false;
    const [above, below] = this.neighboursOf(hole);
    const isInstruction = (line: number): boolean => program.lines.kind[line] === Kind.Instruction;
    let mayBeCode = [replaced[0] ?? below[0], above[0]].some(isInstruction);
    const isAmongData = !mayBeCode && hole.end - hole.start < LARGE_HOLE;
    const endsAtCode = hole.after.is !== "bound" && isInstruction(below[0]);
    // What follows a label is most like what followed it before.
    const models = [
      ...replaced,
      ...(hole.before.is === "label" ? [...below, ...above] : [...above, ...below]),
    ];
    const isStop = (at: number): boolean =>
      mover.hasLabelsAt(at) || borrower.hasLabelsAt(at) || this.originAt(at) !== NONE;
    for (let offset = hole.start, limit = offset; offset < hole.end;) {
      const origin = this.originAt(offset);
      if (origin !== NONE) lines.push({ text: "" }, { text: lineText(program, origin) });
      const labels = mover.labelsAt(offset, site);
      lines.push(...labels, ...borrower.labelsAt(offset));
      mayBeCode ||= (this.plan.moving.get(offset) ?? []).some((symbol) =>
        isCode(parent.units[program.symbols[symbol].offset]),
      );
      if (limit <= offset) for (limit = offset + 1; limit < hole.limit && !isStop(limit);) limit++;

      const taken = mover.lineAt(offset, limit, site) ?? borrower.lineAt(offset, limit);
      if (taken) {
        lines.push(...taken);
        const { from, bytes } = taken.find((each) => each.bytes) ?? {};
        previous = from && bytes ? lastInstruction(from.survey, from.line, bytes.offset) : NONE;
        [mayBeCode, resumes] = [previous !== NONE, false];
        offset += bytes?.size ?? 0;
        continue;
      }
      const isCovered = (at: number): boolean =>
        mover.covers(at, limit) || borrower.covers(at, limit);
      const next = this.decoder.next({
        offset,
        limit,
        end: hole.limit,
        previous,
        resumes,
        endsAtCode,
        isAmongData,
        mayBeCode,
        models,
        isCovered,
      });
      const beginsRoutine =
        next.isCode && previous !== NONE && dump.decode(previous)?.flow === Flow.Stop;
      if (
        beginsRoutine &&
        labels.length === 0 &&
        dump.marks[offset] !== 0 &&
        !(dump.marks[offset] & Mark.SkippedTo)
      )
        lines.push(...this.separator());
      lines.push(
        ...next.lines.map((line) => (next.isCode ? this.withComment(line, unused) : line)),
      );
      previous = next.isCode ? this.lastInstructionOf(next.lines[0].bytes) : NONE;
      resumes = next.goesOn ?? false;
      mayBeCode =
        (next.isCode ?? next.goesOn ?? false) || dump.image[offset] === dump.image[offset + 1];
      offset += next.lines.reduce((sum, { bytes }) => sum + bytes.size, 0);
    }
    return [...lines, ...mover.leave()];
  }

  /** What most of the parent's routines have between them: a blank line, an empty comment, or nothing. */
  private separator(): DraftLine[] {
    const { program, parent } = this.survey;
    const { lines } = program;
    if (!this.between) {
      const texts: string[] = [];
      for (let line = 1; line < lines.count && texts.length < SAMPLE; line++) {
        const follows =
          lines.kind[line - 1] === Kind.Instruction &&
          parent.decode(lines.offset[line - 1])?.flow === Flow.Stop;
        if (follows && !(parent.marks[lines.offset[line]] & Mark.SkippedTo))
          texts.push(lineText(program, line).trim());
      }
      this.between = ["", ";"]
        .filter((text) => 2 * texts.filter((each) => each === text).length > texts.length)
        .map((text) => ({ text }));
    }
    return this.between;
  }

  /** The directive that begins a bank which the parent does not have, or NONE. */
  private originAt(offset: number): number {
    const { bounds, dump } = this.survey;
    const { regions } = dump.program;
    if (regions.length === 1 || !regions.some((region) => region.offset === offset)) return NONE;
    if (bounds.some((bound) => bound.offset === offset)) return NONE;
    return (
      bounds.findLast(
        (bound) => bound.offset < offset && bound.from.offset === bound.from.region?.offset,
      )?.from.origin ?? NONE
    );
  }

  private neighboursOf({ before, after }: Hole): [above: number[], below: number[]] {
    const { lines } = this.survey.program;
    const from = (start: number, step: number): number[] => {
      const found: number[] = [];
      for (
        let line = start, left = NEIGHBOURHOOD;
        line >= 0 && line < lines.count && left > 0;
        line += step
      ) {
        if (lines.size[line] === 0) continue;
        found.push(line);
        left--;
      }
      return found;
    };
    return [from(before.line, -1), from(after.line, 1)];
  }

  private instructionBefore({ start, before }: Hole): number {
    const { lines } = this.survey.program;
    let { line } = before;
    if (before.is !== "line") for (line--; line >= 0 && lines.size[line] === 0;) line--;
    const kept = this.plan.kept.get(line);
    return kept && kept.offset + kept.size === start
      ? lastInstruction(this.survey, line, kept.offset)
      : NONE;
  }

  private lastInstructionOf({ offset, size }: Bytes): number {
    for (let at = offset; ;) {
      const next = at + (this.survey.dump.decode(at)?.size ?? size);
      if (next >= offset + size) return at;
      at = next;
    }
  }

  /** An instruction that only has other operands keeps its comment. */
  private withComment(line: NewLine, unused: Set<number>): DraftLine {
    const { program, addresses } = this.survey;
    const { syntax, lines } = program;
    const { word } = syntax.splitLine(line.text);
    for (const row of unused) {
      if (!word || addresses.map.project(lines.offset[row]) !== line.bytes.offset) continue;
      const text = lineText(program, row);
      const { comment } = syntax.splitLine(text);
      if (!comment || wordOf(program, row) !== slice(line.text, word)) continue;
      unused.delete(row);
      const gap = /\s*$/.exec(text.slice(0, comment.start))?.[0] ?? " ";
      const commented = line.text + gap + slice(text, comment);
      return {
        ...line,
        text: withCommentInColumn(commented, fileOf(program, row).text, lines.start[row]),
      };
    }
    return line;
  }
}

/** Where the instruction that ends a line lies in the dump, or NONE. */
function lastInstruction({ program }: Survey, line: number, offset: number): number {
  const { lines, statements } = program;
  const last = statementAt(program, lines.offset[line] + lines.size[line] - 1);
  const isInstruction =
    last !== NONE && lines.size[line] > 0 && statements.kind[last] === Kind.Instruction;
  return isInstruction ? offset + statements.offset[last] - lines.offset[line] : NONE;
}
