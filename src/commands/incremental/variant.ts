import { toolchainOf } from "../../dialect/registry.ts";
import type { RuleFinding } from "../../engine/findings.ts";
import { type Habit, styleOf } from "../../engine/habit.ts";
import { STRUCTURAL } from "../../engine/naming/quality.ts";
import type { CriterionId } from "../../engine/rule.ts";
import type { RuleOutput } from "../../engine/run-rules.ts";
import { cached } from "../../source/collections.ts";
import { SourceFile } from "../../source/source-file.ts";
import type { Job } from "../job.ts";
import {
  type FileEdit,
  keepsCode,
  type Language,
  movedLine,
  readEdit,
  reworded,
} from "./file-edit.ts";
import { checkFiles, habitsWith } from "./file-rules.ts";
import { placesFound } from "./finding-table.ts";
import { LineMark } from "./line-marks.ts";
import type { Memo } from "./memo.ts";
import { areNamesFree, type NameChanges, nameChangesIn } from "./names.ts";
import { meansTheSame } from "./rewording.ts";
import { isFileRule } from "./rule-reach.ts";
import { isMirrored } from "./twin-files.ts";

/** Past these, the whole job is about as quick. */
const MOST_FILES = 128;
const MOST_LINES = 2000;

/**
 * The trees of a memo, after edits that are shown to be harmless without a build:
 *
 * - Each tree builds to the same image, with the same statements and fields.
 * - Twins were edited alike and where they agree, so they differ where they did.
 * - The code stays on each line that has a finding, other than of a rule that can run on one file.
 */
export class Variant {
  private readonly decoded = new Map<string, SourceFile>();
  private learnt: Habit[] | undefined;

  private constructor(
    private readonly memo: Memo,
    private readonly job: Job,
    readonly edits: ReadonlyMap<string, FileEdit>,
    readonly names: NameChanges,
  ) {}

  /** `contents` has the files that differ from the memo. Undefined wherever there is a doubt. */
  static of(memo: Memo, job: Job, contents: ReadonlyMap<string, Uint8Array>): Variant | undefined {
    const { syntax, dialect } = toolchainOf(job.named[0]);
    if (!dialect.locality || contents.size > MOST_FILES) return undefined;
    const language = { syntax, locality: dialect.locality };
    const edits = new Map<string, FileEdit>();
    for (const [path, content] of contents) {
      const known = memo.files.get(path);
      if (!known?.marks) return undefined;
      const [before, after] = [known.content, content].map((each) => SourceFile.decode(path, each));
      const edit = readEdit(before, after, language);
      if (!edit) return undefined;
      edits.set(path, edit);
    }
    const names = nameChangesIn([...edits.values()]);
    const variant = names && new Variant(memo, job, edits, names);
    return variant?.isHarmless(language) ? variant : undefined;
  }

  /** A label bears on what is inferred around it, and so on the findings of other lines. */
  get addsOrRemovesLabels(): boolean {
    return this.names.added.length + this.names.removed.length > 0;
  }

  /** Whether each edited file has the text of each of its twins. */
  get editsOnlyIdenticalTwins(): boolean {
    return this.memo.twins.every(
      (twins) =>
        twins.areIdentical || ![twins.old, twins.new].some((path) => path && this.edits.has(path)),
    );
  }

  /** One of the memo's files, as it is in this variant. */
  file(path: string): SourceFile {
    const edited = this.edits.get(path)?.after;
    if (edited) return edited;
    const { content = new Uint8Array() } = this.memo.files.get(path) ?? {};
    return cached(this.decoded, path, () => SourceFile.decode(path, content));
  }

  /** What the rules that can run on one file find in these, as they are in this variant. */
  checkFiles(files: readonly SourceFile[]): RuleOutput {
    return checkFiles(files, this.habits, this.memo, this.job);
  }

  /**
   * Where the findings are those of the memo, on the lines that `movedLine` gives: how many more
   * things each criterion counts. Otherwise undefined.
   */
  growthWithSameFindings(): Map<CriterionId, number> | undefined {
    if (this.edits.size === 0) return new Map();
    if (this.addsOrRemovesLabels || this.regraded.length > 0) return undefined;
    const styles = this.memo.trees.map(({ style }) => style);
    if (JSON.stringify(this.habits.map(styleOf)) !== JSON.stringify(styles)) return undefined;

    const edits = [...this.edits.values()];
    // A comment that silenced a finding on a reworded line may be left without a use.
    if (edits.some((edit) => edit.before.text.includes("diffmin") && reworded(edit).length > 0))
      return undefined;
    const before = this.checkFiles(edits.map((edit) => edit.before));
    const after = this.checkFiles(edits.map((edit) => edit.after));
    const areSame =
      before.findings.length === after.findings.length &&
      before.findings.every((finding, id) => this.hasMoved(finding, after.findings[id]));
    const growth = new Map<CriterionId, number>();
    for (const [id, { total, bad }] of after.tallies) {
      const earlier = before.tallies.get(id);
      if (earlier?.bad !== bad) return undefined;
      growth.set(id, total - earlier.total);
    }
    return areSame ? growth : undefined;
  }

