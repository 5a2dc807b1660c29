import { extname, parse } from "node:path";
import { hasStatement, isData, isInside, type Block, type Line } from "./line.ts";
import type { Outline } from "./outline.ts";

export const HEADER_EXTENSIONS = [".inc", ".h"];

export function moduleName({ file }: Outline): string {
  return parse(file.path).name;
}

export function hasHeaderName({ file }: Outline): boolean {
  return HEADER_EXTENSIONS.includes(extname(file.path).toLowerCase());
}

/** An included file that emits code or data is a part of a module instead. */
export function isHeader(outline: Outline): boolean {
  const emits = (line: Line): boolean =>
    (line.kind === "instruction" || line.labels.length > 0 || isData(line)) &&
    !isInside(line, "macro", "struct", "union");
  return hasHeaderName(outline) && outline.lines.some(hasStatement) && !outline.lines.some(emits);
}

/** The `.ifndef` around all of a file's statements, and the line that defines its name. */
export function guardOf({
  lines,
  blocks,
}: Outline): { block: Block; definition: Line | undefined } | undefined {
  const statements = lines.filter(hasStatement);
  const block = blocks.at(0);
  if (!block || block.opening !== statements[0] || block.closing !== statements.at(-1))
    return undefined;
  const condition = block.opening.tokens.map(({ text }) => text).join(" ");
  const name = /^\.(?:ifndef|if (?:!|\.not) \.def(?:ined)? \() (\w+)(?: \))?$/i.exec(
    condition,
  )?.[1];
  if (name === undefined) return undefined;
  const definition = statements.find(
    (line) =>
      line.kind === "assignment" && line.operands[0].text === name && line.blocks.at(-1) === block,
  );
  return { block, definition };
}
