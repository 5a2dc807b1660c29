import { isCode, Unit } from "../../compare/framing.ts";
import { byteRow, BYTES_PER_ROW } from "../../engine/fix/recut.ts";
import { layOut } from "../../engine/habit.ts";
import { pointerStatement } from "../../engine/pointer-statement.ts";
import { lineText, statementAt } from "../../model/lookup.ts";
import { Form, Kind, NONE } from "../../model/program.ts";
import type { Statement } from "../../model/syntax.ts";
import { cached } from "../../source/collections.ts";
import { type Concessions, Plainness } from "../draft/concessions.ts";
import type { Bytes, NewLine } from "../draft/draft-line.ts";
import { bareStatement, habitIn, labelsOn, numberLike, slice, withoutLabels } from "../lines.ts";
import { paddedEnd, runEnd } from "../plan/elastic.ts";
import { HalfRow } from "../survey/split-tables.ts";
import type { Survey } from "../survey/survey.ts";
import type { Setting } from "./decoder.ts";

import type { Texts } from "./texts.ts";

/** Printable bytes count as a string from this length on, and equal bytes as fill. */
export const SHORTEST_TEXT = 4;
const SHORTEST_FILL = 32;

/** Writes new data as the lines near it are written. */
export class DataWriter {
  private readonly halfRows = new Map<number, HalfRow | false>();

  constructor(
    private readonly survey: Survey,
    private readonly texts: Texts,
    private readonly concessions: Concessions,
  ) {}

  /** A word, fill or text that begins at `offset`, if one does. */
  recognise(offset: number, { limit, models }: Setting): NewLine | undefined {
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
    return this.string(offset, end - offset);
  }

  string(offset: number, size: number): NewLine {
    const { program, dump } = this.survey;
    if (!this.texts.arePlain) return this.row(offset, size);
    return this.line(
      program.syntax.string(dump.image.subarray(offset, offset + size)),
      offset,
      size,
    );
  }

  /** Entries of a table of low or high halves, in rows if the model is one. */
  halves(offset: number, limit: number, [model]: readonly number[]): NewLine | undefined {
    const { program } = this.survey;
    const mayName = model !== undefined && this.concessions.plainnessAt(offset) === Plainness.Any;
    const row = mayName
      ? cached(this.halfRows, model, () => HalfRow.of(this.survey, model) ?? false)
      : false;
    const values: string[] = [];
    const most = row && program.lines.size[model] > 1 ? BYTES_PER_ROW : 1;
    for (let at = offset; row && at < Math.min(limit, offset + most); at++) {
      const value = row.entryAt(at);
      if (value === undefined) break;
      values.push(value);
    }
    const statement = values.length > 0 ? program.syntax.data(1, values, "numbers") : undefined;
    return statement && this.line(statement, offset, values.length);
  }

  /** A text in the words of one of these lines. */
  textAt(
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
  bytes(setting: Setting): NewLine {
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
      this.recognise(at, setting) !== undefined;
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
  wordWidth(line: number): number {
    const { program } = this.survey;
    const statement = statementAt(program, program.lines.offset[line]);
    if (statement === NONE || program.statements.kind[statement] !== Kind.Words) return 1;
    const text = lineText(program, line);
    const count = program.syntax.splitLine(text).operands.length;
    const width = program.lines.size[line] / count;
    return Number.isInteger(width) ? width : 1;
  }

  word(offset: number, width: number): NewLine | undefined {
    const { program, dump } = this.survey;
    const value = dump.wordAt(offset, width);
    const number = program.syntax.hex(value, 2 * width);
    const plain =
      dump.offsetOf(value, offset) === NONE && program.syntax.data(width, [number], "numbers");
    const statement = plain || pointerStatement(program, width, number);
    return statement && this.line(statement, offset, width);
  }

  row(offset: number, size: number, are: Bytes["are"] = "unclassified"): NewLine {
    const { program, dump } = this.survey;
    return this.line(
      byteRow(program.syntax, dump.image.subarray(offset, offset + size)),
      offset,
      size,
      are,
    );
  }

  line(statement: Statement, offset: number, size: number, are: Bytes["are"] = "decoded"): NewLine {
    return { text: layOut(statement, habitIn(this.survey.program)), bytes: { offset, size, are } };
  }
}

/** Tables are often printable too, but seldom mostly letters, digits and spaces of several kinds. */
function isWordy(bytes: Uint8Array): boolean {
  const text = Buffer.from(bytes).toString("latin1");
  return new Set(text).size > 2 && 4 * text.replace(/[^\w .,\n]/g, "").length >= 3 * text.length;
}
