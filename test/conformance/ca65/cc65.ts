import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { DiffminError } from "../../../src/source/diagnostic.ts";
import { diskFileSystem } from "../../../src/source/file-system.ts";
import {
  buildIn,
  failureOf,
  filesOf,
  hex,
  modulesOf,
  outputsOf,
  type Project,
  type Settings,
} from "../../support/ca65.ts";
import { scratch } from "../../support/scratch.ts";

export const CC65_HOME = process.env.CC65_HOME ?? "/usr/share/cc65";

/** The bytes of each output file, or else the messages. */
type Result = { outputs: Record<string, string>; errors?: undefined } | { errors: string };

/** Throws if the tool is not installed. */
export function run(tool: string, args: string[], cwd: string) {
  const result = spawnSync(tool, args, {
    cwd,
    timeout: 60_000,
    encoding: "latin1",
    maxBuffer: 2 ** 28,
  });
  if (result.error) throw result.error;
  return result;
}

/** 2.19 calls itself 2.18. Put a build of master first in PATH, and its folder in CC65_HOME, to check that. */
export const installedRelease = /V2\.18/.test(run("ca65", ["--version"], ".").stderr)
  ? "2.19"
  : "master";

const asInstalled = (settings: Settings): Settings => ({ ...settings, release: installedRelease });

const option = (flag: string, value: unknown) => (value === undefined ? [] : [flag, `${value}`]);

const defining = (defines: Settings["defines"] = {}) =>
  Object.entries(defines).flatMap(([name, value]) => ["-D", `${name}=${value}`]);

function write(project: Project) {
  const entries = Object.entries(filesOf(project)).map(([name, content]) => [
    name,
    typeof content === "string" ? Buffer.from(content, "latin1") : content,
  ]);
  return scratch(Object.fromEntries(entries));
}

export function buildWithCc65(project: Project, settings: Settings = {}): Result {
  const folder = write(project);
  const inputs = readdirSync(folder);
  const modules = modulesOf(filesOf(project));
  const assemblerOptions = [
    ...option("--cpu", settings.cpu),
    ...option("-t", settings.target),
    ...defining(settings.defines),
    ...(settings.features ?? []).flatMap((name) => ["--feature", name]),
    ...(settings.autoImport ? ["-U"] : []),
  ];
  const config = inputs.includes("link.cfg") ? "link.cfg" : settings.linkerScript;
  const linkerOptions = [
    ...option("-S", settings.startAddress),
    ...defining(settings.linkerDefines),
    ...(config ? ["-C", config] : ["-t", settings.target ?? "none"]),
  ];
  const steps: [string, string[]][] = [
    ...modules.map((name): [string, string[]] => ["ca65", [...assemblerOptions, name]]),
    ["ld65", [...linkerOptions, "-o", "output", ...modules.map((name) => name.replace(/s$/, "o"))]],
  ];
  for (const [tool, args] of steps) {
    const { status, stderr } = run(tool, args, folder);
    if (status !== 0) return { errors: stderr };
  }
  const outputs = readdirSync(folder)
    .filter((name) => !inputs.includes(name) && !name.endsWith(".o"))
    .map((name) => [name, hex(readFileSync(join(folder, name)))]);
  return { outputs: Object.fromEntries(outputs) };
}

/** From the disk, so that an installed cc65's files are found. */
export function buildWithDiffmin(project: Project, settings: Settings = {}): Result {
  try {
    const program = buildIn(
      write(project),
      diskFileSystem,
      filesOf(project),
      asInstalled(settings),
    );
    return { outputs: outputsOf(program) };
  } catch (error) {
    if (error instanceof DiffminError) return { errors: error.message };
    throw error;
  }
}

export function expectSameBytes(project: Project, settings?: Settings) {
  const real = buildWithCc65(project, settings);
  expect(real.errors).toBeUndefined();
  expect(buildWithDiffmin(project, settings)).toEqual(real);
}

export function expectBothRefuse(project: Project, settings?: Settings) {
  expect(buildWithCc65(project, settings).errors).toBeDefined();
  expect(buildWithDiffmin(project, settings).errors).toBeDefined();
}

/** Sorts out the lines that the real tools refuse. Each of their runs names some of them. */
function refusedByCc65(lines: string[], frame: (lines: string[]) => string, settings: Settings) {
  const first = frame(["\0"]).split("\n").indexOf("\0") + 1;
  const refused = new Set<number>();
  for (;;) {
    // ca65 may swallow the line after a bad one.
    const source = frame(lines.flatMap((line, index) => [refused.has(index) ? "" : line, ""]));
    const { errors } = buildWithCc65(source, settings);
    if (errors === undefined) return refused;
    const before = refused.size;
    for (const [, own, linkers] of errors.matchAll(
      /main\.s(?:[(:](\d+)\)?: Error|', line (\d+))/g,
    )) {
      refused.add((Number(own ?? linkers) - first) >> 1);
    }
    if (refused.size === before) throw new Error(errors);
  }
}

/**
 * Expects the lines that cc65 refuses to be refused, and the others to give the same bytes. Each
 * must stand alone between the two parts of the frame. Gives how many there were of each sort.
 */
export function expectSameLines(
  lines: string[],
  { before = "", after = "" },
  settings: Settings = {},
) {
  const frame = (middle: string[]) => [before, ...middle, after, ""].join("\n");
  const refused = refusedByCc65(lines, frame, settings);
  const accepted = lines.filter((_, index) => !refused.has(index));
  const wronglyAccepted = lines.filter(
    (line, index) => refused.has(index) && !failureOf(frame([line]), asInstalled(settings)),
  );
  expect(wronglyAccepted).toEqual([]);
  expectSameBytes(frame(accepted), settings);
  return { accepted: accepted.length, refused: refused.size };
}
