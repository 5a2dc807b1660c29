import picomatch from "picomatch";
import { ca65StyleRules } from "../../../rules/ca65-style/index.ts";
import { fixProject, lintProject } from "../../support/project.ts";

/** One file's text, or several files. In a text of one line, " / " stands for a line end. */
type Files = string | Record<string, string>;

export const text = (short: string) =>
  `${short.replace(/ \/(?= |$)/g, "\n").replaceAll("\n ", "\n")}\n`;

function project(files: Files) {
  const named = Object.entries(typeof files === "string" ? { "main.s": files } : files);
  return Object.fromEntries(
    named.map(([name, short]) => [
      `game/${name}`,
      Buffer.from(short.includes("\n") ? short : text(short)),
    ]),
  );
}

function only(pattern: string, ...others: string[]) {
  const rules = ca65StyleRules
    .map(({ id }) => id)
    .filter((id) => picomatch.isMatch(id, `ca65-style/${pattern}`));
  expect(rules).not.toEqual([]);
  return { cpu: "6502", rules: [...rules, ...others] };
}

export const findings = (pattern: string, files: Files) =>
  lintProject(project(files), only(pattern));

/** A file after the safe fixes, none of which may be refused, and which must leave no others. */
export function fixed(pattern: string, files: Files, name = "main.s") {
  const options = only(pattern, ...(pattern === "**" ? ["consistent-format"] : []));
  const after = fixProject(project(files), options).files;
  expect(lintProject(after, options).filter(({ fix }) => fix === "safe")).toEqual([]);
  return after[`game/${name}`].toString();
}
