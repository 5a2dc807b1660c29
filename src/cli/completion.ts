import { allRules } from "../../rules/index.ts";
import { openProject } from "../commands/open.ts";
import { cpuNames } from "../cpu/registry.ts";
import { unlessRefused } from "../source/diagnostic.ts";

const TAKE_TREES = [
  "report",
  "port",
  "rename",
  "lint",
  "build",
  "verify",
  "symbols",
  "where",
  "disasm",
];

function treeNames(cwd: string): string[] {
  return (unlessRefused(() => openProject({ cwd }).configured()) ?? []).map(({ name }) => name);
}

/**
 * What yargs cannot know: rules, CPUs and the configured trees. `words` ends with the word being
 * typed. Undefined leaves it to yargs, and an empty list to the shell, which completes paths.
 */
export function completeValue(words: readonly string[], cwd: string): string[] | undefined {
  const [command] = words;
  const [previous, typed] = words.slice(-2);
  if (words.length < 2 || typed.startsWith("-")) return undefined;
  const matching = (choices: readonly string[]): string[] =>
    choices.filter((each) => each.startsWith(typed));
  if (previous === "--rule" || previous === "explain")
    return matching(allRules.map(({ id }) => id));
  if (previous === "--cpu") return matching(cpuNames());
  if (previous === "--format" || previous === "--era" || !TAKE_TREES.includes(command))
    return undefined;
  return matching(treeNames(cwd));
}
