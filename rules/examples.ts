import type { ExampleFiles } from "../src/rule-api.ts";

const LINK_SCRIPT = "SECTIONS { .text 0xe00000 : { *(.text) } }\n";

/** The main.s of each tree, from its lines: a line that is no label or comment is indented. */
export function sources(trees: Readonly<Record<string, readonly string[]>>): ExampleFiles {
  const indented = (line: string): string =>
    /^(\S+:|;|\.set |\.equ |$)/.test(line) ? line : `\t${line}`;
  return Object.fromEntries(
    Object.entries(trees).map(([tree, lines]) => [
      `${tree}/main.s`,
      lines.map((line) => `${indented(line)}\n`).join(""),
    ]),
  );
}

/** As `sources`, with a link script for each tree that puts it at 0xe00000. */
export function project(trees: Readonly<Record<string, readonly string[]>>): ExampleFiles {
  const scripts = Object.keys(trees).map((tree): [string, string] => [
    `${tree}/rom.ld`,
    LINK_SCRIPT,
  ]);
  return { ...sources(trees), ...Object.fromEntries(scripts) };
}
