import type { Comparison } from "../compare/compare.ts";
import type { Hunk } from "../source/hunk.ts";
import {
  pairFiles,
  withoutVersion,
  type FilePair,
  type FileRows,
} from "../textdiff/file-pairing.ts";
import { diffLines } from "../textdiff/line-diff.ts";
import { ChangeIndex, forEachPassage, type Passage } from "../textdiff/line-pairing.ts";
import { areStrangers } from "../textdiff/strangers.ts";
import { fieldsIn, lineText } from "../model/lookup.ts";
import { Form, Kind, NONE, SymbolKind } from "../model/program.ts";
import { DistinctLines } from "../source/distinct-lines.ts";
import { canonicalText } from "../textdiff/canonical-text.ts";
import { Compiled, type CompiledPlaces } from "./compiled.ts";
import { differInMovedAddresses, withoutAddresses } from "./quoted-addresses.ts";
import type { View } from "./view.ts";

export type NoiseKind =
  "address" | "framing" | "name" | "spelling" | "comment" | "equate" | "other";

/** Lines of two paired files that differ although their bytes, if they have any, agree. */
export interface Drift extends Hunk {
  readonly kind: NoiseKind;
  readonly passage: Passage["kind"];
  /**
   * It has to differ: the equate of a moved variable, a mention of the version or of a moved address,
   * or a part that only one of the two compiles from C.
   */
  readonly necessary: boolean;
}

export interface FileNoise extends FilePair {
  readonly drifts: readonly Drift[];
  /** Whether it holds a real change, padding of another size, or a necessary difference. */
  readonly mustDiffer: boolean;
  /** The further lines that differ because one file has CRLF and the other LF. */
  readonly lineEndLines: number;
}

export type Noise = readonly FileNoise[];

export function linesIn({ oldStart, oldEnd, newStart, newEnd }: Hunk): number {
  return oldEnd - oldStart + newEnd - newStart;
}

export function findNoise(
  old: View,
  next: View,
  comparison: Comparison,
  compiled: CompiledPlaces,
): Noise {
  const changes = new ChangeIndex(comparison.changes);
  return pairFiles(old.program, next.program).map((pair) => {
    if (pair.old && pair.new) {
      return areStrangers(comparison, pair.old, pair.new)
        ? { ...pair, drifts: [], mustDiffer: true, lineEndLines: 0 }
        : new FileComparer(old, next, pair.old, pair.new, comparison, compiled).run(changes);
    }
    const [view, side, { rows }] = pair.old
      ? ([old, "old", pair.old] as const)
      : ([next, "new", pair.new ?? { rows: [] }] as const);
    const { offset, size } = view.program.lines;
    const holdsChange = (row: number): boolean =>
      size[row] > 0 && changes.overlaps(side, offset[row], offset[row] + size[row]);
    const emitting = rows.filter((row) => size[row] > 0);
    const isNew = emitting.length > 0 && emitting.every(holdsChange);
    const isConverted =
      emitting.length > 0 &&
      emitting.every((row) => compiled.atRow(view.program, row) === Compiled.InSome);
    const ends = { oldEnd: pair.old?.rows.length ?? 0, newEnd: pair.new?.rows.length ?? 0 };
    const drift = {
      kind: "framing",
      passage: "astray",
      necessary: isConverted,
      oldStart: 0,
      newStart: 0,
      ...ends,
    } as const;
    return {
      ...pair,
      drifts: isNew ? [] : [drift],
      mustDiffer: isNew || isConverted,
      lineEndLines: 0,
    };
  });
}

/** Spares most lines the lexer. */
const MAY_HAVE_COMMENT = /[;/]|^\s*#|\s$/;

class FileComparer {
  private readonly drifts: Drift[] = [];
  private mustDiffer = false;
  private readonly oldIds: Int32Array;
  private readonly newIds: Int32Array;

  constructor(
    private readonly old: View,
    private readonly next: View,
    private readonly oldFile: FileRows,
    private readonly newFile: FileRows,
    private readonly comparison: Comparison,
    private readonly compiled: CompiledPlaces,
  ) {
    const distinct = DistinctLines.shared;
    this.oldIds = distinct.idsOf(oldFile.file);
    this.newIds = distinct.idsOf(newFile.file);
  }

