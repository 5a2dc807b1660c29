import { readFileSync } from "node:fs";
import { gasSyntax } from "../../src/dialect/gas/syntax/index.ts";
import { build } from "../../src/dialect/registry.ts";
import { tlcs900 } from "../../src/cpu/tlcs900/index.ts";
import { DiffminError } from "../../src/source/diagnostic.ts";
import { memoryFileSystem } from "../../src/source/file-system.ts";
import { Sources } from "../../src/source/sources.ts";
import { fromHex, lineOf, statementOf, toHex } from "../cpu/tlcs900/assemble.ts";

function rowsOf(name) {
  const text = readFileSync(new URL(`../../../shared/vectors/${name}`, import.meta.url), "utf8");
  const [, ...rows] = text.trimEnd().split("\n");
  return rows.map((row) => row.split("\t"));
}

const vectors = rowsOf("tlcs900.tsv").map(([era, line, bytes]) => ({ era, line, bytes }));
const errors = rowsOf("tlcs900-errors.tsv").map(([line, why]) => ({ line, why }));

/** The bytes of one line, or "refused". Every name that the rows use is defined after the line. */
function assemble(line, era) {
  const names = ["Str", "sym", "SYM", "SYMV", "LATER", "FWD"];
  const text = `\t${line}\n${names.map((name) => `\t.equ ${name}, 1\n`).join("")}`;
  const spec = {
    name: "t",
    root: "/t",
    entries: ["/t/main.s"],
    includeDirs: [],
    defines: {},
    cpu: "tlcs900",
    era,
  };
  try {
    return toHex(build(spec, new Sources(memoryFileSystem({ "/t/main.s": text }))).image);
  } catch (error) {
    if (error instanceof DiffminError && error.diagnostics[0].location?.line === 1)
      return "refused";
    throw error;
  }
}

/** The rows for which `holds` is false. There must be rows. */
function failing(rows, holds) {
  expect(rows.length).toBeGreaterThan(0);
  return rows.filter((row) => !holds(row));
}

describe("the fork's encodings", () => {
  test("assemble in their own era", () => {
    expect(failing(vectors, ({ line, era, bytes }) => assemble(line, era) === bytes)).toEqual([]);
  });

  test("assemble in the current era, removed or not", () => {
    expect(failing(vectors, ({ line, bytes }) => assemble(line, "current") === bytes)).toEqual([]);
  });

  test("decode as one instruction whose spelling gives them back", () => {
    const returns = ({ bytes }) => {
      const instruction = tlcs900("current").decode(fromHex(`${bytes} 00 00 00 00`), 0, 0);
      return assemble(lineOf(instruction.print(gasSyntax)), "current") === bytes;
    };
    expect(failing(vectors, returns)).toEqual([]);
  });

  test("are not called refused where they are current", () => {
    const current = vectors.filter(({ era }) => era === "current");
    expect(
      failing(current, ({ line }) => !tlcs900("current").refusedSpelling(statementOf(line))),
    ).toEqual([]);
  });
});

describe("the fork's errors", () => {
  const cpu = tlcs900("current");
  const removed = errors.filter(({ why }) => /^legacy (mnemonic|operand)/.test(why));

  test("are refused, but for removed spellings", () => {
    const others = errors.filter((row) => !removed.includes(row));
    expect(failing(others, ({ line }) => assemble(line, "current") === "refused")).toEqual([]);
  });

  test("assemble in the legacy era where they once did", () => {
    const once = errors.filter(({ why }) => /^legacy|widened|too large/.test(why));
    expect(failing(once, ({ line }) => assemble(line, "legacy") !== "refused")).toEqual([]);
  });

  test("for removed spellings assemble, and are known to be refused", () => {
    const holds = ({ line }) =>
      assemble(line, "current") !== "refused" && cpu.refusedSpelling(statementOf(line));
    expect(failing(removed, holds)).toEqual([]);
  });

  test("that name a successor give its bytes, and so does the spelling offered", () => {
    const succeeded = removed.flatMap(({ line, why }) => {
      const successor = /; now (\w+ .*)/.exec(why)?.[1];
      return successor ? { line, successor } : [];
    });
    const holds = ({ line, successor }) => {
      const spellings = [
        line,
        successor,
        lineOf(cpu.acceptedSpelling(statementOf(line), gasSyntax)),
      ];
      return new Set(spellings.map((each) => assemble(each, "current"))).size === 1;
    };
    expect(failing(succeeded, holds)).toEqual([]);
  });
});
