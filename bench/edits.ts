import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { append } from "../src/source/collections.ts";
import { CommandFailure } from "./measure.ts";

export const EDIT_KINDS = ["comment", "label", "spelling"] as const;
export type EditKind = (typeof EDIT_KINDS)[number];

/** An instruction whose last operand is a small hex number, which may as well be decimal. */
const SMALL_NUMBER = /^(\s+[a-z]+\s+(?:\w+, ?|#))(?:0x|\$)([\da-f]{2})$/gim;

/** Everyday edits to one file, made alike in each tree. Each starts from the file as it was. */
export class Edits {
  /** The largest file of code that the trees have in common, once for each. */
  readonly paths: readonly string[];
  private readonly text: string;
  private readonly others: readonly string[];
  private label: string | undefined;

  constructor(folder: string) {
    const copies = new Map<string, string[]>();
    for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" }).sort()) {
      const path = join(folder, name);
      if (/\.(s|asm)$/i.test(name))
        append(copies, `${basename(name)}\n${readFileSync(path, "latin1")}`, path);
    }
    const hasCode = (text: string): number => Number(text.search(SMALL_NUMBER) >= 0);
    const [{ paths }, ...rest] = [...copies]
      .map(([text, paths]) => ({ text, paths, code: hasCode(text) }))
      .sort(
        (a, b) =>
          b.paths.length - a.paths.length || b.code - a.code || b.text.length - a.text.length,
      );
    this.paths = paths;
    this.text = readFileSync(paths[0], "latin1");
    this.others = rest.map(({ text }) => text);
  }

  /** No two turns give the same text, so that no run can meet what an earlier one saw. */
  apply(kind: EditKind, turn: number): void {
    const text = this[kind === "label" ? "renamed" : kind](turn);
    if (text === this.text) throw new CommandFailure(`${this.paths[0]} has no ${kind} to change`);
    for (const path of this.paths) writeFileSync(path, text, "latin1");
  }

  undo(): void {
    for (const path of this.paths) writeFileSync(path, this.text, "latin1");
  }

  private comment(turn: number): string {
    const at = this.text.indexOf("; ", this.text.length >> 1);
    const note = `; Note ${turn}. `;
    return at < 0
      ? `${this.text}${note}\n`
      : this.text.slice(0, at) + note + this.text.slice(at + 2);
  }

  /** Of a label that only this file mentions. */
  private renamed(turn: number): string {
    this.label ??= this.text
      .match(/^\w+(?=:)/gm)
      ?.find((name) => !this.others.some((text) => text.includes(name)));
    return this.text.replace(new RegExp(`\\b${this.label}\\b`, "g"), `Turn${turn}_$&`);
  }

  private spelling(turn: number): string {
    const matches = [...this.text.matchAll(SMALL_NUMBER)];
    if (matches.length === 0) return this.text;
    const { 0: line, 1: head, 2: digits, index } = matches[turn % matches.length];
    const rest = this.text.slice(index + line.length);
    return `${this.text.slice(0, index)}${head}${parseInt(digits, 16)}${rest}`;
  }
}
