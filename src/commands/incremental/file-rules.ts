import { toolchainOf } from "../../dialect/registry.ts";
import { excerptWith, type Habit, learnHabit } from "../../engine/habit.ts";
import type { RuleOutput } from "../../engine/run-rules.ts";
import { Workspace } from "../../engine/workspace.ts";
import { cached } from "../../source/collections.ts";
import { SourceFile } from "../../source/source-file.ts";
import type { Job } from "../job.ts";
import type { Memo } from "./memo.ts";
import { isFileRule } from "./rule-reach.ts";

/** The habit of each of the memo's trees, with these files in the place of its own. */
export function habitsWith(files: readonly SourceFile[], memo: Memo, job: Job): Habit[] {
  const edited = new Map(files.map((file) => [file.path, file]));
  const decoded = new Map<Uint8Array, SourceFile>();
  const original = (path: string): SourceFile => {
    const { content = new Uint8Array() } = memo.files.get(path) ?? {};
    return cached(decoded, content, () => SourceFile.decode(path, content));
  };
  const specs = [...job.named, ...job.siblings];
  return memo.trees.map((tree, index) =>
    learnHabit(
      toolchainOf(specs[index]).syntax,
      tree.macros,
      tree.files.map(({ path, lineCount }) => ({
        lineCount: edited.get(path)?.lineStarts.length ?? lineCount,
        line: (number) => (edited.get(path) ?? original(path)).line(number),
      })),
    ),
  );
}

/** Runs the rules that need only one file at a time on these files alone, in each tree that reads them. */
export function checkFiles(
  files: readonly SourceFile[],
  habits: readonly Habit[],
  memo: Memo,
  { named, siblings, rules, sources }: Job,
): RuleOutput {
  const trees = [...named, ...siblings].map((spec, index) => {
    const { cpu, syntax } = toolchainOf(spec);
    const paths = new Set(memo.trees[index].files.map(({ path }) => path));
    const own = files.filter(({ path }) => paths.has(path));
    return excerptWith({ spec, cpu, syntax, files: own, program: undefined }, habits[index]);
  });
  const options = { rules: rules.filter(({ rule }) => isFileRule(rule.id)), lead: memo.lead };
  return Workspace.of(trees, sources, options).results;
}
