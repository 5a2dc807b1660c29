import { lineText, statementAt } from "../../src/model/lookup.ts";
import { NONE, type Program } from "../../src/model/program.ts";

/** What the later stages rely on, whatever the source. */
export function brokenPromises(program: Program) {
  const { statements, fields, lines, regions, image, symbols } = program;
  const broken = new Set<string>();
  const check = (holds: boolean, promise: string) => holds || broken.add(promise);
  const ends = (offsets: ArrayLike<number>, sizes: ArrayLike<number>, row: number) =>
    row < 0 ? 0 : offsets[row] + sizes[row];

  for (let row = 0; row < statements.count; row++) {
    check(statements.offset[row] >= ends(statements.offset, statements.size, row - 1), "order");
    check(ends(statements.offset, statements.size, row) <= image.length, "statement in image");
  }
  for (let row = 0; row < fields.count; row++) {
    const line = fields.line[row];
    check(fields.offset[row] >= ends(fields.offset, fields.width, row - 1), "field order");
    check(statements.line[statementAt(program, fields.offset[row])] === line, "field's statement");
    check(fields.value[row] >= 0 && fields.symbol[row] < symbols.length, "field's value");
    if (fields.spanStart[row] === NONE) continue;
    const [start, end] = [fields.spanStart[row], fields.spanEnd[row]];
    check(lines.start[line] <= start && start < end && end <= lines.end[line], "span in line");
  }
  regions.forEach(({ offset, size }, index) => {
    check(offset + size <= (regions[index + 1]?.offset ?? image.length), "regions apart");
  });
  for (let line = 0; line < lines.count; line++) {
    check(!lineText(program, line).includes("\n"), "one line");
    symbols.forEach((_, symbol) => program.scoping.spell(symbol, line));
    program.scoping.newLabel("New", line, 0);
  }
  return [...broken];
}
