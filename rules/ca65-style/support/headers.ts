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

export interface Guard {
  readonly block: Block;
  /** The line that defines the name it tests. */
  readonly definition: Line | undefined;
  /** The statements that it fails to enclose. */
  readonly outside: readonly Line[];
}

const GUARD_TEST = /^\.(?:ifndef|if (?:!|\.not) \.def(?:ined)? \() (\w+)(?: \))?$/i;

export function guardOf({ lines, blocks }: Outline): Guard | undefined {
  const statements = lines.filter(hasStatement);
  for (const block of blocks.filter(({ opening }) => opening.depth === 0)) {
    const name = GUARD_TEST.exec(block.opening.tokens.map(({ text }) => text).join(" "))?.[1];
    if (name === undefined) continue;
    const inside = statements.filter((line) => line.blocks.includes(block));
    const outside = statements.filter(
      (line) => !line.blocks.includes(block) && line !== block.opening && line !== block.closing,
    );
    const definition = inside.find(
      (line) => line.kind === "assignment" && line.operands[0].text === name && line.depth === 1,
    );
    // Among other statements, one that only defines its name gives that name a default.
    if (outside.length === 0 || (definition && inside.length > 1))
      return { block, definition, outside };
  }
  return undefined;
}
