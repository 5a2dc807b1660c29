import { build, imageFormats } from "../../commands/build.ts";
import { checkOutput } from "../../commands/outputs.ts";
import type { Defines } from "../../project/version-spec.ts";
import { DiffminError } from "../../source/diagnostic.ts";
import { defineCommand, ExitStatus, notify, treeOptions } from "../command.ts";
import { repeatable, valued } from "../flags.ts";
import { emitAll, isStandardOutput, type Result, showDiagnostics } from "../output.ts";

function parseDefines(written: readonly string[] = []): Defines {
  return Object.fromEntries(
    written.map((each): [string, string | true] => {
      const match = /^([A-Za-z_.][\w.$]*)(?:=(.*))?$/.exec(each);
      if (!match)
        throw new DiffminError({ message: `"${each}" is not of the form NAME or NAME=VALUE` });
      return [match[1], match[2] ?? true];
    }),
  );
}

export const buildCommand = defineCommand({
  command: "build <inputs..>",
  describe: "Assemble and link a tree, or source files",
  builder: (yargs) =>
    yargs
      .positional("inputs", {
        type: "string",
        array: true,
        demandOption: true,
        describe: "One tree, or source files in link order",
      })
      .options({
        output: { ...valued, alias: "o", demandOption: true, describe: "The image to write" },
        format: {
          choices: imageFormats,
          default: "bin" as const,
          requiresArg: true,
          describe: "The image's format",
        },
        cpu: { ...valued, describe: "The CPU, which also decides the syntax" },
        era: {
          choices: ["current", "legacy"] as const,
          requiresArg: true,
          describe: "The age of the TLCS-900 assembler",
        },
        "include-dir": { ...repeatable, alias: "I", describe: "Search this folder for includes" },
        "bin-include-dir": { ...repeatable, describe: "Search this folder for ca65's .incbin" },
        define: { ...repeatable, alias: "D", describe: "NAME[=VALUE] for the assembler" },
        "ld-define": { ...repeatable, describe: "NAME=VALUE for the linker" },
        script: { ...valued, alias: ["T", "C"], describe: "An ld script or an ld65 config" },
        target: { ...valued, alias: "t", describe: "A cc65 target system" },
        "start-addr": { ...valued, alias: "S", describe: "The start address" },
        feature: { ...repeatable, describe: "Switch on a ca65 feature" },
        "auto-import": {
          type: "boolean",
          alias: "U",
          describe: "Let ca65 import undefined symbols",
        },
        map: { ...valued, describe: "Also write a map file" },
        labels: { ...valued, describe: "Also write a VICE label file" },
      })
      .example("$0 build v10 -o v10.rom", "Build a tree")
      .example("$0 build v9 -D FW_VERSION_BYTE=8 -o v8.rom", "Build another version of it")
      .example("$0 build main.s nmi.s -C nes.cfg -o game.nes", "Link ca65 modules"),

  run(argv, terminal) {
    const result = build(argv.inputs, {
      ...treeOptions(argv, terminal),
      format: argv.format,
      cpu: argv.cpu,
      era: argv.era,
      includeDirs: argv.includeDir,
      binIncludeDirs: argv.binIncludeDir,
      defines: parseDefines(argv.define),
      linkerDefines: parseDefines(argv.ldDefine),
      linkerScript: argv.script,
      target: argv.target,
      startAddress: argv.startAddr,
      features: argv.feature,
      autoImport: argv.autoImport,
    });
    for (const note of result.notes) notify(terminal, note);
    showDiagnostics(terminal, "warning", result.warnings);
    if (result.dumpBytes > 0)
      notify(terminal, `${result.dumpBytes} bytes were taken from the dump.`);

    const files: (Result & { mayReplace?: string })[] = result.outputs.map(({ name, bytes }) => ({
      file: name.replaceAll("%O", () => argv.output),
      content: bytes,
    }));
    if (argv.map !== undefined) files.push({ file: argv.map, content: result.map() });
    if (argv.labels !== undefined)
      files.push({
        file: argv.labels,
        content: result.viceLabels(),
        mayReplace: result.symbolFile,
      });
    const context = {
      ...treeOptions(argv, terminal),
      operands: argv.inputs,
      inputs: result.inputs,
    };
    for (const { file, mayReplace, content } of files)
      if (!isStandardOutput(file)) checkOutput(file, { ...context, mayReplace, content });
    emitAll(terminal, files);
    return ExitStatus.Done;
  },
});
