import { join } from "node:path";
import { importDumps } from "../../commands/import.ts";
import { printable } from "../../report/formats/printable.ts";
import { defineCommand, ExitStatus, notify, treeOptions } from "../command.ts";
import { valued } from "../flags.ts";

/** The flags that `import`, `report` and `disasm` share. */
export const dumpFlags = {
  cpu: { ...valued, describe: "The CPU of bare dumps, where they do not tell" },
  "start-addr": { ...valued, describe: "The address of their first byte, where they do not tell" },
} as const;

export const importCommand = defineCommand({
  command: "import <dumps..>",
  describe: "Start a project from dumps that have no source",
  builder: (yargs) =>
    yargs
      .positional("dumps", {
        type: "string",
        array: true,
        demandOption: true,
        describe: "The dumps of one program's versions, oldest first",
      })
      .options({
        output: {
          ...valued,
          alias: "o",
          demandOption: true,
          describe: "The folder for the trees and their diffmin.json",
        },
        ...dumpFlags,
      })
      .example("$0 import ntsc.nes pal.nes -o game", "Write game/ntsc and game/pal")
      .example("$0 import v1.rom v2.rom -o os --cpu 65c02 --start-addr 0x8000", "Without vectors"),

  run(argv, terminal) {
    const { output, cpu, startAddr: startAddress } = argv;
    const options = { ...treeOptions(argv, terminal), output, cpu, startAddress };
    const { names, notes } = importDumps(argv.dumps, options);
    terminal.onWritten?.(`the project ${output}`);
    for (const note of notes) notify(terminal, note);
    const lines = [
      ...names.map((name) => `Wrote ${join(output, name)}, which builds to exactly its dump.`),
      `Wrote ${join(output, "diffmin.json")}.`,
    ];
    terminal.out(lines.map((line) => `${printable(line)}\n`).join(""));
    return ExitStatus.Done;
  },
});
