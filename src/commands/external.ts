import { statSync } from "node:fs";
import type { Program } from "../model/program.ts";
import type { VersionSpec } from "../model/version.ts";
import { readDump, type Dump } from "../dump/dump.ts";
import { runCommand } from "../recipe/run-command.ts";
import { DiffminError } from "../source/diagnostic.ts";
import { diskFileSystem } from "../source/file-system.ts";
import { Sources } from "../source/sources.ts";
import { unlessAbsent } from "../source/system-error.ts";
import type { WriteOptions } from "../source/write.ts";
import { compareImage, describeMismatch, mainOutput } from "./inspect/image-comparison.ts";
import type { TreeOptions } from "./options.ts";

type External = NonNullable<VersionSpec["external"]>;
type Environment = Readonly<Record<string, string>>;

/** Changes whenever the file is written, whatever the clock says. */
function stamp(path: string): string | undefined {
  const status = unlessAbsent(() => statSync(path, { bigint: true }));
  return status && `${status.ino} ${status.size} ${status.mtimeNs} ${status.ctimeNs}`;
}

/** Runs the trees' own builds and reads what they wrote. Trees may share a command, which runs once. */
export function buildExternally(
  specs: readonly VersionSpec[],
  onNotice: TreeOptions["onNotice"],
  environment: Environment = {},
): Map<VersionSpec, Dump> {
  const commands = new Map<string, [VersionSpec, External][]>();
  for (const spec of specs) {
    if (!spec.external) continue;
    const key = `${spec.external.cwd}\n${spec.external.command}`;
    commands.set(key, [...(commands.get(key) ?? []), [spec, spec.external]]);
  }

  const outputs = new Map<VersionSpec, Dump>();
  for (const trees of commands.values()) {
    const [[, first]] = trees;
    const stamps = trees.map(([, { output }]) => stamp(output));
    onNotice?.(`Running \`${first.command}\`.`);
    runCommand(first.command, first.cwd, environment);
    for (const [index, [spec, external]] of trees.entries()) {
      refuseStale(external, stamps[index]);
      outputs.set(spec, readDump(external.output, new Sources(diskFileSystem)));
    }
  }
  return outputs;
}

/** A recipe that lacks a dependency finds nothing to do, and its old output would prove nothing. */
function refuseStale({ command, output }: External, before: string | undefined): void {
  const after = stamp(output);
  if (after === undefined) {
    throw new DiffminError({
      message: `\`${command}\` did not write ${output}`,
      hint: 'Correct the "output" of the tree\'s "external" setting.',
    });
  }
  if (after === before) {
    throw new DiffminError({
      message: `${output} is stale: \`${command}\` did not write it again`,
      hint: "Use a command that always builds, such as `make -B`.",
    });
  }
}

export function requireExternal(specs: readonly VersionSpec[]): void {
  if (specs.some(({ external }) => external)) return;
  throw new DiffminError({
    message: "--external needs a build command, and none of these trees has one",
    hint: 'In diffmin.json, give a tree "external": { "command": "make -B", "output": "out.rom" }.',
  });
}

/** The second proof of a fix: with the fix in place, each tree's own build must give its image. */
export function externalProof(
  programs: readonly Program[],
  onNotice?: TreeOptions["onNotice"],
): WriteOptions["confirm"] {
  const specs = programs.map(({ spec }) => spec);
  requireExternal(specs);
  return (environment) => {
    try {
      const outputs = buildExternally(specs, onNotice, environment);
      for (const program of programs) {
        const output = outputs.get(program.spec);
        if (output) requireSameImage(program, output);
        else
          onNotice?.(`${program.spec.name} has no build command, so only diffmin has proved it.`);
      }
    } catch (error) {
      if (!(error instanceof DiffminError)) throw error;
      const [cause] = error.diagnostics;
      const hint =
        cause.hint ?? "`diffmin verify --external` shows whether the build works without the fix.";
      throw new DiffminError({ ...cause, message: `the fix is undone, as ${cause.message}`, hint });
    }
  };
}

function requireSameImage(program: Program, output: Dump): void {
  const comparison = compareImage(mainOutput(program), output, program);
  if (comparison.identical) return;
  const source = comparison.differences.at(0)?.source;
  throw new DiffminError({
    message: `${program.spec.name}'s own build gives another image: ${describeMismatch(comparison)}`,
    location: source && { file: source.file, line: source.line, column: 1 },
  });
}
