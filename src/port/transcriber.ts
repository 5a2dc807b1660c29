import { join, parse } from "node:path";
import { Unit } from "../compare/framing.ts";
import { lineAt, lineText, statementAt } from "../model/lookup.ts";
import { Kind, NONE } from "../model/program.ts";
import type { CreateEdit } from "../engine/edit.ts";
import { byteRows } from "../engine/fix/recut.ts";
import { habitOf, layOut } from "../engine/habit.ts";
import { pointerStatement } from "../engine/pointer-statement.ts";
import { builtTree } from "../engine/tree.ts";
import { toDisplay } from "../source/display.ts";
import type { Statement } from "../model/syntax.ts";
import { numberLike, withoutLabels } from "./lines.ts";
import type { Survey } from "./survey.ts";

/** Printable bytes count as a string from this length on, and equal bytes as fill. */
const SHORTEST_TEXT = 4;
const SHORTEST_FILL = 32;

export interface Stretch {
  readonly offset: number;
  readonly size: number;
}

/** Some lines, and where in the dump their bytes end. */
interface Piece {
  readonly lines: readonly string[];
  readonly end: number;
}

/** Writes the parts of a dump that no line of the parent covers in its place. Addresses stay numbers. */
export class Transcriber {
  readonly decoded: Stretch[] = [];
  readonly unclassified: Stretch[] = [];
  readonly newFiles: CreateEdit[] = [];
  private readonly habit;
  private readonly aligningMacros: ReadonlySet<string>;

  constructor(
    private readonly survey: Survey,
    private readonly treeName: string,
  ) {
    this.habit = habitOf(builtTree(survey.program));
    const macros = [...survey.program.macros].filter(([, body]) =>
      /\.(p2|b)?align\b|\.org\b/i.test(body),
    );
    this.aligningMacros = new Set(macros.map(([name]) => name));
  }

  /** Where the bytes of a line end in the dump, with the padding that the line adds by itself. */
  afterAlignment(line: number, end: number, limit: number): number {
    const { program, dump } = this.survey;
    const kind = program.lines.kind[line];
    if (
      kind !== Kind.Align &&
      !(kind === Kind.MacroCall && this.aligningMacros.has(this.wordOf(line)))
    )
      return end;
    const parentEnd = this.survey.parent.addressOf(
      program.lines.offset[line] + program.lines.size[line],
    );
    const definition =
      kind === Kind.Align ? lineText(program, line) : (program.macros.get(this.wordOf(line)) ?? "");
    const [, directive, argument] =
      /\.(p2align|balign|align)\s+(\w+|\$\w+)/i.exec(definition) ?? [];
    const stated = argument === undefined ? undefined : program.syntax.numberValue(argument);
    if (stated === undefined)
      return Math.min(limit, Math.max(end, end + parentEnd - dump.addressOf(end)));
    const boundary = program.syntax.alignment(directive.toLowerCase(), stated);
    return Math.min(limit, end + ((boundary - (dump.addressOf(end) % boundary)) % boundary));
  }

  /** `replaced` are the parent's lines that this range takes the place of; `labels` gives the lines to put at an offset. */
  transcribe(
    start: number,
    end: number,
    replaced: readonly number[],
    labels: Map<number, string[]>,
  ): string[] {
    const lines: string[] = [];
    const unused = new Set(replaced);
    for (let offset = start; offset < end;) {
      lines.push(...(labels.get(offset) ?? []));
      labels.delete(offset);
      let limit = offset + 1;
      while (limit < end && !labels.has(limit)) limit++;
      while (offset < limit) {
        const piece =
          this.movedLine(offset, limit) ??
          this.revisedLine(offset, limit, unused) ??
          this.freshStatement(offset, limit);
        lines.push(...piece.lines);
        offset = piece.end;
      }
    }
    return lines;
  }

  private wordOf(line: number): string {
    const text = lineText(this.survey.program, line);
    const { word } = this.survey.program.syntax.splitLine(text);
    return word ? text.slice(word.start, word.end) : "";
  }

  /** A line that the parent has elsewhere. */
  private movedLine(offset: number, limit: number): Piece | undefined {
    const { program, addresses } = this.survey;
    const origin = addresses.map.inverse.toNew(offset);
    const line = origin === NONE ? NONE : lineAt(program, origin);
    if (
      line === NONE ||
      program.lines.offset[line] !== origin ||
      program.lines.kind[line] === Kind.Directive
    )
      return undefined;
    const end = offset + this.survey.statedSize(line);
    if (end > limit || this.survey.twinOfLine(line) !== offset) return undefined;
    const text = withoutLabels(program, line) ?? "";
    return { lines: [text], end: this.afterAlignment(line, end, limit) };
  }