  run(changes: ChangeIndex): FileNoise {
    const { oldFile, newFile, comparison } = this;
    // Notes wait for the lines after them, since a label may stand alone in one file and share a line in the other.
    let notes: Passage | undefined;
    if (oldFile.file.text !== newFile.file.text) {
      forEachPassage(comparison, changes, oldFile, newFile, (passage) => {
        const isEqual = this.isEqual(passage);
        if (notes && passage.kind === "same" && !isEqual)
          [notes, passage] = this.joinLabels(notes, passage);
        if (notes) this.compareNotes(notes);
        notes = undefined;
        if (passage.kind === "changed") this.mustDiffer = true;
        else if (isEqual) return;
        else if (passage.kind === "notes") notes = passage;
        else if (this.isResizedFill(passage)) this.mustDiffer = true;
        else {
          const kind = this.classifyBytes(passage);
          this.add(
            passage,
            passage.kind,
            kind,
            kind === "comment" && this.quotesMoved(passage.oldStart, passage.newStart),
          );
        }
      });
    }
    if (notes) this.compareNotes(notes);
    const { drifts, mustDiffer } = this;
    const endsDiffer =
      oldFile.file.lineEnd !== newFile.file.lineEnd &&
      oldFile.rows.length > 1 &&
      newFile.rows.length > 1;
    const lineEndLines = endsDiffer
      ? drifts.reduce(
          (rest, drift) => rest - linesIn(drift),
          oldFile.rows.length + newFile.rows.length,
        )
      : 0;
    return { old: oldFile, new: newFile, drifts, mustDiffer, lineEndLines };
  }

  private add(
    { oldStart, oldEnd, newStart, newEnd }: Hunk,
    passage: Passage["kind"],
    kind: NoiseKind,
    isInevitable: boolean,
  ): void {
    const necessary =
      isInevitable ||
      this.isConverted(this.old, this.oldFile, oldStart, oldEnd) ||
      this.isConverted(this.next, this.newFile, newStart, newEnd);
    this.drifts.push({ oldStart, oldEnd, newStart, newEnd, passage, kind, necessary });
    this.mustDiffer ||= necessary;
  }

  private isConverted({ program }: View, { rows }: FileRows, start: number, end: number): boolean {
    for (let at = start; at < end; at++)
      if (this.compiled.atRow(program, rows[at]) === Compiled.InSome) return true;
    return false;
  }

  /** Whether two lines have the same code, and comments that each quote their own version's address. */
  private quotesMoved(oldIndex: number, newIndex: number): boolean {
    const [oldText, newText] = [this.oldText(oldIndex), this.newText(newIndex)];
    return (
      beforeComment(this.old, oldText) === beforeComment(this.next, newText) &&
      differInMovedAddresses(
        withoutVersion(oldText, this.old.name),
        withoutVersion(newText, this.next.name),
        this.comparison.old.addresses,
      )
    );
  }

  private oldText(index: number): string {
    return lineText(this.old.program, this.oldFile.rows[index]);
  }

  private newText(index: number): string {
    return lineText(this.next.program, this.newFile.rows[index]);
  }

  private haveOneText(oldIndex: number, newIndex: number): boolean {
    const oldNumber = this.old.program.lines.number[this.oldFile.rows[oldIndex]];
    const newNumber = this.next.program.lines.number[this.newFile.rows[newIndex]];
    return this.oldIds[oldNumber - 1] === this.newIds[newNumber - 1];
  }

  private isEqual({ oldStart, oldEnd, newStart, newEnd }: Hunk): boolean {
    if (oldEnd - oldStart !== newEnd - newStart) return false;
    for (let at = 0; at < oldEnd - oldStart; at++) {
      if (!this.haveOneText(oldStart + at, newStart + at)) return false;
    }
    return true;
  }

  private joinLabels(notes: Passage, body: Passage): [notes: Passage, body: Passage] {
    const labelsIn = (text: string): number =>
      /^\s*[^\s;]+:|^\w/.test(text) ? this.next.syntax.splitLine(text).labels.length : 0;
    if (labelsIn(this.oldText(body.oldStart)) === labelsIn(this.newText(body.newStart)))
      return [notes, body];
    const isLabelLine = (view: View, { rows }: FileRows, index: number): boolean =>
      view.program.lines.kind[rows[index]] === Kind.Empty &&
      labelsIn(lineText(view.program, rows[index])) > 0;
    let { oldStart, newStart } = body;
    while (oldStart > notes.oldStart && isLabelLine(this.old, this.oldFile, oldStart - 1))
      oldStart--;
    while (newStart > notes.newStart && isLabelLine(this.next, this.newFile, newStart - 1))
      newStart--;
    return [
      { ...notes, oldEnd: oldStart, newEnd: newStart },
      { ...body, oldStart, newStart },
    ];
  }

