import { toolchainOf } from "../../dialect/registry.ts";
import type { Syntax } from "../../model/syntax.ts";
import type { LintReport } from "../../report/model.ts";
import { type Diagnostic, unlessRefused } from "../../source/diagnostic.ts";
import type { SourceFile } from "../../source/source-file.ts";
import type { Recollection } from "../incremental/memo.ts";
import { Variant } from "../incremental/variant.ts";
import type { Job } from "../job.ts";
import type { StagedCommit } from "./commit.ts";
import type { Standing } from "./inherited.ts";

/** What the hook keeps of a whole run in which every image was right. */
export interface Outcome {
  /** Without findings. */
  readonly report: LintReport;
  readonly warnings: readonly Diagnostic[];
  /** A `Standing` as JSON, since few runs need it. */
  readonly standing: string;
}

/** Once the commits since a memo have edited more files, a whole run makes a new one. */
const MOST_FILES_BEHIND = 32;

/** The commit and its parent as variants of one memo, as far as they are. */
export class Shortcut {
  private readonly parent: Variant | undefined;

  constructor(
    private readonly recalled: Recollection<Outcome>,
    private readonly commit: StagedCommit,
    private readonly job: Job,
  ) {
    const contents = unlessRefused(() => this.parentContents());
    this.parent =
      contents && contents.size <= MOST_FILES_BEHIND
        ? Variant.of(recalled.memo, job, contents)
        : undefined;
  }

  /** The memo's outcome, if the whole job is sure to find nothing that the commit adds. */
  cleanOutcome(): Outcome | undefined {
    const { recalled, commit, job, parent } = this;
    const { memo, changed } = recalled;
    const staged = parent && Variant.of(memo, job, changed);
    if (!staged) return undefined;

    const { syntax } = toolchainOf(job.named[0]);
    const edited = [...commit.changed].filter((path) => memo.files.has(path));
    const files = edited.map((path) => staged.file(path));
    const touched = files.flatMap((file) =>
      [...commit.touchedLines(file.path)].map((line) => file.line(line)),
    );
    if (touched.some((line) => line.includes("diffmin"))) return undefined;
    // Only a statement can have a finding that its twin does not bring about.
    const touchesStatement = touched.some((line) => syntax.splitLine(line).word);
    if (staged.addsOrRemovesLabels || parent.addsOrRemovesLabels) {
      const mayDrift = !staged.editsOnlyIdenticalTwins || !parent.editsOnlyIdenticalTwins;
      if (touchesStatement || mayDrift) return undefined;
    }
    if (!touchesStatement || files.every((file) => hasCodeOf(file, parent.file(file.path), syntax)))
      return memo.result;
    const isSuspect = staged
      .checkFiles(files)
      .findings.some(({ problem: { file, at } }) => commit.touches(file.path, file.lineAt(at)));
    return isSuspect ? undefined : memo.result;
  }

  /** That of the commit's parent, if it is the memo's. */
  parentStanding(): Standing | undefined {
    if (!this.parent?.growthWithSameFindings()) return undefined;
    return JSON.parse(this.recalled.memo.result.standing) as Standing;
  }

  /** The parent's files that differ from the memo. */
  private parentContents(): Map<string, Uint8Array> | undefined {
    const { memo, changed } = this.recalled;
    const read = new Set(memo.observations.map(([, path]) => path));
    const earlier = this.commit.contentsBefore((path) => read.has(path));
    if (!earlier) return undefined;
    const differs = ([path, content]: [string, Uint8Array]): boolean => {
      const known = memo.files.get(path);
      return !known || Buffer.compare(known.content, content) !== 0;
    };
    return new Map([...new Map([...changed, ...earlier])].filter(differs));
  }
}

/** Whether two files have the same code on each line. */
function hasCodeOf(file: SourceFile, other: SourceFile, syntax: Syntax): boolean {
  const [lines, others] = [file, other].map(({ text }) => text.split("\n"));
  const codeOf = (line: string): string =>
    line.slice(0, syntax.splitLine(line).comment?.start).trimEnd();
  return (
    lines.length === others.length &&
    lines.every((line, at) => line === others[at] || codeOf(line) === codeOf(others[at]))
  );
}
