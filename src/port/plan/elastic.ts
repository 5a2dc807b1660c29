import { addressOf, lineText, statementAt } from "../../model/lookup.ts";
import { Kind, NONE, type Program } from "../../model/program.ts";
import { cached } from "../../source/collections.ts";
import { wordOf } from "../lines.ts";
import type { Survey } from "../survey/survey.ts";

/** How a line's size follows from something else than its text. */
export enum Stretch {
  No,
  Fill,
  Align,
  Blob,
  /** A file that is missing, whose bytes come from the dump. */
  Missing,
}

export function stretchOf(program: Program, line: number): Stretch {
  const { lines, statements, image } = program;
  const [offset, size] = [lines.offset[line], lines.size[line]];
  let kind = lines.kind[line];
  if (kind === Kind.Opaque)
    return lineText(program, line).includes('"') ? Stretch.Missing : Stretch.No;
  if (kind === Kind.Blob) return Stretch.Blob;
  if (kind === Kind.MacroCall) {
    const first = statementAt(program, offset);
    if (first !== NONE && statements.size[first] === size) kind = statements.kind[first];
  }

  const isFilled = (): boolean => runEnd(image, offset, offset + size) === offset + size;
  // A header may have been written over it, and then it is as fixed as any data.
  if ((kind !== Kind.Fill && kind !== Kind.Align) || !isFilled()) return Stretch.No;
  return kind === Kind.Fill ? Stretch.Fill : Stretch.Align;
}

export interface Alignment {
  readonly boundary: number;
  readonly value: number | undefined;
}

const ALIGNMENT = /\b(\w*align)\s+([\w$]+)(?:\s*,\s*([\w$]+))?/i;
const macroAlignments = new WeakMap<Program, Map<string, Alignment | false>>();

/** The boundary that a directive, or the macro that a line calls, states as a number. */
export function alignmentOf(program: Program, line: number): Alignment | undefined {
  const { syntax, lines, macros } = program;
  const read = (text: string): Alignment | undefined => {
    const [, word, argument, fill] = ALIGNMENT.exec(text) ?? [];
    const stated = word ? syntax.numberValue(argument) : undefined;
    if (stated === undefined) return undefined;
    const value = fill ? syntax.numberValue(fill) : undefined;
    return { boundary: syntax.alignment(word.toLowerCase(), stated), value };
  };
  if (lines.kind[line] === Kind.Align) return read(lineText(program, line));
  if (lines.kind[line] !== Kind.MacroCall) return undefined;
  const word = wordOf(program, line);
  const known = cached(macroAlignments, program, () => new Map<string, Alignment | false>());
  return cached(known, word, () => read(macros.get(word) ?? "") ?? false) || undefined;
}

/** Where a line's bytes end in the dump, with the padding that it adds by itself after `end`. */
export function paddedEnd({ program, dump }: Survey, line: number, end: number): number {
  const boundary = alignmentOf(program, line)?.boundary ?? 1;
  const { offset, size } = program.lines;
  // A macro may align before its bytes instead.
  if (boundary === 1 || !endsAligned(program, offset[line] + size[line], boundary)) return end;
  return end + ((boundary - (dump.addressOf(end) % boundary)) % boundary);
}

function endsAligned(program: Program, end: number, boundary: number): boolean {
  return (addressOf(program, end - 1) + 1) % boundary === 0;
}

/** Where the bytes that equal the one at `start` end. */
export function runEnd(bytes: Uint8Array, start: number, limit: number): number {
  let end = start;
  while (end < limit && bytes[end] === bytes[start]) end++;
  return end;
}

/** Where the bytes of this value begin that go on up to `end`. */
export function runStart(bytes: Uint8Array, value: number, limit: number, end: number): number {
  while (end > limit && bytes[end - 1] === value) end--;
  return end;
}

/** Whether fill seems to begin at an offset. */
export function isUniform(bytes: Uint8Array, offset: number): boolean {
  return runEnd(bytes, offset, offset + 4) === offset + 4;
}
