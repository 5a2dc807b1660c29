import * as z from "zod";
import {
  defineRule,
  type Habit,
  Kind,
  type SourceFile,
  style,
  type Tree,
} from "../src/rule-api.ts";
import { DeviationFinder } from "./format/deviations.ts";
import type { Format } from "./format/format.ts";
import { FormatProblem } from "./format/problem.ts";

const width = z.int().min(1).max(32);
const gap = z.union([z.enum(["habit", "off", "tab", "space"]), width]).default("habit");
const comma = z.enum(["habit", "off", "space", "no-space"]).default("habit");
const letterCase = z.enum(["habit", "off", "lower", "upper"]).default("habit");

const options = z.strictObject({
  indent: z
    .union([z.enum(["habit", "off", "tab"]), width])
    .default("habit")
    .describe("The indentation of instructions and data: a tab, or so many spaces."),
  mnemonicGap: gap.describe("After a mnemonic: a tab, a space, or spaces up to this width."),
  dataGap: gap.describe("The same after a data directive."),
  operandComma: comma.describe("Whether a space follows a comma in an instruction."),
  dataComma: comma.describe("Whether a space follows a comma in data."),
  hexCase: letterCase.describe("The case of hex digits."),
  mnemonicCase: letterCase.describe("The case of mnemonics."),
});

export default defineRule({
  id: "consistent-format",
  summary: "Indent, space and spell numbers in one way",
  description:
    "A line that is formatted differently in two trees shows in every diff, though it says the " +
    "same. This rule holds instructions and data to one indentation, one gap before the operands, " +
    "one spacing of commas, and one case for mnemonics and hex digits. By default each is as most " +
    'lines of the lead tree have it; an option sets it, or with "off" leaves it unchecked.\n\n' +
    "The fix changes only the white space or token at fault, and keeps a trailing comment in its " +
    "column. Macro calls, strings, padded tables, and the indentation of lines that are at the " +
    "margin, further in than usual or inside a block are left as they are. It is safe where " +
    "a sibling lays the line out in another way, and everywhere once you name the rule.",
  needs: "text",
  severity: "warning",
  criterion: "consistent-formatting",
  options,
  messages: { deviates: "Inconsistent formatting: {corrections}." },
  example: {
    cpu: "tlcs900",
    bad: { "v1/main.s": "Start:\n\tldw\twa, 0x1f\n  ldw bc,0x2F\n\tldw\tde, 0x3f\n\tret\n" },
    good: { "v1/main.s": "Start:\n\tldw\twa, 0x1f\n\tldw\tbc, 0x2f\n\tldw\tde, 0x3f\n\tret\n" },
  },
  check(context, settings) {
    const { lead } = context;
    const seen = new Set<SourceFile>();
    for (const tree of context.trees) {
      const habit = style.habitOf(tree);
      const format = formatOf(
        habit.syntax.name === lead.syntax.name ? style.habitOf(lead) : habit,
        settings,
      );
      const finder = new DeviationFinder(format, habit);
      const opaque = opaqueLines(tree);
      for (const file of tree.files) {
        if (seen.has(file)) continue;
        seen.add(file);
        context.count(file.lineStarts.length);
        const unknown = opaque.get(file);
        for (const deviation of finder.find(file)) {
          if (!unknown?.has(deviation.line))
            context.report(new FormatProblem(tree, file, deviation, finder));
        }
      }
    }
  },
});

function formatOf(habit: Habit, settings: z.infer<typeof options>): Format {
  const { indent } = settings;
  const spaces = typeof indent === "number" ? " ".repeat(indent) : "\t";
  const indentOf = (usual: string): string | undefined =>
    indent === "habit" || indent === "off" ? choose(indent, usual) : spaces;
  const commaOf = (setting: z.infer<typeof comma>, usual: "," | ", "): "," | ", " | undefined =>
    choose(setting === "space" ? ", " : setting === "no-space" ? "," : setting, usual);
  return {
    instruction: {
      indent: indentOf(habit.instruction.indent),
      gap: choose(settings.mnemonicGap, habit.instruction.gap),
      comma: commaOf(settings.operandComma, habit.instruction.comma),
    },
    data: {
      indent: indentOf(habit.directive.indent),
      gap: choose(settings.dataGap, habit.directive.gap),
      comma: commaOf(settings.dataComma, habit.directive.comma),
    },
    hexCase: choose(settings.hexCase, habit.hexCase),
    mnemonicCase: choose(settings.mnemonicCase, habit.mnemonicCase),
  };
}

function choose<Value>(setting: Value | "habit" | "off", usual: Value): Value | undefined {
  return setting === "habit" ? usual : setting === "off" ? undefined : setting;
}

/** Lines that could not be assembled: the proof would not notice a harmful edit to one. */
function opaqueLines({ program }: Tree): Map<SourceFile, Set<number>> {
  const opaque = new Map<SourceFile, Set<number>>();
  if (!program) return opaque;
  const { lines, files } = program;
  for (let line = 0; line < lines.count; line++) {
    if (lines.kind[line] !== Kind.Opaque) continue;
    const file = files[lines.file[line]];
    opaque.set(file, (opaque.get(file) ?? new Set<number>()).add(lines.number[line]));
  }
  return opaque;
}
