import type { Correspondence } from "../../compare/correspondence.ts";
import type { Verdicts } from "../../compare/verdict/verdicts.ts";
import { fileOf } from "../../model/lookup.ts";
import { cached } from "../../source/collections.ts";
import type { SourceFile } from "../../source/source-file.ts";
import { pairFiles } from "../../textdiff/file-pairing.ts";
import { areStrangers } from "../../textdiff/strangers.ts";
import type { Pair } from "../analysis.ts";
import type { View } from "../view.ts";

/** A raw listing beside a tree that people have worked on. */
export interface Lesson {
  readonly listing: View;
  readonly teacher: View;
  /** From the listing to the teacher. */
  readonly addresses: Correspondence;
  readonly verdicts: Verdicts;
  /** Whether two lines are in files that plain diff does not compare, so that neither copies the other's. */
  readonly areApart: (line: number, teacherLine: number) => boolean;
}

export function lessonIn(pair: Pair): Lesson | undefined {
  const { other, lead, comparison } = pair;
  if (other.isRawListing === lead.isRawListing) return undefined;
  const [listing, teacher] = other.isRawListing ? [other, lead] : [lead, other];
  const verdicts = other.isRawListing ? comparison.old : comparison.new;
  const areApart = (line: number, teacherLine: number): boolean =>
    !areCompared(pair, fileOf(listing.program, line), fileOf(teacher.program, teacherLine));
  return { listing, teacher, addresses: verdicts.addresses, verdicts, areApart };
}

const partners = new WeakMap<Pair, ReadonlyMap<SourceFile, SourceFile>>();

/** Whether two files, one of each version, are each other's counterpart. */
export function areCompared(pair: Pair, a: SourceFile, b: SourceFile): boolean {
  const known = cached(partners, pair, () => {
    const files = pairFiles(pair.other.program, pair.lead.program).flatMap(({ old, new: next }) =>
      old && next && !areStrangers(pair.comparison, old, next)
        ? [[old.file, next.file] as const]
        : [],
    );
    return new Map(files);
  });
  return known.get(a) === b || known.get(b) === a;
}
