import { createHash } from "node:crypto";
import * as z from "zod";
import type { Finding } from "../report/model.ts";
import { DiffminError } from "../source/diagnostic.ts";
import { SourceFile } from "../source/source-file.ts";
import { JsonFile } from "./json-file.ts";

export const BASELINE_NAME = "diffmin-baseline.json";
const VERSION = 1;

const byName = <T extends z.ZodType>(value: T): z.ZodRecord<z.ZodString, T> =>
  z.record(z.string(), value);

const versionSchema = z.object({ baselineVersion: z.int() });
/** By tree, file and rule: the fingerprint of each finding's line, once for each finding. */
const baselineSchema = z.strictObject({
  baselineVersion: z.literal(VERSION),
  findings: byName(byName(byName(z.array(z.string())))),
});

export interface BaselineEntry {
  readonly tree: string;
  readonly file: string;
  readonly rule: string;
  readonly fingerprint: string;
}

/** What stays of a line wherever it moves, and whatever becomes of its spacing and its comment. */
export function essence(sourceLine: string): string {
  const line = sourceLine.slice(0, 2000);
  const code = /^(?:[^;"']|"(?:[^"\\]|\\.)*"?|'(?:\\?.')?)*/.exec(line)?.[0] ?? "";
  return (code.trim() === "" ? line : code).replace(/\s+/g, "");
}

/** What tells a finding from others of its rule. One about a whole file merely stands on line 1. */
export function subjectOf({ rule, sourceLine }: Finding): string {
  return rule === "few-version-files" ? "" : essence(sourceLine);
}

export function entryFor(finding: Finding): BaselineEntry {
  const fingerprint = createHash("sha1").update(subjectOf(finding)).digest("hex").slice(0, 10);
  return { tree: finding.tree, file: finding.file, rule: finding.rule, fingerprint };
}

function keyOf({ tree, file, rule, fingerprint }: BaselineEntry): string {
  return `${tree}\0${file}\0${rule}\0${fingerprint}`;
}

export interface BaselineMatch {
  /** The findings that the baseline does not excuse. */
  readonly fresh: Finding[];
  readonly used: BaselineEntry[];
  /** The entries that no finding answers to. */
  readonly unused: BaselineEntry[];
}

/** Each entry excuses one finding, so a copy of an excused line is a new finding. */
export function matchBaseline(
  entries: readonly BaselineEntry[],
  findings: readonly Finding[],
): BaselineMatch {
  const waiting = new Map<string, BaselineEntry[]>();
  for (const entry of entries) {
    const key = keyOf(entry);
    if (!waiting.get(key)?.push(entry)) waiting.set(key, [entry]);
  }
  const fresh: Finding[] = [];
  const used: BaselineEntry[] = [];
  for (const finding of findings) {
    const entry = entries.length > 0 ? waiting.get(keyOf(entryFor(finding)))?.pop() : undefined;
    if (entry) used.push(entry);
    else fresh.push(finding);
  }
  return { fresh, used, unused: [...waiting.values()].flat() };
}

export function parseBaseline(path: string, bytes: Uint8Array): BaselineEntry[] {
  const json = new JsonFile(SourceFile.decode(path, bytes));
  const { baselineVersion } = json.check(versionSchema);
  if (baselineVersion !== VERSION) {
    throw new DiffminError({
      message: `this diffmin reads baselines of version ${VERSION}, not ${baselineVersion}`,
      location: json.locate(["baselineVersion"]),
      hint: "Update diffmin.",
    });
  }
  return Object.entries(json.check(baselineSchema).findings).flatMap(([tree, files]) =>
    Object.entries(files).flatMap(([file, rules]) =>
      Object.entries(rules).flatMap(([rule, fingerprints]) =>
        fingerprints.map((fingerprint) => ({ tree, file, rule, fingerprint })),
      ),
    ),
  );
}

/** Sorted and one finding a line, so that it diffs and merges well. */
export function formatBaseline(entries: readonly BaselineEntry[]): string {
  // Without a prototype, a file may be called "constructor".
  const table = <T>(): Record<string, T> => Object.create(null) as Record<string, T>;
  const findings = table<Record<string, Record<string, string[]>>>();
  for (const key of entries.map(keyOf).sort()) {
    const [tree, file, rule, print] = key.split("\0");
    (((findings[tree] ??= table())[file] ??= table())[rule] ??= []).push(print);
  }
  return `${JSON.stringify({ baselineVersion: VERSION, findings }, undefined, 1)}\n`;
}
