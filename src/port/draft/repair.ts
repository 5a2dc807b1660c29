import { fieldsIn, lineAt } from "../../model/lookup.ts";
import { Form, Kind, NONE, type Program } from "../../model/program.ts";
import type { Diagnostic } from "../../source/diagnostic.ts";
import { labelsOn } from "../lines.ts";
import { Stretch, stretchOf } from "../plan/elastic.ts";
import type { Survey } from "../survey/survey.ts";
import { operandOf } from "../wording/operands.ts";
import { type Concessions, Plainness, Yield } from "./concessions.ts";
import type { DraftLine } from "./draft-line.ts";
import type { Draft } from "./draft.ts";

type Lines = readonly (DraftLine | undefined)[];

/** Learns from a draft that does not give the dump. Each method says whether it found something to give up. */
export class Repair {
  constructor(
    private readonly survey: Survey,
    private readonly concessions: Concessions,
  ) {}

  afterErrors(draft: Draft, diagnostics: readonly Diagnostic[]): boolean {
    const blamed = new Set<DraftLine | number>();
    for (const { location, chain = [] } of diagnostics) {
      // An error in a macro's body is its caller's.
      const suspects = [location, ...chain.map((link) => link.location)].map((place) =>
        (place ? (draft.readings.get(place.file) ?? []) : []).flatMap(
          (reading) => reading.at((place?.line ?? 0) - 1) ?? [],
        ),
      );
      const isActive = (line: DraftLine | number): boolean => {
        const { from } = typeof line === "number" ? draft.lineOf(line) : line;
        return from?.survey.program.lines.kind[from.line] !== Kind.Inactive;
      };
      for (const line of suspects
        .map((lines) => lines.filter(isActive))
        .find((lines) => lines.length > 0) ?? [])
        blamed.add(line);
    }
    const lines = [...blamed].map((line) => (typeof line === "number" ? draft.lineOf(line) : line));
    return lines.filter((line) => this.giveUp(line)).length > 0;
  }

  /** Lines of a wrong size, and else the first bound that the linker does not keep. */
  afterLayout(built: Program, lines: Lines): boolean | undefined {
    const { offset, size, kind } = built.lines;
    const stray = new Set<DraftLine>();
    let first: { offset: number; line: DraftLine } | undefined;
    lines.forEach((line, row) => {
      const { bytes, from } = line ?? {};
      if (!line || (!bytes && size[row] === 0)) return;
      const isPlaced = offset[row] === bytes?.offset;
      const isElastic =
        from &&
        [Stretch.Fill, Stretch.Align, Stretch.Missing].includes(
          stretchOf(from.survey.program, from.line),
        );
      const isUnread =
        kind[row] === Kind.Opaque && from?.survey.program.lines.kind[from.line] !== Kind.Opaque;
      const isPadded =
        kind[row] === Kind.MacroCall &&
        from &&
        from.survey.statedSize(from.line) <= size[row] &&
        !isPlaced &&
        bytes &&
        Math.abs(size[row] - bytes.size) < 4;
      if (
        isUnread ||
        (size[row] !== bytes?.size && (isPlaced || !bytes || !(isElastic || isPadded)))
      )
        stray.add(line);
      else if (bytes && bytes.size > 0 && !isPlaced && bytes.offset < (first?.offset ?? Infinity))
        first = { offset: bytes.offset, line };
    });
    if (stray.size > 0)
      return [...stray].filter((line) => this.giveUp(line, !line.bytes)).length > 0;
    if (!first && built.image.length === this.survey.dump.image.length) return undefined;
    return this.writeFillBefore(first?.offset ?? Infinity);
  }

