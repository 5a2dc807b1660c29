import { isData, isInside, type Line, type Word } from "./line.ts";
import { snakeCase } from "./naming.ts";
import type { Outline } from "./outline.ts";
import { tagsOf } from "./tags.ts";

type LabelKind = "code" | "data";

export interface Label {
  readonly name: Word;
  readonly line: Line;
  readonly kind: LabelKind;
  /** What stands at the label, where that can be told. */
  readonly marks: LabelKind | undefined;
  /** Its place suggests the other kind, and no tag says otherwise. */
  readonly lacksTag: boolean;
}

const found = new WeakMap<readonly Line[], Label[]>();

/** The named labels, but for those in macros, whose place depends on the call. */
export function labelsOf({ lines }: Outline): Label[] {
  let labels = found.get(lines);
  if (labels) return labels;
  found.set(lines, (labels = []));
  let marks: LabelKind | undefined;
  for (const line of lines.toReversed()) {
    if (isInside(line, "macro", "struct", "union", "enum")) continue;
    marks = marksAt(line, marks);
    for (const name of line.labels.toReversed())
      if (name.text !== "") labels.push(classify(name, line, marks));
  }
  return labels.reverse();
}

function marksAt(line: Line, next: LabelKind | undefined): LabelKind | undefined {
  if (line.kind === "instruction" || line.keyword === ".proc") return "code";
  if (isData(line)) return "data";
  const isNeutral =
    line.kind !== "directive" ||
    /^\.(?:if|repeat|export|import|global|assert|align)/.test(line.keyword);
  return isNeutral && line.kind !== "call" ? next : undefined;
}

function classify(name: Word, line: Line, marks: LabelKind | undefined): Label {
  const tag = tagsOf(line).find((each) => each.name === "code_label" || each.name === "data_label");
  if (tag)
    return {
      name,
      line,
      marks,
      kind: tag.name === "code_label" ? "code" : "data",
      lacksTag: false,
    };
  const assumed = isInside(line, "proc") || line.segment.includes("CODE") ? "code" : "data";
  // A code label may well stand at bytes, such as the opcode of a BIT that skips an instruction.
  const looksLike = snakeCase.pattern.test(name.text) ? "code" : "data";
  const lacksTag =
    marks !== undefined && marks !== assumed && (marks === "code" || looksLike === "data");
  return { name, line, marks, kind: lacksTag ? marks : assumed, lacksTag };
}

/** Data labels that can have a prefix: cheap ones have a rule of their own. */
export function dataLabelsOf(outline: Outline): Label[] {
  return labelsOf(outline).filter(
    ({ kind, name }) => kind === "data" && !name.text.startsWith("@"),
  );
}
