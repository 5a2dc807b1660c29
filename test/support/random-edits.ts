import { createHash } from "node:crypto";
import { filesOf, generatePair, type PairOptions } from "./generate.ts";
import type { Random } from "./generate/random.ts";

/** Binary strings, by path from the project's folder. */
export type Texts = Record<string, string>;

/** A generated pair, with a checksum for each image so that any changed byte shows. */
export function checkedPair(options: PairOptions) {
  const pair = generatePair(options);
  const trees = pair.trees.map(({ name, image }) => [
    name,
    { sha1: createHash("sha1").update(image).digest("hex") },
  ]);
  return { ...filesOf(pair), "diffmin.json": JSON.stringify({ trees: Object.fromEntries(trees) }) };
}

const NUMBER = /(?:0x|\$)[\da-f]+|\b\d+\b/i;
const LABEL = /^(\w+):/;

function respell(number: string, hex: string) {
  const digits = /^(?:0x|\$)(.*)/.exec(number)?.[1];
  return digits ? String(parseInt(digits, 16)) : hex + Number(number).toString(16);
}

function inBinary(number: string, prefix: string) {
  return prefix + Number(number.replace("$", "0x")).toString(2);
}

/** Most are free. The others are taken, or mean something to the assembler or to a rule. */
function someName(random: Random, texts: Texts) {
  const taken = Object.values(texts).flatMap((text) => text.match(/^\w+(?=:)/gm) ?? []);
  const free = `Name${random.below(1000)}_Given`;
  if (random.chance(0.6)) return free;
  return random.pick([
    random.pick(taken),
    random.pick(["xwa", "nz", "lda", "x", "Top", "Zap"]),
    `${free}_Loop1`,
    "LABEL_E00123",
    "Rom_Version2",
  ]);
}

type LineEdit = (line: string, given: { name: string; hex: string }) => string[];

/** Each with the lines that it suits. The first few mostly change nothing that is built. */
const LINE_EDITS: Record<string, [RegExp, LineEdit]> = {
  "a comment": [/^/, (line, { name }) => [`; About ${name}`, line]],
  "a blank line": [/^/, (line) => ["", line]],
  "a trailing comment": [/\S/, (line) => [`${line} ; noted`]],
  "no comment": [/^\s*(;|$)/, () => []],
  spacing: [/^\s+\S+\s+\S/, (line) => [line.replace(/(\S)\s+/, "$1   ")]],
  notation: [/^\s.*\d/, (line, { hex }) => [line.replace(NUMBER, (each) => respell(each, hex))]],
  binary: [
    /^\s.*\d/,
    (line, { hex }) => [line.replace(NUMBER, (each) => inBinary(each, hex === "$" ? "%" : "0b"))],
  ],
  "a label": [/^/, (line, { name }) => [`${name}:`, line]],
  "no label": [/^\w+:\s*$/, () => []],
  "upper case": [/^\s+[a-z]/, (line) => [line.replace(/\w+/, (word) => word.toUpperCase())]],
  "another value": [/^\s.*\d/, (line) => [line.replace(NUMBER, "3")]],
  "another name": [/\s[A-Z]\w{4}/, (line, { name }) => [line.replace(/[A-Z]\w{4,}/, name)]],
  "no statement": [/^\s+\S/, () => []],
  "a silenced line": [/^\s+\S/, (line) => [`${line} ; diffmin-ignore`]],
  "a line commented out": [/\S/, (line) => [`;${line}`]],
  "an open comment": [/^/, (line) => ["/* from here", line]],
};

export const EDIT_KINDS = [...Object.keys(LINE_EDITS), "a rename"];

/** Edits v10 in one way, and mostly v9 alike. Gives the files that it changed. */
export function randomEdit(random: Random, texts: Texts, kind: string, hex: string): Texts {
  const path = random.pick(Object.keys(texts).filter((each) => each.startsWith("v10/")));
  const lines = texts[path].split("\n");
  const name = someName(random, texts);
  const isMirrored = random.chance(0.9);
  const [suits, edit] = LINE_EDITS[kind] ?? [LABEL];
  const at = random.pick([...lines.keys()].filter((index) => suits.test(lines[index])));
  if (at === undefined) return {};

  if (!edit) {
    const old = new RegExp(`\\b${LABEL.exec(lines[at])[1]}\\b`, "g");
    const reach = random.chance(0.85) ? "" : path.slice("v10".length);
    const paths = Object.keys(texts).filter(
      (each) => each.endsWith(reach) && (isMirrored || each.startsWith("v10/")),
    );
    return Object.fromEntries(paths.map((each) => [each, texts[each].replace(old, name)]));
  }

  const edited = (all: string[], index: number) =>
    all.toSpliced(index, 1, ...edit(all[index], { name, hex })).join("\n");
  const twin = path.replaceAll("v10", "v9");
  const twinLines = texts[twin]?.split("\n") ?? [];
  const [twinAt] = [...twinLines.keys()]
    .filter((index) => twinLines[index] === lines[at])
    .sort((a, b) => Math.abs(a - at) - Math.abs(b - at));
  const mirrored = isMirrored && twinAt !== undefined && { [twin]: edited(twinLines, twinAt) };
  return { [path]: edited(lines, at), ...mirrored };
}
