import type * as z from "zod";
import {
  type ExampleFiles,
  type Fix,
  NO_OPTIONS,
  replaceText,
  RESTYLES,
  type Rule,
  type SourceFile,
  type Span,
  toDisplay,
} from "../../../src/rule-api.ts";
import { outlineOf, type Outline, type TreeOutline } from "./outline.ts";

type Values = Readonly<Partial<Record<string, string | number>>>;

export interface StyleProblem<MessageId extends string> {
  /** Offset in the file's text. */
  readonly at: number;
  readonly message: MessageId;
  /** Source text in them is binary strings. */
  readonly values?: Values;
  readonly fix: Fix | string;
}

export interface StyleContext<Options> extends Outline {
  readonly project: TreeOutline;
  readonly options: Options;
}

/** One file's lines, or all files by their name within the tree. */
type Example = readonly string[] | Readonly<Record<string, readonly string[]>>;

interface StyleRule<Options, MessageId extends string> {
  /** The id without the pack's name. */
  readonly name: string;
  readonly summary: string;
  readonly description: string;
  readonly options?: z.ZodType<Options>;
  readonly messages: Readonly<Record<MessageId, string>>;
  readonly bad: Example | string;
  readonly good: Example | string;
  check(context: StyleContext<Options>): Iterable<StyleProblem<NoInfer<MessageId>>>;
}

const STRICT_NOTE =
  "\n\nThis asks for more than the style guide does, so `ca65-style/*` leaves it off, and " +
  "`ca65-style/**` switches it on.";

function exampleFiles(example: Example | string): ExampleFiles {
  if (typeof example === "string") return { "game/main.s": example };
  const files = Array.isArray(example) ? { "main.s": example } : example;
  const entries = Object.entries(files as Record<string, readonly string[]>);
  return Object.fromEntries(
    entries.map(([name, lines]) => [`game/${name}`, `${lines.join("\n")}\n`]),
  );
}

/** A rule that is off by default, and looks at each ca65 file once however many trees share it. */
export function styleRule<Options, MessageId extends string>(
  rule: StyleRule<Options, MessageId>,
): Rule {
  return {
    id: `ca65-style/${rule.name}`,
    summary: rule.summary,
    description: rule.description + (rule.name.startsWith("strict/") ? STRICT_NOTE : ""),
    needs: "text",
    severity: "off",
    options: rule.options ?? NO_OPTIONS,
    messages: rule.messages,
    example: { cpu: "6502", bad: exampleFiles(rule.bad), good: exampleFiles(rule.good) },
    check(context, options) {
      const seen = new Set<string>();
      const trees = context.trees.filter(
        ({ syntax, spec }) => syntax.name === "ca65" && !spec.readOnly,
      );
      for (const tree of trees) {
        const project = outlineOf(tree, context.sources);
        for (const outline of project.files.filter(({ file }) => !seen.has(file.path))) {
          seen.add(outline.file.path);
          for (const { values = {}, ...problem } of rule.check({
            ...outline,
            project,
            options: options as Options,
          })) {
            context.report({ tree, file: outline.file, values: () => shown(values), ...problem });
          }
        }
      }
    },
  };
}

function shown(values: Values): Record<string, string> {
  return Object.fromEntries(
    Object.entries(values).map(([key, value]) => [key, toDisplay(String(value))]),
  );
}

type Replacement = readonly [Span, string];

/** A safe fix that replaces each span with its text. */
export function rewrite(file: SourceFile, ...parts: Replacement[]): Fix {
  return rewriteAll(file, parts);
}

/** As `rewrite`, for more parts than a call can take. */
export function rewriteAll(file: SourceFile, parts: readonly Replacement[]): Fix {
  return {
    claim: RESTYLES,
    edits: () => parts.map(([{ start, end }, text]) => replaceText(file, start, end, text)),
  };
}

export function point(offset: number): Span {
  return { start: offset, end: offset };
}
