import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { report } from "../../src/commands/report.ts";
import { NOISE_KINDS } from "./generate.ts";
import { Random } from "./generate/random.ts";
import { checkedPair, EDIT_KINDS, randomEdit, type Texts } from "./random-edits.ts";
import { scratch, writeFiles } from "./scratch.ts";

/** A test that met none of these without a whole run would show nothing. */
export const EVERYDAY_EDITS = ["a comment", "notation", "a rename"];

/** A generated project in a scratch folder that goes through random edits, each of which can be undone. */
export class EditedProject {
  readonly cwd: string;
  readonly random: Random;
  private texts: Texts;
  private earlier: Texts = {};

  constructor(
    private readonly syntax: "gas" | "ca65",
    seed: number,
  ) {
    const random = (this.random = new Random(seed));
    const noise = random.sample(NOISE_KINDS, random.below(4));
    const options = { syntax, seed, noise, lines: 300, modules: 5, edits: random.below(3) };
    this.cwd = scratch(checkedPair({ ...options, movesVariables: random.chance(0.3) }));
    if (random.chance(0.7)) report("v9", "v10", { cwd: this.cwd, fix: true });
    const paths = readdirSync(this.cwd, { recursive: true, encoding: "utf8" });
    this.texts = Object.fromEntries(
      paths
        .filter((path) => /\.(s|inc)$/.test(path))
        .sort()
        .map((path) => [path.replaceAll(sep, "/"), readFileSync(join(this.cwd, path), "latin1")]),
    );
  }

  /** Gives the kind of edit, or undefined if it changed nothing. */
  edit() {
    const { random, texts } = this;
    const kind = random.pick(random.chance(0.5) ? EVERYDAY_EDITS : EDIT_KINDS);
    this.earlier = texts;
    this.write({
      ...texts,
      ...randomEdit(random, texts, kind, this.syntax === "gas" ? "0x" : "$"),
    });
    return Object.keys(texts).some((path) => texts[path] !== this.texts[path]) ? kind : undefined;
  }

  undo() {
    this.write(this.earlier);
  }

  private write(texts: Texts) {
    const changed = Object.entries(texts).filter(([path, text]) => text !== this.texts[path]);
    writeFiles(
      this.cwd,
      Object.fromEntries(changed.map(([path, text]) => [path, Buffer.from(text, "latin1")])),
    );
    this.texts = texts;
  }
}

/** The same in every run, unless PROPERTY_SEED or PROPERTY_RUNS asks for others or more. */
export function seeds(runs: number) {
  const { PROPERTY_SEED = 1, PROPERTY_RUNS = runs } = process.env;
  return Array.from(
    { length: Number(PROPERTY_RUNS) },
    (_, at) => 1000 * Number(PROPERTY_SEED) + at,
  );
}
