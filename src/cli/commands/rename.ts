import { rename, type RenameResult } from "../../commands/rename.ts";
import { printable } from "../../report/formats/printable.ts";
import { count } from "../../report/formats/wording.ts";
import { defineCommand, ExitStatus, treeOptions } from "../command.ts";
import { valued } from "../flags.ts";
import { emitPatch } from "../output.ts";

function describe(result: RenameResult, dryRun: boolean): string {
  const { renamed, fileChanges, unchanged, notes } = result;
  const width = Math.max(...renamed.map(({ tree }) => tree.length));
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length === 0 ? [] : ["", title, ...lines.map((line) => `  ${line}`)];
  return [
    `${dryRun ? "Would rename" : "Renamed"} in ${count(fileChanges.length, "file")}. Every image is byte-identical.`,
    ...renamed.map(({ tree, from, to }) => `  ${tree.padEnd(width)}  ${from} → ${to}`),
    ...section(
      "Not changed",
      unchanged.map(
        ({ file, line, column, name, reason }) => `${file}:${line}:${column}: ${name}: ${reason}`,
      ),
    ),
    ...section("Notes", notes),
  ]
    .map((line) => `${printable(line)}\n`)
    .join("");
}

export const renameCommand = defineCommand({
  command: "rename <old> <new> [trees..]",
  describe: "Rename a label in every version, changing no byte",
  builder: (yargs) =>
    yargs
      .positional("old", { type: "string", demandOption: true, describe: "A label or an equate" })
      .positional("new", { type: "string", demandOption: true, describe: "Its new name" })
      .positional("trees", {
        type: "string",
        array: true,
        describe: "The trees to rename in; by default, all",
      })
      .options({
        "dry-run": { type: "boolean", describe: "Print a patch instead of writing" },
        lead: { ...valued, describe: "The tree that says which place OLD means" },
      })
      .example("$0 rename Voice_Start Voice_NoteOn", "Rename it in every tree")
      .example("$0 rename Voice_Start Voice_NoteOn --dry-run", "Show the patch"),

  run(argv, terminal) {
    const { trees, lead, dryRun = false } = argv;
    const { onWritten } = terminal;
    const options = { ...treeOptions(argv, terminal), lead, dryRun, onWritten };
    const result = rename(argv.old, argv.new, trees, options);
    if (dryRun) {
      terminal.err(describe(result, true));
      emitPatch(terminal, undefined, result.fileChanges);
    } else terminal.out(describe(result, false));
    return ExitStatus.Done;
  },
});
