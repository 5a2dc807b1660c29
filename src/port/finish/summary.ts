import { addressOf, lineAt, lineLocation } from "../../model/lookup.ts";
import type { Program } from "../../model/program.ts";
import { pathInTree } from "../../textdiff/file-pairing.ts";
import type { DraftLine } from "../draft/draft-line.ts";
import type { Survey } from "../survey/survey.ts";
import type { Switch } from "../survey/switches.ts";

/** Some bytes of the new version, and the line at which they begin. */
export interface Stretch {
  readonly address: number;
  readonly size: number;
  readonly file: string;
  readonly line: number;
}

export interface PortSummary {
  /** Bytes made by lines of the parent or of a sibling, by new statements, and by rows of bytes. */
  readonly carriedBytes: number;
  readonly decodedBytes: number;
  readonly unclassifiedBytes: number;
  readonly decoded: readonly Stretch[];
  readonly unclassified: readonly Stretch[];
  /** The part of the carried bytes that another version than the parent gave. */
  readonly borrowed: readonly (Stretch & { readonly version: string })[];
  /** Names that were kept although their place is not certain. */
  readonly doubtfulNames: readonly { name: string; address: number; reason: string }[];
  /** Names whose place the new version does not have. */
  readonly droppedNames: readonly string[];
  /** The names of the parent's conditionals that have another value. */
  readonly switches: readonly Switch[];
  /** Whatever else a maintainer has to know, one sentence each. */
  readonly notes: readonly string[];
}

type Accounts = Omit<PortSummary, "doubtfulNames" | "droppedNames" | "switches" | "notes">;

/** Where each byte came from. The lines are a draft's, whose layout the program still has. */
export function accountFor(
  program: Program,
  lines: readonly (DraftLine | undefined)[],
  parent: Survey,
): Accounts {
  const runs: { kind: string; version: string; offset: number; size: number }[] = [];
  const listed = lines.flatMap((line) => {
    const { bytes, from } = line ?? {};
    if (!bytes || (bytes.are === "carried" && from?.survey === parent)) return [];
    const kind = bytes.are === "revised" ? "decoded" : bytes.are;
    return {
      ...bytes,
      kind,
      version: kind === "carried" ? (from?.survey.program.spec.name ?? "") : "",
    };
  });
  for (const each of listed.sort((a, b) => a.offset - b.offset)) {
    const last = runs.at(-1);
    const continues =
      last?.kind === each.kind &&
      last.version === each.version &&
      last.offset + last.size === each.offset;
    if (continues) last.size += each.size;
    else runs.push(each);
  }
  const stretchOf = ({ offset, size }: { offset: number; size: number }): Stretch => {
    const { file, line } = lineLocation(program, lineAt(program, offset));
    return {
      address: addressOf(program, offset),
      size,
      file: pathInTree(program.spec.root, file),
      line,
    };
  };
  const ofKind = (kind: string): typeof runs => runs.filter((run) => run.kind === kind);
  const total = (kind: string): number => ofKind(kind).reduce((sum, { size }) => sum + size, 0);
  return {
    carriedBytes: parent.dump.image.length - total("decoded") - total("unclassified"),
    decodedBytes: total("decoded"),
    unclassifiedBytes: total("unclassified"),
    decoded: ofKind("decoded").map(stretchOf),
    unclassified: ofKind("unclassified").map(stretchOf),
    borrowed: ofKind("carried").map((run) => ({ ...stretchOf(run), version: run.version })),
  };
}
