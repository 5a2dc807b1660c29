import { basename } from "node:path";
import { init } from "../../commands/init.ts";
import { printable } from "../../report/formats/printable.ts";
import { defineCommand, ExitStatus } from "../command.ts";

export const initCommand = defineCommand({
  command: "init",
  describe: "Find the trees, link scripts and dumps, and write diffmin.json",
  builder: (yargs) => yargs.hide("config").example("$0 init", "In the folder that holds the trees"),

  run(_argv, terminal) {
    const { files, notes } = init({ cwd: terminal.cwd });
    const written = `Wrote ${files.map((file) => basename(file)).join(" and ")}.`;
    terminal.out(`${[...notes, written].map(printable).join("\n")}\n`);
    return ExitStatus.Done;
  },
});
