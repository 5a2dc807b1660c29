import fc from "fast-check";
import { Reading } from "../../src/recipe/reading.ts";
import { Recipes } from "../../src/recipe/recipes.ts";
import { runsIn } from "../../src/recipe/runs.ts";
import { Sources } from "../../src/source/sources.ts";
import { filesAt } from "../project/fixture.ts";
import { callsRead, transcripts } from "./transcripts.ts";

test.each(Object.entries(transcripts))("follows %s", (_, { files, command, calls }) => {
  expect(callsRead(filesAt(files), "/p", command)).toEqual(calls);
});

test.each([
  ["a program's output", "tool v$(date)", ["v…"]],
  [
    "both ways of an open question",
    "if grep a b; then A=1; B=2; tool y; else A=3; B=2; fi; tool $A $B",
    ["y", "…|2"],
  ],
  ["a way out that may not be taken", "A=1; if grep a b; then A=2; exit; fi; tool $A", ["1"]],
  ["a file that the build may have made", "convert a b; [ -f b ] && A=1; tool $A", ["…"]],
  [
    "the output of a script that gives up",
    "tool $(sh -c '[ -f map ] || { echo no map; exit 1; }')",
    ["no|map|…"],
  ],
  [
    "one that gives up in a function",
    "tool $(sh -c 'usage() { echo no; exit 1; }; usage >&2')",
    ["…"],
  ],
])("does not guess at %s", (_, command, calls) => {
  expect(callsRead(filesAt({}), "/p", command)).toEqual(calls);
});

function readAll(text: string) {
  const files = { Makefile: text, "build.sh": text, "sub/build.bat": text };
  const reading = new Reading(new Sources(filesAt(files)));
  return new Recipes(
    reading,
    ["/p", "/p/sub"].flatMap((folder) => runsIn(reading, folder)),
  );
}

test.each([
  ["a script that calls itself twice", "sh build.sh; sh build.sh"],
  ["a function that does", "f() { f; f; }; f"],
  ["a Makefile that does", "all:\n\t$(MAKE) A=1$(A)\n\t$(MAKE) A=2$(A)\n"],
  ["an eval that does", "A = $(eval $$(A))\n$(A)\n"],
  ["a shell that doubles a variable", "A=aa\n" + "A=$A$A\n".repeat(99)],
  ["lists that multiply", `tool ${"{a,b}".repeat(60)} {a,b}x`],
  ["deep brackets", "$(".repeat(20_000)],
  ["deep blocks", "if ( { ".repeat(20_000)],
  ["a long chain of conditions", `if a; then b; ${"elif a; then b; ".repeat(20_000)}`],
])("comes to an end with %s", (_, text) => {
  expect(readAll(text).builds).toEqual([]);
});

test("no splice of two recipes is a crash", () => {
  const texts = Object.values(transcripts).flatMap(({ files }) => Object.values(files));
  const pieces = [
    ...texts.join("\n").match(/\w+|[^]/g),
    "ca65 ",
    "cl65 ",
    "ld65 ",
    "dd ",
    "cmp ",
    "-o ",
  ];
  const stretch = fc
    .tuple(fc.nat(pieces.length), fc.nat(25))
    .map(([at, length]) => pieces.slice(at, at + length).join(""));
  fc.assert(
    fc.property(fc.array(stretch, { maxLength: 12 }), (parts) => {
      expect(() => readAll(parts.join(""))).not.toThrow();
    }),
    { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 500) },
  );
});
