import { readFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "../../support/cli.ts";
import { scratch } from "../../support/scratch.ts";

/** One file's text, or several files. In a text, " / " stands for a line end. */
type Files = string | Record<string, string>;

export const text = (short: string) => `${short.split(/ \/(?= |$) ?/).join("\n")}\n`;

function project(files: Files) {
  const named = typeof files === "string" ? { "main.s": files } : files;
  const contents = Object.entries(named).map(([name, short]) => [
    `game/${name}`,
    short.includes("\n") ? short : text(short),
  ]);
  const config = { trees: { game: { cpu: "6502", entry: "main.s" } } };
  return scratch({ ...Object.fromEntries(contents), "diffmin.json": JSON.stringify(config) });
}

async function lint(cwd: string, rule: string, ...flags: string[]) {
  const args = ["lint", "--format", "json", "--rule", `ca65-style/${rule}`, ...flags];
  const { status, stdout, stderr } = await run(args, { cwd });
  if (status === 2) throw new Error(stderr);
  return JSON.parse(stdout).findings as {
    rule: string;
    file: string;
    line: number;
    message: string;
  }[];
}

export const findings = (rule: string, files: Files) => lint(project(files), rule);

/** The file after the safe fixes, which must leave nothing for a second run. */
export async function fixed(rule: string, files: Files, name = "main.s") {
  const cwd = project(files);
  const read = () => readFileSync(join(cwd, "game", name), "utf8");
  await lint(cwd, rule, "--fix");
  const once = read();
  await lint(cwd, rule, "--fix");
  expect(read()).toBe(once);
  return once;
}
