import type { Program } from "../model/program.ts";
import { cached, memoized } from "../source/collections.ts";
import type { SourceFile } from "../source/source-file.ts";
import type { Syntax } from "../model/syntax.ts";

/** A comment that speaks to diffmin. It holds for the text from `start` up to `end`. */
export interface Annotation {
  readonly kind: "ignore" | "constant" | "pointer" | "malformed";
  /** Where the comment stands. */
  readonly at: number;
  readonly start: number;
  end: number;
  /** The rules that an "ignore" silences; none means all. */
  readonly rules: readonly string[];
  /** What is wrong with a malformed one. */
  readonly fault?: string;
  used: boolean;
}

const PATTERN = /diffmin(?:-ignore(-start|-end)?(?![\w-])(.*?)(?:--.*)?$|:\s*(constant|pointer)\b)/;

/** The suppression comments and verdict hints of one run, and which of them were of use. */
export class Annotations {
  private readonly byFile = new Map<SourceFile, Annotation[]>();

  readonly hasHints = memoized(({ files, syntax }: Program) =>
    files.some((file) => this.in(file, syntax).some(({ kind }) => kind !== "ignore")),
  );

  in(file: SourceFile, syntax: Syntax): readonly Annotation[] {
    return cached(this.byFile, file, () => read(file, syntax));
  }

  silences(file: SourceFile, syntax: Syntax, at: number, rule: string): boolean {
    let silenced = false;
    for (const each of this.in(file, syntax)) {
      if (each.kind !== "ignore" || at < each.start || at >= each.end) continue;
      if (each.rules.length === 0 || each.rules.some((pattern) => this.means(pattern, rule))) {
        silenced = each.used = true;
      }
    }
    return silenced;
  }

  /** Whether a name in a comment, which may be a pattern, means a rule. */
  means(pattern: string, rule: string): boolean {
    return pattern.endsWith("*") ? rule.startsWith(pattern.slice(0, -1)) : pattern === rule;
  }

  hintAt(file: SourceFile, syntax: Syntax, at: number): Annotation | undefined {
    return this.in(file, syntax).find(
      ({ kind, start, end }) =>
        (kind === "constant" || kind === "pointer") && start <= at && at < end,
    );
  }
}

function read(file: SourceFile, syntax: Syntax): Annotation[] {
  const { text } = file;
  const found: Annotation[] = [];
  const open: Annotation[] = [];
  const endOfLine = (from: number): number => text.indexOf("\n", from) + 1 || text.length;
  for (let hit = text.indexOf("diffmin"); hit >= 0; hit = text.indexOf("diffmin", endOfLine(hit))) {
    const start = text.lastIndexOf("\n", hit) + 1;
    const line = text.slice(start, endOfLine(hit)).trimEnd();
    const { comment, word } = syntax.splitLine(line);
    const match = comment && PATTERN.exec(line.slice(comment.start));
    if (!match) continue;
    const [, range, names, hint] = match as (string | undefined)[];
    const rules = names?.split(/[\s,]+/).filter((name) => /\w|^\*$/.test(name)) ?? [];
    const base = { at: start + comment.start + match.index, start, rules, used: false };
    if (range === "-start") {
      open.push({ ...base, kind: "ignore", end: text.length });
      found.push(open[open.length - 1]);
    } else if (range === "-end") {
      const opened = open.pop();
      if (opened) opened.end = endOfLine(hit);
      else
        found.push({
          ...base,
          kind: "malformed",
          end: start,
          fault: "no diffmin-ignore-start comes before it",
        });
    } else {
      // Without a statement of its own it speaks of the next one, and of the labels before that.
      let end = endOfLine(hit);
      for (let done = word !== undefined; !done && end < text.length; end = endOfLine(end)) {
        done = syntax.splitLine(text.slice(end, endOfLine(end)).trimEnd()).word !== undefined;
      }
      found.push({
        ...base,
        kind: hint === "constant" || hint === "pointer" ? hint : "ignore",
        end,
      });
    }
  }
  for (const { at, start } of open) {
    found.push({
      kind: "malformed",
      at,
      start,
      end: start,
      rules: [],
      used: false,
      fault: "no diffmin-ignore-end follows it",
    });
  }
  return found;
}
