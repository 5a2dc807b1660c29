import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import type { PairOptions } from "../test/support/generate.ts";
import { execute } from "./measure.ts";

/** Two trees in a folder that the benchmark may change. */
export interface Pair {
  readonly folder: string;
  readonly names: readonly [old: string, new: string];
}

/** As large as the firmware of a workstation keyboard: 400,000 lines a tree and a 2 MB image. */
export const FULL_SIZE = {
  seed: 1,
  syntax: "gas",
  lines: 400_000,
  modules: 150,
  bitmapBytes: 1_100_000,
  edits: 4,
  movesVariables: false,
} satisfies PairOptions;

/** The bitmaps grow less than the rest, or the image would not fit the CPU's 16 MB. */
export const TEN_TIMES = { ...FULL_SIZE, lines: 4_000_000, modules: 1500, bitmapBytes: 6_000_000 };

export const AWKWARD_SHAPES: Readonly<Record<string, PairOptions>> = {
  "one huge file": { ...FULL_SIZE, modules: 1 },
  "a megabyte of one byte": { ...FULL_SIZE, monotony: "byte" },
  "a megabyte of one line": { ...FULL_SIZE, monotony: "line" },
  "5,000 real changes": { ...FULL_SIZE, edits: 5000 },
  "swapped blocks": { ...FULL_SIZE, swaps: 20 },
};

export const CA65_PROJECT: PairOptions = {
  seed: 1,
  syntax: "ca65",
  lines: 60_000,
  modules: 48,
  noise: [],
};

function prepare(...args: string[]): void {
  const script = fileURLToPath(new URL("prepare.ts", import.meta.url));
  execute({ argv: [process.execPath, ...process.execArgv, script, ...args], cwd: process.cwd() });
}

export function generated(options: PairOptions, folder: string): Pair {
  prepare("pair", JSON.stringify(options), folder);
  return { folder, names: ["v9", "v10"] };
}

export function copied(trees: readonly string[], folder: string): Pair {
  const [older, newer] = trees.map((tree) => basename(tree));
  const names = older === newer ? (["old", "new"] as const) : ([older, newer] as const);
  mkdirSync(folder, { recursive: true });
  for (const [side, tree] of trees.entries()) {
    cpSync(tree, join(folder, names[side]), { recursive: true, dereference: true });
  }
  // A copy keeps the modes of a read-only original, and has to be fixed and removed.
  for (const path of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    chmodSync(join(folder, path), 0o700);
  }
  return { folder, names };
}

/** The byte twin that comes with a tree, or else one written to `fallback`. */
export function byteTwinOf(tree: string, fallback: string): string {
  const supplied = join(dirname(tree), "answers", `${basename(tree)}-bytes.s`);
  if (existsSync(supplied)) return supplied;
  prepare("twin", tree, fallback);
  return fallback;
}