  private isResizedFill({ oldEnd, newEnd, oldStart, newStart }: Passage): boolean {
    if (oldEnd === oldStart || newEnd === newStart) return false;
    const a = this.old.program.lines;
    const b = this.next.program.lines;
    const oldRow = this.oldFile.rows[oldEnd - 1];
    const newRow = this.newFile.rows[newEnd - 1];
    if (a.kind[oldRow] !== Kind.Fill && b.kind[newRow] !== Kind.Fill) return false;
    const oldSize = a.offset[oldRow] + a.size[oldRow] - a.offset[this.oldFile.rows[oldStart]];
    return oldSize !== b.offset[newRow] + b.size[newRow] - b.offset[this.newFile.rows[newStart]];
  }

  private classifyBytes(passage: Passage): NoiseKind {
    const { old, next } = this;
    const oldRow = this.oldFile.rows[passage.oldEnd - 1];
    const newRow = this.newFile.rows[passage.newEnd - 1];
    const a = old.program.lines;
    const b = next.program.lines;
    if (
      passage.kind === "astray" ||
      a.kind[oldRow] !== b.kind[newRow] ||
      a.size[oldRow] !== b.size[newRow]
    )
      return "framing";
    if (linesIn(passage) > 2)
      return a.offset[this.oldFile.rows[passage.oldStart]] === a.offset[oldRow]
        ? "name"
        : "framing";

    const shift = b.offset[newRow] - a.offset[oldRow];
    let named = false;
    let hasNumber = false;
    const fields = fieldsIn(old.program, a.offset[oldRow], a.offset[oldRow] + a.size[oldRow]);
    for (const field of fields) {
      const twin = next.framing.fieldAt(old.framing.fields.offset[field] + shift);
      if (twin === NONE) return "framing";
      if (old.framing.formOf(field) !== next.framing.formOf(twin)) return "address";
      named ||= old.framing.nameIn(field) !== next.framing.nameIn(twin);
      hasNumber ||= old.program.fields.form[field] === Form.Number;
    }
    if (named) return "name";
    if (
      (hasNumber || fields.length === 0) &&
      !this.bytesEqual(a.offset[oldRow], b.offset[newRow], a.size[oldRow])
    )
      return "address";
    const oldText = this.oldText(passage.oldStart);
    const newText = this.newText(passage.newStart);
    const hasComment = MAY_HAVE_COMMENT.test(oldText) || MAY_HAVE_COMMENT.test(newText);
    if (hasComment && beforeComment(old, oldText) === beforeComment(next, newText))
      return "comment";
    return /^\S+:/.exec(oldText)?.[0] === /^\S+:/.exec(newText)?.[0] ? "spelling" : "name";
  }

  private bytesEqual(oldOffset: number, newOffset: number, size: number): boolean {
    const a = this.old.program.image;
    const b = this.next.program.image;
    for (let at = 0; at < size; at++) if (a[oldOffset + at] !== b[newOffset + at]) return false;
    return true;
  }