  /** For a draft that has the dump's layout. */
  afterValues(built: Program, lines: Lines): boolean {
    const { image } = this.survey.dump;
    let found = false;
    for (let offset = 0; offset < image.length; offset++) {
      if (built.image[offset] === image[offset]) continue;
      const row = lineAt(built, offset);
      const line = lines[row];
      if (row === NONE) {
        found = this.writeFillBefore(offset, true) || found;
        while (offset + 1 < image.length && lineAt(built, offset + 1) === NONE) offset++;
        continue;
      }
      const { bytes } = line ?? {};
      const isOwn = bytes && offset >= bytes.offset && offset < bytes.offset + bytes.size;
      if (line && isOwn && this.correctFields(built, line)) found = true;
      else if (line) found = this.giveUp(line, true) || found;
      if (isOwn) offset = bytes.offset + bytes.size - 1;
    }
    return found;
  }

  /** Notes the expressions that gave wrong values. False where that is not all that is wrong. */
  private correctFields(built: Program, { from, bytes }: DraftLine): boolean {
    if (!from || bytes?.are !== "carried") return false;
    const { program, parent, dump } = from.survey;
    const { fields } = this.concessions.of(from.survey);
    const start = program.lines.offset[from.line];
    const wrong = fieldsIn(program, start, start + program.lines.size[from.line]).flatMap(
      (field) => {
        const [bits, at] = [
          parent.bitsOf(field),
          bytes.offset + program.fields.offset[field] - start,
        ];
        const error = bits.read(dump.image, at) - bits.read(built.image, at);
        return error === 0 ? [] : { field, error };
      },
    );
    const canCorrect = ({ field }: { field: number }): boolean =>
      program.fields.form[field] !== Form.Number &&
      operandOf(program, field) !== undefined &&
      !(fields.has(field) && fields.get(field) === undefined);
    if (wrong.length === 0 || !wrong.every(canCorrect)) return false;
    for (const { field, error } of wrong) fields.set(field, fields.has(field) ? undefined : error);
    return true;
  }

  /** Has the source write the fill that the linker was to make, before the last bound up to `offset` or the first after it. */
  private writeFillBefore(offset: number, isAfter = false): boolean {
    const { bounds } = this.survey;
    const { unpadded } = this.concessions;
    const bound = isAfter
      ? bounds.find((each) => each.offset > offset)
      : bounds.findLast((each) => each.offset <= offset);
    return (
      bound !== undefined &&
      bound.from.padding !== NONE &&
      unpadded.size < unpadded.add(bound.from).size
    );
  }

  /** Takes one step down for a line. */
  private giveUp({ bytes, from, labels }: DraftLine, isWhole = false): boolean {
    const { concessions } = this;
    if (from && from.survey.program.lines.kind[from.line] !== Kind.Empty) {
      const { program } = from.survey;
      const yielded = concessions.of(from.survey);
      const makesBytes =
        bytes !== undefined || isWhole || stretchOf(program, from.line) !== Stretch.No;
      if (makesBytes) {
        const next =
          isWhole || !bytes || bytes.are === "revised" ? Yield.Line : yielded.of(from.line) + 1;
        return yielded.of(from.line) < Yield.Line && Boolean(yielded.lines.set(from.line, next));
      }
      const isBlock = labels !== undefined || labelsOn(program, from.line).length > 0;
      if (!isBlock)
        return (
          from.survey === this.survey &&
          program.lines.kind[from.line] !== Kind.Include &&
          concessions.disabled.size < concessions.disabled.add(from.line).size
        );
    }
    if (bytes && concessions.plainnessAt(bytes.offset) < Plainness.Bytes) {
      const next = concessions.plainnessAt(bytes.offset) + 1;
      for (let at = bytes.offset; at < bytes.offset + bytes.size; at++)
        concessions.plainness.set(at, Math.max(next, concessions.plainnessAt(at)));
      return true;
    }
    const stuck = labels && concessions.of(labels.survey).labels;
    return (
      stuck !== undefined &&
      labels?.symbols.filter((symbol) => stuck.size < stuck.add(symbol).size).length !== 0
    );
  }
}
