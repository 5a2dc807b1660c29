import type { Finding, FixPreview } from "../../report/model.ts";
import type { Location } from "../../source/diagnostic.ts";
import { toDisplay } from "../../source/display.ts";
import { movedLine } from "./file-edit.ts";
import type { FindingGroup, FindingTable } from "./finding-table.ts";
import type { Variant } from "./variant.ts";

interface Texts {
  readonly variant: Variant;
  /** The findings of a whole run. */
  readonly whole: () => readonly Finding[];
}

const FIXES = ["safe", "unsafe", "none"] as const;
const SEVERITIES = ["error", "warning"] as const;

/** The fix and the severity of each finding, in a byte. */
export function gradesOf(findings: readonly Finding[]): Uint8Array {
  const grades = new Uint8Array(findings.length);
  findings.forEach(({ fix, severity }, id) => {
    grades[id] = 2 * FIXES.indexOf(fix) + SEVERITIES.indexOf(severity);
  });
  return grades;
}

/** A memo's findings, on the lines where the edits leave them. Their messages take a whole run. */
export function recallFindings(
  { groups, group, at }: FindingTable,
  grades: Uint8Array,
  texts: Texts,
): Finding[] {
  return Array.from(
    group,
    (number, id) => new RecalledFinding(id, groups[number], at[id], grades[id], texts),
  );
}

class RecalledFinding implements Finding {
  readonly rule: string;
  readonly severity: Finding["severity"];
  readonly tree: string;
  readonly file: string;
  readonly fix: Finding["fix"];
  readonly #path: string;
  readonly #at: number;
  readonly #texts: Texts;

  constructor(
    readonly id: number,
    group: FindingGroup,
    at: number,
    grade: number,
    texts: Texts,
  ) {
    this.rule = group.rule;
    this.severity = SEVERITIES[grade % 2];
    this.tree = group.tree;
    this.file = group.file;
    this.fix = FIXES[grade >> 1];
    this.#path = group.path;
    this.#at = at;
    this.#texts = texts;
  }

  get line(): number {
    const edit = this.#texts.variant.edits.get(this.#path);
    const index = this.#before.line - 1;
    return ((edit && movedLine(edit, index)) ?? index) + 1;
  }

  get column(): number {
    return this.#before.column;
  }

  /** Where it stood in the memo's file. */
  get #before(): Location {
    const { variant } = this.#texts;
    return (variant.edits.get(this.#path)?.before ?? variant.file(this.#path)).locate(this.#at);
  }

  get sourceLine(): string {
    return toDisplay(this.#texts.variant.file(this.#path).line(this.line));
  }

  get message(): string {
    return this.#texts.whole()[this.id].message;
  }

  get evidence(): string | undefined {
    return this.#texts.whole()[this.id].evidence;
  }

  preview(): FixPreview[] {
    return this.#texts.whole()[this.id].preview();
  }

  toJSON(): object {
    const { rule, severity, tree, file, line, column, message, fix } = this;
    return { rule, severity, tree, file, line, column, message, fix };
  }
}
