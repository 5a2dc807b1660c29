import { basename } from "node:path";
import { init } from "../../commands/init.ts";
import { printable } from "../../report/formats/printable.ts";
import { DiffminError } from "../../source/diagnostic.ts";
import { defineCommand, ExitStatus, treeOptions } from "../command.ts";
import { valued } from "../flags.ts";

export const initCommand = defineCommand({
  command: "init",
  describe: "Read the project's own build, find the trees and dumps, and write diffmin.json",
  builder: (yargs) =>
    yargs
      .hide("config")
      .options({
        from: {
          ...valued,
          describe: "Run this build command once, and record how it calls the tools",
        },
      })
      .example("$0 init", "In the folder that holds the trees; runs nothing")
      .example("$0 init --from 'make -B'", "For a build that cannot be read"),

  run(argv, terminal) {
    if (argv.config !== undefined) {
      throw new DiffminError({
        message: "init takes no --config: it writes into the current folder",
      });
    }
    const { files, notes } = init({ ...treeOptions(argv, terminal), from: argv.from });
    const written = `Wrote ${files.map((file) => basename(file)).join(" and ")}.`;
    terminal.out(`${[...notes, written].map(printable).join("\n")}\n`);
    return ExitStatus.Done;
  },
});
