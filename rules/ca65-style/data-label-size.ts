import { dataLabelsOf } from "./support/labels.ts";
import { dataWidth, hasStatement, isData, type Line } from "./support/line.ts";
import { prefixFault, prefixOf } from "./support/prefix.ts";
import { styleRule } from "./support/style-rule.ts";

const SIZES: Readonly<Record<string, number>> = { b: 1, w: 2, d: 4, q: 8 };

export default styleRule({
  name: "data-label-size",
  summary: "Let the prefixes b, w, d and q agree with the size of the data",
  description:
    "A wrong size in a name misleads more than none. The statements up to the next label are measured where " +
    "their sizes are plain numbers. A pointer's size letter describes its target, and is not checked.",
  messages: {
    single: "{name} is named for a size of {wanted}, but its data has a size of {size}.",
    array: "{name} is named for elements of size {wanted}, but its data does not consist of such.",
  },
  bad: ['.segment "RODATA"', "rwScore: .byte 0"],
  good: ['.segment "RODATA"', "rbScore: .byte 0"],
  *check(outline) {
    const { syntax } = outline.project.tree;
    const sizeOf = (line: Line): number => {
      if (line.keyword === ".res")
        return syntax.numberValue(line.operands.at(0)?.text ?? "") ?? NaN;
      const hasText = line.operands.some(({ text }) => text.includes('"'));
      return hasText ? NaN : (dataWidth(line) ?? NaN) * line.operands.length;
    };
    for (const { name, line } of dataLabelsOf(outline)) {
      const prefix = prefixOf(name) ?? "";
      const letter = /[bwdq]/.exec(prefix)?.[0];
      const data = dataAt(outline.lines, line);
      if (!letter || prefix.includes("p") || prefixFault(prefix) || data.length === 0) continue;
      const wanted = SIZES[letter];
      let size = 0;
      const ends = data.map((each) => (size += sizeOf(each)));
      const isArray = prefix.includes("a");
      const isWider = (dataWidth(data[0]) ?? 0) > wanted;
      const fits = Number.isNaN(size) || (isArray ? size % wanted === 0 : ends.includes(wanted));
      if (fits && !isWider) continue;
      const values = {
        name: name.text,
        wanted,
        size: Number.isNaN(size) ? `at least ${dataWidth(data[0])}` : size,
      };
      yield {
        at: name.start,
        message: isArray ? "array" : "single",
        values,
        fix: "either the name or the data may be wrong",
      };
    }
  },
});

/** The statements from a label to the next. A label that shares its place may span several others. */
function dataAt(lines: readonly Line[], labelled: Line): Line[] {
  const data: Line[] = [];
  for (let index = labelled.index; index < lines.length; index++) {
    const line = lines[index];
    if (line !== labelled && line.labels.length > 0) break;
    if (isData(line)) data.push(line);
    else if (
      ["call", "unread"].includes(line.kind) ||
      /^\.(?:if|repeat|include)/.test(line.keyword)
    )
      return [];
    else if (hasStatement(line) && line.kind !== "assignment") break;
  }
  return data;
}