  /** Whether the second finding is the first, on the line where that has gone. */
  private hasMoved(first: RuleFinding, second: RuleFinding): boolean {
    const [was, is] = [first, second].map(({ problem: { file, at } }) => file.locate(at));
    const edit = this.edits.get(was.file);
    return (
      edit !== undefined &&
      first.rule === second.rule &&
      was.file === is.file &&
      was.column === is.column &&
      keepsCode(edit, was.line - 1) &&
      movedLine(edit, was.line - 1) === is.line - 1
    );
  }

  private get habits(): Habit[] {
    const files = [...this.edits.values()].map(({ after }) => after);
    return (this.learnt ??= habitsWith(files, this.memo, this.job));
  }

  /** The renamed labels that had a made-up name and have a chosen one, or the other way round. */
  private get regraded(): string[] {
    return [...this.names.renames]
      .filter(([name, next]) => STRUCTURAL.test(name) !== STRUCTURAL.test(next))
      .map(([name]) => name);
  }

  private marksOf(path: string): Uint8Array {
    return this.memo.files.get(path)?.marks ?? new Uint8Array();
  }

  private isHarmless(language: Language): boolean {
    const { memo, edits, names } = this;
    return (
      memo.twins.every((twins) => isMirrored(twins, edits)) &&
      this.sparesFindings() &&
      this.keepsPrecedence() &&
      (!this.addsOrRemovesLabels || this.areLabelsInert(language)) &&
      areNamesFree(names, edits, memo, language.syntax) &&
      this.keepsMeaning(language)
    );
  }

  private sparesFindings(): boolean {
    const { memo, edits } = this;
    const places = placesFound(
      memo.findings,
      ({ rule, path }) => edits.has(path) && !isFileRule(rule),
    );
    return places.every(([path, at]) => {
      const edit = edits.get(path);
      if (!edit) return true;
      const index = edit.before.lineAt(at) - 1;
      // A finding about a whole file stays on its first line, whatever that holds.
      return keepsCode(edit, index) && (index > 0 || movedLine(edit, 0) === 0);
    });
  }

  /**
   * Whether a name is made up decides which of two labels at one place gives way, and the share of
   * such names decides whether a tree is a raw listing.
   */
  private keepsPrecedence(): boolean {
    const { memo, edits, regraded, names } = this;
    const count = regraded.length + names.added.length + names.removed.length;
    if (count === 0) return true;
    const areInStep = [...edits].every(([path, { kept }]) =>
      kept.every(
        ([{ labels, index }]) =>
          !labels.some((name) => regraded.includes(name)) ||
          this.marksOf(path)[index] & LineMark.InStep,
      ),
    );
    return areInStep && memo.trees.every(({ slack }) => count <= slack);
  }

  private areLabelsInert({ locality }: Language): boolean {
    const { memo, edits } = this;
    if (!locality.labelsAreInert || memo.trees.some(({ usesDump }) => usesDump)) return false;
    const isDefinedOnce = memo.trees.every(({ files }) => {
      const names = files.flatMap(
        ({ path }) => edits.get(path)?.labels.map(({ name }) => name) ?? [],
      );
      return new Set(names).size === names.length;
    });
    // A plain line lies in no macro and opens none, so a label beside it is defined just there.
    const wanted = LineMark.Assembled | LineMark.InStep;
    const isPlain = (marks: number): boolean => (marks & LineMark.Plain) !== 0;
    const standsWell = [...edits].every(([path, { labels }]) =>
      labels.every(({ hunk: { oldStart, oldEnd } }) => {
        const marks = this.marksOf(path);
        const around = marks.subarray(Math.max(0, oldStart - 1), oldEnd + 1);
        return (
          oldEnd < marks.length &&
          around.every((each) => (each & wanted) === wanted) &&
          around.some(isPlain) &&
          marks.subarray(oldStart, oldEnd).every(isPlain)
        );
      }),
    );
    return isDefinedOnce && standsWell && this.editsOnlyIdenticalTwins;
  }

  private keepsMeaning({ syntax }: Language): boolean {
    const { memo, job, edits, names } = this;
    const specs = [...job.named, ...job.siblings];
    const joinsNames = memo.boundNames.some((pattern) => pattern.includes(".*"));
    let count = 0;
    for (const [path, edit] of edits) {
      const lines = reworded(edit);
      if ((count += lines.length) > MOST_LINES) return false;
      if (lines.length === 0) continue;
      const readers = memo.trees.filter(({ files }) => files.some((file) => file.path === path));
      const assemblers = readers.map((tree) => {
        const { cpu, syntax: dialect, era } = specs[memo.trees.indexOf(tree)];
        return { cpu, syntax: dialect, era, release: tree.release };
      });
      const macros = new Set(readers.flatMap((tree) => [...tree.macros]));
      const wording = { syntax, assemblers, macros, renames: names.renames, joinsNames };
      const marks = this.marksOf(path);
      if (!lines.every(([a, b]) => meansTheSame(a, b, marks[a.index], wording))) return false;
    }
    return true;
  }
}
