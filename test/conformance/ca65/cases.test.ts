import { readFileSync } from "node:fs";
import { keywords } from "../../../src/dialect/ca65/syntax/keywords.ts";
import { casesByTopic, casesFor } from "../../support/ca65-cases.ts";
import { buildWithCc65, installedRelease, run } from "./cc65.ts";

describe.each(casesByTopic)("%s", (_, cases) => {
  test.each(casesFor(installedRelease, cases))(
    "cc65 agrees: $name",
    ({ files, settings, outputs, error }) => {
      const expected = error ? { errors: expect.stringMatching(/Error|Fatal/i) } : { outputs };
      expect(buildWithCc65(files, settings)).toEqual(expected);
    },
  );
});

test("every keyword in the real assembler's table is known, and has a case", () => {
  const program = readFileSync(run("sh", ["-c", "command -v ca65"], ".").stdout.trim(), "latin1");
  const words = (program.match(/(?<=\0)\.[A-Z][A-Z\d]+(?=\0)/g) ?? []).map((word) =>
    word.toLowerCase(),
  );
  expect(words.length).toBeGreaterThan(120);
  // Master's messages call .ident by this name.
  expect(words.filter((word) => !keywords.has(word) && word !== ".makeident")).toEqual([]);

  const sources = casesByTopic.flatMap(([, cases]) =>
    cases.flatMap(({ files }) => Object.values(files)),
  );
  const used = new Set(sources.join().toLowerCase().match(/\.\w+/g));
  const differOnPurpose = [
    ".p4510",
    ".time",
    ".p45gs02",
    ".p6280",
    ".pce02",
    ".pm740",
    ".psweet16",
  ];
  expect([...keywords.keys()].filter((word) => !used.has(word))).toEqual(differOnPurpose);
});
