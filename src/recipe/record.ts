import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { DiffminError } from "../source/diagnostic.ts";
import { diskFileSystem } from "../source/file-system.ts";
import { Sources } from "../source/sources.ts";
import type { Invocation } from "./command.ts";
import { Reading } from "./reading.ts";
import { runCommand } from "./run-command.ts";
import { toolNamed } from "./tools.ts";

/** Besides the toolchain: what carries an image on, or compares it. */
const CARRIER = /^(?:cp|mv|dd|cmp|(?:.+-)?objcopy(?:-\d+)?|(?:md5|sha\d*)sum)$/;
const IF_IT_FAILS =
  "Nothing was set up. To keep the images that it did link, end the command with `|| true`.";

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** Notes its call, and hands over to the real program, whose own children go unnoted. */
function wrapper(name: string, folder: string): string {
  return `#!/bin/sh
calls=${quoted(join(folder, "calls"))}
call=$(mktemp "$calls/XXXXXXXX")
printf '%s\\0' "$(pwd -P)" ${quoted(name)} "$@" > "$call"
echo "\${call##*/}" >> "$calls/order"
PATH=$(printf %s "$PATH" | tr : '\\n' | grep -vxF ${quoted(join(folder, "bin"))} | paste -sd: -)
exec ${quoted(name)} "$@"
`;
}

/**
 * Runs a shell command once, and gives the calls that it made of the assemblers and linkers on the
 * PATH. Throws DiffminError if the command fails.
 */
export function recordCalls(command: string, cwd: string): Invocation[] {
  if (process.platform === "win32") {
    throw new DiffminError({
      message: "--from needs a POSIX shell",
      hint: "Run it in WSL, or leave it out to have the batch files read.",
    });
  }
  const reading = new Reading(new Sources(diskFileSystem));
  const path = process.env.PATH ?? "";
  const names = path
    .split(delimiter)
    .flatMap((folder) => reading.names(folder) ?? [])
    .filter((name) => toolNamed(name) ?? CARRIER.test(name));
  const folder = mkdtempSync(join(tmpdir(), "diffmin-record-"));
  try {
    const [bin, calls] = ["bin", "calls"].map((name) => join(folder, name));
    for (const each of [bin, calls]) mkdirSync(each);
    for (const name of new Set(names))
      writeFileSync(join(bin, name), wrapper(name, folder), { mode: 0o755 });
    runCommand(command, cwd, { PATH: bin + delimiter + path }, IF_IT_FAILS);
    if (readdirSync(calls).length === 0) return [];
    const order = readFileSync(join(calls, "order"), "utf8").trimEnd().split("\n");
    return order.map((id) => {
      const [where, ...words] = readFileSync(join(calls, id), "utf8").split("\0").slice(0, -1);
      return { cwd: where, words };
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
