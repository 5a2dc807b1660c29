import { accountOf, compare } from "../../src/compare/compare.ts";
import { judge, Verdict } from "../../src/compare/verdict/judge.ts";
import { Places } from "../../src/compare/verdict/places.ts";
import { findFlaw } from "../../src/compare/check.ts";
import { lineText } from "../../src/model/lookup.ts";
import { openProject } from "../support/project.ts";
import { ca65Project, project } from "../support/trees.ts";

/** A 6502 routine of 29 bytes, unlike that of any other seed. */
export function code(name, seed, length = 14) {
  const line = (_, at) => `${["ldx", "ldy", "cpx"][at % 3]} #${(seed * 53 + at * 17) % 251}`;
  return [`${name}:`, ...Array.from({ length }, line), "rts"];
}

/** As `code`, with `count` more bytes in its middle in the new version. */
export function growing(name, isNew, count = 3) {
  return code(name, 0).toSpliced(8, 0, ...Array(isNew ? count : 0).fill("nop"));
}

export const word = (value) => `$${value.toString(16)}`;

/** `write(isNew)` gives the lines of a version: at $8000, or for the TLCS-900 at 0xe00000. */
export function programsOf(write, cpu = "6502") {
  const files = (cpu === "tlcs900" ? project : ca65Project)({ v1: write(false), v2: write(true) });
  return openProject(files, { cpu, rules: [] }).trees.map(({ program }) => program);
}

/** The comparison of two versions, which has passed the check. */
export function compared(write, cpu = "6502") {
  const comparison = compare(...programsOf(write, cpu));
  const { from, to } = comparison.old.addresses;
  expect(findFlaw(from, to, accountOf(comparison, comparison.changes))).toBeUndefined();
  return comparison;
}

/** Each change as its kind, its old offset, and its old and new size. */
export function changesIn(write, cpu = "6502") {
  return compared(write, cpu).changes.map(({ kind, oldStart, oldEnd, newStart, newEnd }) => [
    ...[kind, oldStart, oldEnd - oldStart, newEnd - newStart],
  ]);
}

export function kindsIn(write, cpu = "6502") {
  return changesIn(write, cpu).map(([kind]) => kind);
}

/** The verdict, and its grounds, on each value in the old lines that end in "; ?". */
export function verdictsIn(write, cpu = "6502") {
  const { old } = compared(write, cpu);
  const pair = old.addresses;
  const { program } = pair.from;
  const { count, offset, size } = program.lines;
  const groundsOf = (node) => node.leaf?.grounds ?? groundsOf(node.left);
  const describe = (field) => {
    if (old.of(field) !== Verdict.Follows) return Verdict[old.of(field)].toLowerCase();
    return `follows, ${groundsOf(judge(pair, new Places(pair), field, old.twin(field)).links)}`;
  };
  return Array.from({ length: count }, (_, line) => line)
    .filter((line) => lineText(program, line).endsWith("; ?"))
    .flatMap((line) => Array.from({ length: size[line] }, (_, at) => offset[line] + at))
    .map((at) => pair.from.fieldAt(at))
    .filter((field) => field >= 0)
    .map(describe);
}
