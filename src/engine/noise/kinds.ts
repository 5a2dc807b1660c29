/** What kind of noise a difference is. */

import { rowAtOrBefore } from "../../model/offset-index.ts";
import { Form, Kind, NONE } from "../../model/program.ts";
import type { Hunk } from "../../source/hunk.ts";
import type { Passage } from "../../textdiff/line-pairing.ts";
import { linesIn, type NoiseKind } from "../noise.ts";
import type { FileText, FileTexts } from "./file-text.ts";

/** Spare most lines the lexer. */
const MAY_HAVE_COMMENT = /[;/]|^\s*#|\s$/;
const LEADING_LABEL = /^\S+:/;

/** For lines that emit bytes. */
export function kindOfStatements(texts: FileTexts, passage: Passage): NoiseKind {
  const { old, next } = texts;
  const oldLast = passage.oldEnd - 1;
  const newLast = passage.newEnd - 1;
  if (
    passage.kind === "astray" ||
    old.kind(oldLast) !== next.kind(newLast) ||
    old.size(oldLast) !== next.size(newLast)
  )
    return "framing";
  if (linesIn(passage) > 2)
    return old.offset(passage.oldStart) === old.offset(oldLast) ? "name" : "framing";
  return kindOfValues(texts, oldLast, newLast) ?? kindOfWords(texts, oldLast, newLast);
}

/** Undefined where two statements of one size write each value alike. */
function kindOfValues({ old, next }: FileTexts, i: number, j: number): NoiseKind | undefined {
  const { fields, image } = old.view.program;
  const { framing } = old.view;
  const twins = next.view.framing;
  const start = old.offset(i);
  const end = start + old.size(i);
  const shift = next.offset(j) - start;
  const first = rowAtOrBefore(fields, start - 1) + 1;
  let field = first;
  let isRenamed = false;
  let hasNumber = false;
  for (; field < fields.count && fields.offset[field] < end; field++) {
    const twin = twins.fieldAt(fields.offset[field] + shift);
    if (twin === NONE) return "framing";
    if (framing.formOf(field) !== twins.formOf(twin)) return "address";
    isRenamed ||= framing.nameIn(field) !== twins.nameIn(twin);
    hasNumber ||= fields.form[field] === Form.Number;
  }
  if (isRenamed) return "name";
  if (hasNumber || field === first)
    for (let at = start; at < end; at++)
      if (image[at] !== twins.image[at + shift]) return "address";
  return undefined;
}

function kindOfWords({ old, next }: FileTexts, i: number, j: number): NoiseKind {
  const oldText = old.text(i);
  const newText = next.text(j);
  const hasComment = MAY_HAVE_COMMENT.test(oldText) || MAY_HAVE_COMMENT.test(newText);
  if (hasComment && old.code(i) === next.code(j)) return "comment";
  return LEADING_LABEL.exec(oldText)?.[0] === LEADING_LABEL.exec(newText)?.[0]
    ? "spelling"
    : "name";
}

/** For lines that emit none. */
export function kindOfNotes({ old, next }: FileTexts, hunk: Hunk): NoiseKind {
  const all = (holds: (file: FileText, index: number) => boolean): boolean => {
    for (let at = hunk.oldStart; at < hunk.oldEnd; at++) if (!holds(old, at)) return false;
    for (let at = hunk.newStart; at < hunk.newEnd; at++) if (!holds(next, at)) return false;
    return true;
  };
  if (!all((file, at) => file.kind(at) !== Kind.Equate)) return "equate";
  if (all((file, at) => file.code(at) === "")) return "comment";
  return all((file, at) => file.kind(at) === Kind.Empty) ? "name" : "other";
}