  /** Pairs lines that mean the same, so that each kind of difference is a drift of its own. */
  private compareNotes(notes: Hunk): void {
    let { oldStart, oldEnd, newStart, newEnd } = notes;
    while (oldStart < oldEnd && newStart < newEnd && this.haveOneText(oldEnd - 1, newEnd - 1)) {
      oldEnd--;
      newEnd--;
    }
    while (oldStart < oldEnd && newStart < newEnd && this.haveOneText(oldStart, newStart)) {
      oldStart++;
      newStart++;
    }
    const rest = { oldStart, oldEnd, newStart, newEnd };
    if (oldStart === oldEnd || newStart === newEnd) return this.addNotes(rest);
    const onlyLabels = (view: View, { rows }: FileRows, start: number, end: number): boolean =>
      rows.slice(start, end).every((row) => /^\S+:$/.test(lineText(view.program, row)));
    // Labels in another order are one difference.
    const isWhole =
      onlyLabels(this.old, this.oldFile, oldStart, oldEnd) &&
      onlyLabels(this.next, this.newFile, newStart, newEnd);
    if (isWhole) return this.addNotes(rest);

    const keys = (view: View, { rows }: FileRows, start: number, end: number): string[] =>
      rows.slice(start, end).map((row) => equateName(view, row) ?? withoutVersionIfPath(view, row));
    const hunks = diffLines(
      keys(this.old, this.oldFile, oldStart, oldEnd),
      keys(this.next, this.newFile, newStart, newEnd),
    );
    let [i, j] = [oldStart, newStart];
    for (const hunk of [...hunks, undefined]) {
      for (const end = hunk ? oldStart + hunk.oldStart : oldEnd; i < end; i++, j++) {
        if (!this.haveOneText(i, j))
          this.addNotes({ oldStart: i, oldEnd: i + 1, newStart: j, newEnd: j + 1 });
      }
      if (hunk)
        this.addNotes({
          oldStart: i,
          newStart: j,
          oldEnd: (i = oldStart + hunk.oldEnd),
          newEnd: (j = newStart + hunk.newEnd),
        });
    }
  }

  private addNotes(hunk: Hunk): void {
    if (linesIn(hunk) === 0) return;
    const { old, next } = this;
    let [hasEquate, areRemarks, areEmpty] = [false, true, true];
    const look = (view: View, { rows }: FileRows, start: number, end: number): void => {
      const { program } = view;
      for (let at = start; at < end; at++) {
        hasEquate ||= program.lines.kind[rows[at]] === Kind.Equate;
        areEmpty &&= program.lines.kind[rows[at]] === Kind.Empty;
        areRemarks &&= beforeComment(view, lineText(program, rows[at])) === "";
      }
    };
    look(old, this.oldFile, hunk.oldStart, hunk.oldEnd);
    look(next, this.newFile, hunk.newStart, hunk.newEnd);
    const kind = hasEquate ? "equate" : areRemarks ? "comment" : areEmpty ? "name" : "other";
    const isPair = hunk.oldEnd - hunk.oldStart === hunk.newEnd - hunk.newStart;
    this.add(hunk, "notes", kind, isPair && this.isNecessary(hunk, kind));
  }

  private isNecessary({ oldStart, oldEnd, newStart }: Hunk, kind: NoiseKind): boolean {
    const { old, next } = this;
    return this.oldFile.rows.slice(oldStart, oldEnd).every((row, at) => {
      if (this.quotesMoved(oldStart + at, newStart + at)) return true;
      if (kind === "name") return false;
      const newRow = this.newFile.rows[newStart + at];
      const [oldText, newText] = [this.oldText(oldStart + at), this.newText(newStart + at)];
      if (withoutVersion(oldText, old.name) === withoutVersion(newText, next.name)) return true;
      const name = equateName(old, row);
      if (name === undefined || name !== equateName(next, newRow)) return false;
      const [a, b] = [old, next].map(
        ({ program, framing }) =>
          program.symbols[framing.labels.named(name)] as
            (typeof program.symbols)[number] | undefined,
      );
      if (
        !a ||
        !b ||
        a.value === b.value ||
        canonicalText(oldText, old.syntax) === canonicalText(newText, next.syntax)
      )
        return false;
      return (
        a.kind !== SymbolKind.Constant ||
        old.framing.offsetOf(a.value, NONE) === NONE ||
        a.value < 0x100
      );
    });
  }
}

function beforeComment({ syntax }: View, text: string): string {
  return text.slice(0, syntax.splitLine(text).comment?.start).trimEnd();
}

export function equateName({ program, syntax }: View, row: number): string | undefined {
  if (program.lines.kind[row] !== Kind.Equate) return undefined;
  const text = lineText(program, row);
  const name = syntax.splitLine(text).operands.at(0);
  return name && text.slice(name.start, name.end);
}

function withoutVersionIfPath({ program, syntax, name }: View, row: number): string {
  const text = lineText(program, row);
  const canonical =
    canonicalText(text, syntax) || withoutAddresses(text.trim().replace(/\s+/g, " "));
  return program.lines.kind[row] === Kind.Include ? withoutVersion(canonical, name) : canonical;
}
