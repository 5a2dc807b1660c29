import type { Hunk } from "../../source/hunk.ts";
import { type FilePair, type FileRows, pairFiles } from "../../textdiff/file-pairing.ts";
import { ChangeIndex, forEachPassage, type Passage } from "../../textdiff/line-pairing.ts";
import { areStrangers } from "../../textdiff/strangers.ts";
import type { Pair } from "../analysis.ts";
import { Compiled, type CompiledPlaces } from "../compiled.ts";
import { type Drift, type FileNoise, linesIn, type Noise, type NoiseKind } from "../noise.ts";
import { type FileText, type FileTexts, readAlike, textsOf } from "./file-text.ts";
import { kindOfNotes, kindOfStatements } from "./kinds.ts";
import { isResizedFill, notesMustDiffer, quoteMovedAddress } from "./necessity.ts";
import { differencesInNotes, withOwnLabels } from "./notes.ts";

interface Setting extends Pair {
  readonly changes: ChangeIndex;
  readonly compiled: CompiledPlaces;
}

export function findNoise(pair: Pair, compiled: CompiledPlaces): Noise {
  const { other, lead, comparison } = pair;
  const setting = {
    other,
    lead,
    comparison,
    changes: new ChangeIndex(comparison.changes),
    compiled,
  };
  return pairFiles(other.program, lead.program).map((files): FileNoise => {
    const { old, new: next } = files;
    if (!old || !next) return noiseOfLoneFile(setting, files);
    const isEqual = old.file.text === next.file.text;
    return isEqual || areStrangers(comparison, old, next)
      ? { old, new: next, drifts: [], mustDiffer: !isEqual, lineEndLines: 0 }
      : new FileComparer(setting, old, next).run();
  });
}

/** A file that one version has is noise as a whole, unless all its bytes are new. */
function noiseOfLoneFile({ other, lead, changes, compiled }: Setting, files: FilePair): FileNoise {
  const [{ program }, side] = files.old ? ([other, "old"] as const) : ([lead, "new"] as const);
  const { offset, size } = program.lines;
  const emitting = [...(files[side]?.rows ?? [])].filter((row) => size[row] > 0);
  const holdsForAll = (holds: (row: number) => boolean): boolean =>
    emitting.length > 0 && emitting.every(holds);
  const isNew = holdsForAll((row) => changes.overlaps(side, offset[row], offset[row] + size[row]));
  const necessary = holdsForAll((row) => compiled.atRow(program, row) === Compiled.InSome);
  const drift: Drift = {
    oldStart: 0,
    oldEnd: files.old?.rows.length ?? 0,
    newStart: 0,
    newEnd: files.new?.rows.length ?? 0,
    passage: "astray",
    kind: "framing",
    necessary,
  };
  return {
    ...files,
    drifts: isNew ? [] : [drift],
    mustDiffer: isNew || necessary,
    lineEndLines: 0,
  };
}

/** Goes through two paired files, passage by passage. */
class FileComparer {
  private readonly texts: FileTexts;
  private readonly drifts: Drift[] = [];
  private mustDiffer = false;
  /** Notes that differ wait for the passage after them, which may take their labels. */
  private notes: Passage | undefined;

  constructor(
    private readonly setting: Setting,
    private readonly oldFile: FileRows,
    private readonly newFile: FileRows,
  ) {
    this.texts = textsOf(setting.other, setting.lead, oldFile, newFile);
  }

  run(): FileNoise {
    const { oldFile, newFile, drifts } = this;
    const { comparison, changes } = this.setting;
    forEachPassage(comparison, changes, oldFile, newFile, (passage) => this.take(passage));
    if (this.notes) this.addNotes(this.notes);
    const lines = oldFile.rows.length + newFile.rows.length;
    const endsDiffer =
      oldFile.file.lineEnd !== newFile.file.lineEnd &&
      oldFile.rows.length > 1 &&
      newFile.rows.length > 1;
    const lineEndLines = endsDiffer
      ? drifts.reduce((rest, each) => rest - linesIn(each), lines)
      : 0;
    return { old: oldFile, new: newFile, drifts, mustDiffer: this.mustDiffer, lineEndLines };
  }

  private take(passage: Passage): void {
    const { texts, notes } = this;
    const isEqual = readAlike(texts, passage);
    if (notes) {
      if (passage.kind === "same" && !isEqual) passage = withOwnLabels(texts, notes, passage);
      this.addNotes({ ...notes, oldEnd: passage.oldStart, newEnd: passage.newStart });
      this.notes = undefined;
    }
    if (passage.kind === "changed") this.mustDiffer = true;
    else if (isEqual) return;
    else if (passage.kind === "notes") this.notes = passage;
    else if (isResizedFill(texts, passage)) this.mustDiffer = true;
    else {
      const { addresses } = this.setting.comparison.old;
      const kind = kindOfStatements(texts, passage);
      const quotes =
        kind === "comment" &&
        quoteMovedAddress(texts, addresses, passage.oldStart, passage.newStart);
      this.add(passage, passage.kind, kind, quotes);
    }
  }

  private addNotes(notes: Hunk): void {
    const { addresses } = this.setting.comparison.old;
    for (const hunk of differencesInNotes(this.texts, notes)) {
      const kind = kindOfNotes(this.texts, hunk);
      this.add(hunk, "notes", kind, notesMustDiffer(this.texts, addresses, hunk, kind));
    }
  }

  private add(hunk: Hunk, passage: Passage["kind"], kind: NoiseKind, isInevitable: boolean): void {
    const { oldStart, oldEnd, newStart, newEnd } = hunk;
    const necessary =
      isInevitable ||
      this.isConverted(this.texts.old, oldStart, oldEnd) ||
      this.isConverted(this.texts.next, newStart, newEnd);
    this.drifts.push({ oldStart, oldEnd, newStart, newEnd, passage, kind, necessary });
    this.mustDiffer ||= necessary;
  }

  private isConverted({ view, rows }: FileText, start: number, end: number): boolean {
    for (let at = start; at < end; at++)
      if (this.setting.compiled.atRow(view.program, rows[at]) === Compiled.InSome) return true;
    return false;
  }
}
