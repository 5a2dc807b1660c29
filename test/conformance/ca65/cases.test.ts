import { readFileSync } from "node:fs";
import { keywords } from "../../../src/dialect/ca65/syntax/keywords.ts";
import { casesByTopic } from "../../support/ca65-cases.ts";
import { buildWithCc65, run } from "./cc65.ts";

describe.each(casesByTopic)("%s", (_, cases) => {
  test.each(cases)("cc65 agrees: $name", ({ files, settings, outputs, error }) => {
    const expected = error ? { errors: expect.stringMatching(/Error|Fatal/i) } : { outputs };
    expect(buildWithCc65(files, settings)).toEqual(expected);
  });
});

test("every keyword in the real assembler's table is known, and has a case", () => {
  const program = readFileSync(run("sh", ["-c", "command -v ca65"], ".").stdout.trim(), "latin1");
  const words = (program.match(/(?<=\0)\.[A-Z][A-Z\d]+(?=\0)/g) ?? []).map((word) =>
    word.toLowerCase(),
  );
  expect(words.length).toBeGreaterThan(120);
  expect(words.filter((word) => !keywords.has(word))).toEqual([]);

  const sources = casesByTopic.flatMap(([, cases]) =>
    cases.flatMap(({ files }) => Object.values(files)),
  );
  const used = new Set(sources.join().toLowerCase().match(/\.\w+/g));
  const differOnPurpose = [".p4510", ".time"];
  expect([...keywords.keys()].filter((word) => !used.has(word))).toEqual(differOnPurpose);
});
