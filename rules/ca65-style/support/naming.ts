import { ca65, type Edit, type Fix, replaceText } from "../../../src/rule-api.ts";
import { isInside, type BlockKind, type Word } from "./line.ts";
import type { Outline, TreeOutline } from "./outline.ts";
import type { StyleProblem } from "./style-rule.ts";

export interface NameStyle {
  readonly pattern: RegExp;
  convert(name: string): string;
}

function wordsOf(name: string): string[] {
  return name.match(/[A-Z]+(?![a-z])\d*|[A-Z]?[a-z]+\d*|\d+/g) ?? [];
}

/** Leading underscores stay, as they mark the names that C code uses. */
function joined(name: string): string {
  return (/^[@_]*/.exec(name)?.[0] ?? "") + wordsOf(name).join("_");
}

export const snakeCase: NameStyle = {
  pattern: /^@?[a-z\d_]+$/,
  convert: (name) => joined(name).toLowerCase(),
};

export const upperCase: NameStyle = {
  pattern: /^@?[A-Z\d_]+$/,
  convert: (name) => joined(name).toUpperCase(),
};

/** All capitals pass, since abbreviations such as `PPU` and `AX` are written so. */
export const pascalCase: NameStyle = {
  pattern: /^[A-Z][A-Za-z\d]*$/,
  convert: (name) =>
    wordsOf(name)
      .map((word) => word[0].toUpperCase() + word.slice(1).toLowerCase())
      .join(""),
};

/** Unsafe, because it also reaches comments, and debuggers and scripts may know the old name. */
export function rename(
  { tree, names, files }: TreeOutline,
  from: string,
  to: string,
): Fix | string {
  if (!tree.syntax.isSymbolName(from)) return "a local name is not renamed";
  if (!tree.syntax.isSymbolName(to) || ca65.isMnemonic(to)) return `"${to}" cannot be a name`;
  if (names.has(to)) return `"${to}" is in use`;
  // A rename leaves the first word of a statement alone, which is where macros and members stand.
  const firstWords = (): Edit[] =>
    files.flatMap(({ file, lines }) =>
      lines.flatMap(({ word, kind }) =>
        word?.text === from && kind !== "instruction"
          ? replaceText(file, word.start, word.end, to)
          : [],
      ),
    );
  return {
    claim: { does: "guess", doubt: "debuggers and scripts may know the old name" },
    edits: () => [{ kind: "rename", tree, from, to }, ...firstWords()],
  };
}

/** A finding with the message "misnamed" for each name that is not in the style. */
export function misnamed(
  project: TreeOutline,
  names: readonly (Word | undefined)[],
  style: NameStyle,
): StyleProblem<"misnamed">[] {
  return names.flatMap((name) => {
    if (!name || style.pattern.test(name.text)) return [];
    const fix = rename(project, name.text, style.convert(name.text));
    return { at: name.start, message: "misnamed", values: { name: name.text }, fix };
  });
}

export const RENAME_NOTE =
  "The fix renames it throughout the tree. That is unsafe, since it also reaches comments, and " +
  "tools outside the sources may know the old name.";

/** Inside a macro, such a name may be a parameter. */
export function blockNames({ blocks }: Outline, kind: BlockKind): Word[] {
  return blocks
    .filter((block) => block.kind === kind && !isInside(block.opening, "macro"))
    .flatMap(({ name }) => name ?? []);
}
