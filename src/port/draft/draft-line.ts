import { fieldsIn } from "../../model/lookup.ts";
import { NONE } from "../../model/program.ts";
import type { Survey } from "../survey/survey.ts";

/** A line of the new tree, and what to give up if it does not work. */
export interface DraftLine {
  readonly text: string;
  /** The bytes that it is meant to give. */
  readonly bytes?: Bytes;
  /** The line of a version that it is, with other values or not. */
  readonly from?: { readonly survey: Survey; readonly line: number };
  /** The labels that it defines away from their own line. */
  readonly labels?: { readonly survey: Survey; readonly symbols: readonly number[] };
}

export type NewLine = DraftLine & { readonly bytes: Bytes };

export interface Bytes {
  readonly offset: number;
  readonly size: number;
  /** A version's line as it is; one with another text or file; a new statement; a row of mere bytes. */
  readonly are: "carried" | "revised" | "decoded" | "unclassified";
}

/** For a version's line: its own field that now lies at `offset`, or NONE. */
export function formerField(
  { from, bytes }: Pick<DraftLine, "from" | "bytes">,
  offset: number,
): number {
  if (!from || bytes?.are !== "carried") return NONE;
  const { program } = from.survey;
  const at = program.lines.offset[from.line] + offset - bytes.offset;
  return fieldsIn(program, at, at + 1).at(0) ?? NONE;
}
