import { isInside, type Word } from "./line.ts";
import { rename } from "./naming.ts";
import type { Outline, TreeOutline } from "./outline.ts";
import type { StyleProblem } from "./style-rule.ts";

const ORDER = "rzbwdqasp";

/** The lower-case letters of a name such as `zbaBuffer`; undefined for a name of another shape. */
export function prefixOf({ text }: Word): string | undefined {
  return /^([a-z]+)[A-Z\d][A-Za-z\d]*$/.exec(text)?.[1];
}

export function inOrder(letters: string): string {
  return [...new Set(letters)].sort((a, b) => ORDER.indexOf(a) - ORDER.indexOf(b)).join("");
}

/** What is wrong with a prefix, as a clause, and the right prefix where there is only one. */
export function prefixFault(prefix: string): { fault: string; corrected?: string } | undefined {
  const unknown = [...prefix].find((letter) => !ORDER.includes(letter));
  if (unknown) return { fault: `"${unknown}" is none of the letters ${[...ORDER].join(", ")}` };
  const corrected = inOrder(prefix);
  const sizes = corrected.match(/[bwdqs]/g) ?? [];
  if (sizes.length > 1) return { fault: `"${sizes[0]}" and "${sizes[1]}" exclude each other` };
  if (/a.*s/.test(corrected)) return { fault: '"a" and "s" exclude each other' };
  if (corrected.length < prefix.length) return { fault: "a letter is repeated", corrected };
  // The guide itself writes both "rz" and "zr".
  if (prefix.replace(/^zr/, "rz") !== corrected)
    return { fault: `the order is "${corrected}"`, corrected };
  return undefined;
}

export function membersOf({ lines }: Outline, ...kinds: string[]): Word[] {
  return lines
    .filter(
      (line) =>
        line.kind === "member" &&
        kinds.includes(line.blocks.at(-1)?.kind ?? "") &&
        !isInside(line, "macro"),
    )
    .flatMap(({ word }) => word ?? []);
}

export function misprefixed(project: TreeOutline, name: Word): StyleProblem<"shape" | "prefix">[] {
  const unknownType = "only the author knows the data's type";
  const prefix = prefixOf(name);
  if (prefix === undefined)
    return [{ at: name.start, message: "shape", values: { name: name.text }, fix: unknownType }];
  const { fault, corrected } = prefixFault(prefix) ?? {};
  if (fault === undefined) return [];
  const fix = corrected
    ? rename(project, name.text, corrected + name.text.slice(prefix.length))
    : unknownType;
  return [{ at: name.start, message: "prefix", values: { name: name.text, fault }, fix }];
}