  /** A string, fill or binary file of the parent, with this version's content. */
  private revisedLine(offset: number, limit: number, unused: Set<number>): Piece | undefined {
    const { program, addresses, dump } = this.survey;
    const { syntax } = program;
    for (const line of unused) {
      const start = program.lines.offset[line];
      const kind = program.statements.kind[statementAt(program, start)];
      const isFill =
        program.lines.kind[line] === Kind.Fill && program.image[start] === dump.image[offset];
      if (!isFill && addresses.map.project(start) !== offset) continue;
      const text = withoutLabels(program, line) ?? "";
      const { operands } = syntax.splitLine(text);
      const withOperand = (operand: string): string =>
        text.slice(0, operands[0].start) + operand + text.slice(operands[0].end);
      let piece: Piece | undefined;
      if (isFill) {
        const end = runEnd(dump.image, offset, limit);
        const unit =
          program.lines.size[line] /
          (syntax.numberValue(text.slice(operands[0].start, operands[0].end)) ?? NaN);
        if (end - offset < Math.min(SHORTEST_FILL, program.lines.size[line] / 2, limit - offset))
          continue;
        // A count that is an expression is taken to follow the location counter.
        const count = numberLike(
          text.slice(operands[0].start, operands[0].end),
          end - offset,
          syntax,
        );
        piece = {
          lines: [
            unit === 1
              ? withOperand(count)
              : Number.isNaN(unit)
                ? text
                : this.layOut(syntax.fill(end - offset, dump.image[offset])),
          ],
          end,
        };
      } else if (kind === Kind.String && operands.length === 1)
        piece = this.revisedString(line, offset, limit, withOperand);
      else if (kind === Kind.Blob) piece = this.revisedBlob(line, offset, limit);
      if (!piece) continue;
      unused.delete(line);
      return piece;
    }
    return undefined;
  }

  private revisedString(
    line: number,
    offset: number,
    limit: number,
    withOperand: (operand: string) => string,
  ): Piece | undefined {
    const { program, dump, addresses } = this.survey;
    const start = program.lines.offset[line];
    const size = this.survey.statedSize(line);
    const original = program.syntax.string(program.image.subarray(start, start + size));
    const isTerminated = program.image[start + size - 1] === 0;
    const end = isTerminated
      ? dump.image.indexOf(0, offset) + 1
      : addresses.map.project(start + size);
    if (end <= offset || end > limit) return undefined;
    const revised = program.syntax.string(dump.image.subarray(offset, end));
    this.decoded.push({ offset, size: end - offset });
    const isPlain =
      lineText(program, line).includes(original.operands[0]) || !program.syntax.mapsCharacters;
    if (revised.word !== original.word || revised.operands.length !== 1 || !isPlain)
      return { lines: [this.layOut(revised)], end };
    return {
      lines: [withOperand(revised.operands[0])],
      end: this.afterAlignment(line, end, limit),
    };
  }

  private revisedBlob(line: number, offset: number, limit: number): Piece | undefined {
    const { program, dump, addresses } = this.survey;
    const blob = program.blobs.get(line);
    const projected = addresses.map.project(program.lines.offset[line] + program.lines.size[line]);
    const end = projected > offset ? Math.min(projected, limit) : limit;
    if (!blob) return undefined;
    const { dir, name, ext } = parse(blob.written);
    const suffix = this.newFiles.length === 0 ? "" : `_${this.newFiles.length + 1}`;
    const written = `${dir && `${dir}/`}${name}_${this.treeName.replace(/\W/g, "_")}${suffix}${ext}`;
    this.newFiles.push({
      kind: "create",
      path: join(program.spec.root, toDisplay(written)),
      content: dump.image.slice(offset, end),
    });
    return { lines: [this.layOut(program.syntax.blob(written))], end };
  }

  private freshStatement(offset: number, limit: number): Piece {
    const { dump, program } = this.survey;
    const { syntax } = program;
    const known = this.recognise(offset, limit);
    if (known) {
      this.decoded.push({ offset, size: known.end - offset });
      return { lines: [this.layOut(known.statement)], end: known.end };
    }
    let end = Math.min(limit, dump.unitEnd(offset));
    while (end < limit && !this.recognise(end, limit) && !this.movedLine(end, limit))
      end = Math.min(limit, dump.unitEnd(end));
    this.unclassified.push({ offset, size: end - offset });
    return {
      lines: byteRows(syntax, dump.image.subarray(offset, end)).map((row) => this.layOut(row)),
      end,
    };
  }

  private recognise(
    offset: number,
    limit: number,
  ): { statement: Statement; end: number } | undefined {
    const { dump, program } = this.survey;
    const { syntax } = program;
    const unit = dump.units[offset];
    let end = dump.unitEnd(offset);
    let statement: Statement | undefined;
    if (unit === Unit.Decoded) statement = dump.decode(offset)?.print(syntax);
    else if (unit === Unit.Word) {
      statement = pointerStatement(
        program,
        end - offset,
        syntax.hex(dump.wordAt(offset, end - offset), 2 * (end - offset)),
      );
    } else if (unit === Unit.Loose) {
      const isText = (at: number): boolean =>
        dump.units[at] === Unit.Loose &&
        (dump.image[at] === 10 || (dump.image[at] >= 32 && dump.image[at] < 127));
      for (end = offset; end < limit && isText(end);) end++;
      if (end - offset >= SHORTEST_TEXT && end < limit && dump.image[end] === 0)
        statement = syntax.string(dump.image.subarray(offset, ++end));
      else if ((end = runEnd(dump.image, offset, limit)) - offset >= SHORTEST_FILL)
        statement = syntax.fill(end - offset, dump.image[offset]);
    }
    return statement && end <= limit ? { statement, end } : undefined;
  }

  private layOut(statement: Statement): string {
    return layOut(statement, this.habit);
  }
}

function runEnd(bytes: Uint8Array, start: number, limit: number): number {
  let end = start;
  while (end < limit && bytes[end] === bytes[start]) end++;
  return end;
}
