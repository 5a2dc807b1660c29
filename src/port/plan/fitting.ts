import { lineAt, lineText } from "../../model/lookup.ts";
import { Kind, NONE } from "../../model/program.ts";
import type { Survey } from "../survey/survey.ts";
import type { MacroCalls } from "../wording/macro-calls.ts";
import type { Texts } from "../wording/texts.ts";
import { alignmentOf, paddedEnd, runEnd, runStart, Stretch, stretchOf } from "./elastic.ts";

/** A line of the parent that stays where it is, and the bytes of the dump that it gives. */
export interface Kept {
  readonly line: number;
  readonly offset: number;
  readonly size: number;
  /** For a line that has another text, or other arguments, now. */
  readonly text?: string;
}

/** What writes other bytes in the words of a line. */
export interface Revisers {
  readonly texts: Texts;
  readonly calls: MacroCalls;
}

/** A shorter run of equal bytes among others is not taken for what a longer fill has become. */
const SHORTEST_FILL = 8;
const SPACE = 0x20;

/** Keeps the lines that the match left out, where their order and their kind show what they have become. */
export class Fitter {
  constructor(
    private readonly survey: Survey,
    private readonly revisers: Revisers | undefined,
    /** The first offset after this one at which a label must be able to stand. */
    private readonly nextLabel: (offset: number) => number,
  ) {}

  /** `end` is where fill begins that the linker would make, and `limit` where the next thing stands. */
  fit(lines: readonly number[], start: number, end: number, limit: number): Kept[] {
    const { program } = this.survey;
    const head: Kept[] = [];
    const tail: Kept[] = [];
    let [first, last] = [0, lines.length];
    let total = lines.reduce((sum, line) => sum + this.sizeOf(line), 0);
    const fitTail = (accepts: (line: number) => boolean): void => {
      while (first < last && accepts(lines[last - 1])) {
        const kept = this.atTail(lines[last - 1], start, end, total === end - start);
        if (!kept) break;
        tail.unshift(kept);
        limit = end = kept.offset;
        total -= this.sizeOf(lines[--last]);
      }
    };
    // A text without a terminator would read on into the code after it.
    fitTail((line) => program.lines.kind[line] === Kind.Instruction);
    while (first < last) {
      const [line, next] = [lines[first], first + 1 < last ? lines[first + 1] : NONE];
      const kept = this.atHead(line, next, start, limit, total === end - start);
      if (!kept) break;
      head.push(kept);
      [start, end] = [start + kept.size, Math.max(end, start + kept.size)];
      total -= this.sizeOf(lines[first++]);
    }
    fitTail(() => true);
    return [...head, ...this.around(lines.slice(first, last), start, end, limit), ...tail];
  }

  private atHead(
    line: number,
    next: number,
    start: number,
    limit: number,
    isSameSize: boolean,
  ): Kept | undefined {
    const { program, dump, addresses } = this.survey;
    const stretch = stretchOf(program, line);
    const room = Math.min(limit, this.nextLabel(start));
    const upTo = (end: number, text?: string): Kept | undefined =>
      end >= start && end <= room ? { line, offset: start, size: end - start, text } : undefined;
    const sameSize = upTo(start + this.sizeOf(line));
    const projected = addresses.map.project(program.lines.offset[line] + this.sizeOf(line));

    if (stretch === Stretch.Missing) return next === NONE ? upTo(room) : upTo(projected);
    if (stretch === Stretch.Blob) {
      const kept = isSameSize ? sameSize : (next !== NONE && upTo(projected)) || undefined;
      return kept?.size === 0 ? undefined : kept;
    }
    if (stretch === Stretch.Fill) {
      if (isSameSize && this.survey.isExact(line, start)) return sameSize;
      const fits = start < room && dump.image[start] === this.fillOf(line);
      const end = fits ? runEnd(dump.image, start, room) : start;
      if (next === NONE ? end < room : end - start < Math.min(SHORTEST_FILL, this.sizeOf(line) / 4))
        return undefined;
      return end > start || this.sizeOf(line) === 0 ? upTo(end) : undefined;
    }
    if (stretch === Stretch.Align) {
      const end = paddedEnd(this.survey, line, start);
      const isPadding = runEnd(dump.image, start, end) === end;
      return alignmentOf(program, line) && isPadding && (next !== NONE || end === limit)
        ? upTo(end)
        : undefined;
    }

    const stated = start + this.survey.statedSize(line);
    const isTaken = !isSameSize && this.isTaken(line, start);
    const reading = isTaken
      ? undefined
      : this.revisers?.texts.read(line, start, this.roomForText(next, start, room));
    const isExact = this.survey.isExact(line, start);
    const isPadded = next !== NONE && stretchOf(program, next) === Stretch.Fill;
    const endsHere =
      (isSameSize && !isPadded) || (next !== NONE && this.survey.isExact(next, stated));
    if (reading && !(isExact && endsHere))
      return upTo(
        paddedEnd(this.survey, line, start + reading.size),
        reading.text === lineText(program, line) ? undefined : reading.text,
      );
    const isFollowed = isSameSize || (next !== NONE && this.survey.isExact(next, stated));
    if (isExact || (isFollowed && !isTaken && this.takesValues(line, start)))
      return upTo(paddedEnd(this.survey, line, stated));
    const repacked =
      isFollowed && !isTaken ? this.revisers?.calls.repacked(line, start) : undefined;
    return repacked === undefined ? undefined : upTo(stated, repacked);
  }

