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

/** Bits of a grade, above those of its fix and its severity. */
const [WAITS, UNJUDGED] = [8, 16];

/** Each finding in a byte. A summary does not judge those that wait, so nor does its memo. */
export function gradesOf(findings: readonly Finding[], judgesAll: boolean): Uint8Array {
  const grades = new Uint8Array(findings.length);
  findings.forEach((finding, id) => {
    const waits = finding.waits ? WAITS : 0;
    grades[id] =
      waits && !judgesAll
        ? waits | UNJUDGED
        : waits | (2 * FIXES.indexOf(finding.fix) + SEVERITIES.indexOf(finding.severity));
  });
  return grades;
}

/** Whether a whole run's findings are those that were recalled, as far as the memo knew them. */
export function areRecalled(
  findings: readonly Finding[],
  recalled: readonly Finding[],
  grades: Uint8Array,
): boolean {
  const keys = ["rule", "tree", "file", "line", "column", "waits"] as const;
  const isSame = (finding: Finding, id: number): boolean =>
    keys.every((key) => finding[key] === recalled[id][key]) &&
    ((grades[id] & UNJUDGED) !== 0 || finding.fix === recalled[id].fix);
  return findings.length === recalled.length && findings.every(isSame);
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
  readonly tree: string;
  readonly file: string;
  readonly #grade: number;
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
    this.tree = group.tree;
    this.file = group.file;
    this.#grade = grade;
    this.#path = group.path;
    this.#at = at;
    this.#texts = texts;
  }

  get waits(): boolean {
    return (this.#grade & WAITS) !== 0;
  }

  get severity(): Finding["severity"] {
    if (this.#grade & UNJUDGED) return this.#texts.whole()[this.id].severity;
    return SEVERITIES[this.#grade % 2];
  }

  get fix(): Finding["fix"] {
    if (this.#grade & UNJUDGED) return this.#texts.whole()[this.id].fix;
    return FIXES[(this.#grade % WAITS) >> 1];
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
