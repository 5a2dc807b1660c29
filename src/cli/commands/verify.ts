import { Chalk } from "chalk";
import { formatColumns, hexAddress, hexBytes } from "../../commands/inspect/columns.ts";
import { describeMismatch, type Difference } from "../../commands/inspect/image-comparison.ts";
import { verify, type Check, type Verification } from "../../commands/verify.ts";
import { printable } from "../../report/formats/printable.ts";
import { defineCommand, ExitStatus, treeOptions } from "../command.ts";
import { showDiagnostics } from "../output.ts";
import { showPath, showSourceLine } from "../places.ts";
import type { Terminal } from "../terminal.ts";

function differenceRow(
  { address, size, built, expected, source }: Difference,
  cwd: string,
): string[] {
  const more = size > built.length ? " ..." : "";
  const origin = source ? printable(showSourceLine(source, cwd)) : "(no source line)";
  return [
    `  ${hexAddress(address)}`,
    `built ${hexBytes(built)}${more}`,
    `expected ${hexBytes(expected)}${more}`,
    origin,
  ];
}

function showCheck(
  { tree, size, dumpBytes, builtBy }: Verification,
  check: Check,
  terminal: Terminal,
): string {
  const paint = new Chalk({ level: terminal.color ? 1 : 0 });
  const count = (bytes: number): string => bytes.toLocaleString("en-US");
  const file =
    check.against === "sha1" ? "its SHA-1" : printable(showPath(check.file, terminal.cwd));
  const leftOut = check.against !== "sha1" && check.leftOut ? `, leaving out ${check.leftOut}` : "";
  const reference = (check.against === "external" ? `its own build, ${file}` : file) + leftOut;
  const head = `${printable(tree)}:`;
  if (check.identical) {
    const origin = builtBy === "external" ? "by its own build" : "from source";
    const taken = dumpBytes > 0 ? `, ${count(dumpBytes)} taken from the dump` : "";
    return `${head} ${paint.green("matches")} ${reference} (${count((("size" in check && check.size) || size) - dumpBytes)} bytes ${origin}${taken})\n`;
  }
  const verdict = `${head} ${paint.red.bold("differs")} from ${reference}`;
  if (check.against === "sha1")
    return `${verdict}: built ${check.actual}, expected ${check.expected}\n`;
  const rows = check.differences.map((each) => differenceRow(each, terminal.cwd));
  const rest = check.differences.reduce((left, each) => left - each.size, check.differingBytes);
  const tail = rest > 0 ? `  ... and ${count(rest)} more\n` : "";
  return `${verdict}: ${describeMismatch(check)}\n${formatColumns("llll", rows)}${tail}`;
}

export const verifyCommand = defineCommand({
  command: "verify [trees..]",
  describe: "Check each image against its dump or checksum",
  builder: (yargs) =>
    yargs
      .positional("trees", { type: "string", array: true, describe: "By default, every tree" })
      .option("external", {
        type: "boolean",
        describe: "Also run each tree's own build command from diffmin.json",
      })
      .example("$0 verify", "Check every tree of the project")
      .example("$0 verify v10 --external", "Also check what the tree's own build makes"),

  run(argv, terminal) {
    const results = verify(argv.trees, { ...treeOptions(argv, terminal), external: argv.external });
    for (const result of results) {
      showDiagnostics(terminal, "warning", result.warnings);
      for (const check of result.checks) terminal.out(showCheck(result, check, terminal));
      if (result.checks.length === 0)
        terminal.out(`${printable(result.tree)}: not checked, as it has no dump or checksum\n`);
    }
    const identical = results.every(({ checks }) => checks.every((check) => check.identical));
    return identical ? ExitStatus.Done : ExitStatus.Failed;
  },
});