  /** A text ends before the spaces that pad it. */
  private roomForText(next: number, start: number, room: number): number {
    const { program, dump } = this.survey;
    if (next === NONE || stretchOf(program, next) !== Stretch.Fill || this.fillOf(next) !== SPACE)
      return room;

    const isFill = (at: number): boolean =>
      dump.image[at] === SPACE && (at + 1 === room || dump.image[at + 1] === SPACE);
    let end = start + 1;
    while (end < room && !isFill(end)) end++;
    return end;
  }

  private atTail(line: number, start: number, end: number, isSameSize: boolean): Kept | undefined {
    const { program, dump } = this.survey;
    const stretch = stretchOf(program, line);
    let offset = end - this.sizeOf(line);
    if (stretch === Stretch.Align || (stretch === Stretch.Fill && !isSameSize)) {
      const { boundary = Infinity } = alignmentOf(program, line) ?? {};
      if (boundary < Infinity && dump.addressOf(end) % boundary !== 0) return undefined;
      offset = runStart(dump.image, this.fillOf(line), Math.max(start, end - boundary + 1), end);
      if (stretch === Stretch.Fill && offset === end && this.sizeOf(line) > 0) return undefined;
      // An instruction before the fill may end in such a byte.
      while (offset < end && offset > dump.unitStart(offset)) offset++;
    } else if (offset < start || stretch === Stretch.Missing) return undefined;
    else if (!this.survey.isExact(line, offset) && !(isSameSize && this.takesValues(line, offset)))
      return undefined;
    const isLongerText = offset > start && this.revisers?.texts.isText(line);
    return isLongerText || this.nextLabel(offset) < end
      ? undefined
      : { line, offset, size: end - offset };
  }

  /** Finds one line among lines that do not fit, and goes on from both its ends. */
  private around(lines: readonly number[], start: number, end: number, limit: number): Kept[] {
    const { program, dump } = this.survey;
    const line = lines
      .filter((each) =>
        [Stretch.Fill, Stretch.Blob, Stretch.Missing].includes(stretchOf(program, each)),
      )
      .sort((a, b) => this.sizeOf(b) - this.sizeOf(a))
      .at(0);
    if (line === undefined) return [];
    let [from, to] = [start, start];
    if (stretchOf(program, line) === Stretch.Fill) {
      for (let at = start, next; at < limit; at = next) {
        next = runEnd(dump.image, at, Math.min(limit, this.nextLabel(at)));
        while (at < next && at > dump.unitStart(at)) at++;
        if (dump.image[at] === this.fillOf(line) && next - at > to - from) [from, to] = [at, next];
      }
      if (to - from < SHORTEST_FILL) to = from;
    } else {
      const edge = (offset: number, otherwise: number): number => {
        const projected = this.survey.addresses.map.project(offset);
        return projected >= start && projected <= limit ? projected : otherwise;
      };
      const offset = program.lines.offset[line];
      from = line === lines[0] ? start : edge(offset, start);
      to = Math.min(edge(offset + this.sizeOf(line), end), this.nextLabel(from));
    }
    const index = lines.indexOf(line);
    if (to <= from) return this.around(lines.toSpliced(index, 1), start, end, limit);
    return [
      ...this.fit(lines.slice(0, index), start, from, from),
      { line, offset: from, size: to - from },
      ...this.fit(lines.slice(index + 1), to, Math.max(to, end), limit),
    ];
  }

  /** The match has judged the instructions already, but data may hold anything. */
  private takesValues(line: number, offset: number): boolean {
    const isCode = this.survey.program.lines.kind[line] === Kind.Instruction;
    return !isCode && this.survey.fits(line, offset);
  }

  /** Whether the bytes at `offset` are those of another line. */
  private isTaken(line: number, offset: number): boolean {
    const origin = this.survey.addresses.map.inverse.toNew(offset);
    const other = origin === NONE ? NONE : lineAt(this.survey.program, origin);
    return (
      other !== NONE &&
      other !== line &&
      this.sizeOf(other) > 2 &&
      this.survey.twinOf(other) === offset
    );
  }

  private fillOf(line: number): number {
    const { program } = this.survey;
    return this.sizeOf(line) > 0
      ? program.image[program.lines.offset[line]]
      : (alignmentOf(program, line)?.value ?? 0);
  }

  private sizeOf(line: number): number {
    return this.survey.program.lines.size[line];
  }
}
