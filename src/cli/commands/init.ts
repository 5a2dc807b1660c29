import { basename } from "node:path";
import { init } from "../../commands/init.ts";
import { printable } from "../../report/formats/printable.ts";
import { DiffminError } from "../../source/diagnostic.ts";
import { defineCommand, ExitStatus, treeOptions } from "../command.ts";

export const initCommand = defineCommand({
  command: "init",
  describe: "Find the trees, link scripts and dumps, and write diffmin.json",
  builder: (yargs) => yargs.hide("config").example("$0 init", "In the folder that holds the trees"),

  run(argv, terminal) {
    if (argv.config !== undefined) {
      throw new DiffminError({
        message: "init takes no --config: it writes into the current folder",
      });
    }
    const { files, notes } = init(treeOptions(argv, terminal));
    const written = `Wrote ${files.map((file) => basename(file)).join(" and ")}.`;
    terminal.out(`${[...notes, written].map(printable).join("\n")}\n`);
    return ExitStatus.Done;
  },
});
