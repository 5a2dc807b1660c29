import { readFileSync } from "node:fs";
import { keywords } from "../../../src/syntax/ca65/keywords.ts";
import { casesByTopic } from "../../support/ca65-cases.ts";
import { buildWithCc65 } from "./cc65.ts";

const MANUAL = "/usr/share/doc/cc65/html/ca65.html";

describe.each(casesByTopic)("%s", (_, cases) => {
  test.each(cases)("cc65 agrees: $name", ({ files, settings, outputs, error }) => {
    const expected = error ? { errors: expect.stringMatching(/Error|Fatal/i) } : { outputs };
    expect(buildWithCc65(files, settings)).toEqual(expected);
  });
});

test("every directive and function of the manual is known, and has a case", () => {
  const headings = readFileSync(MANUAL, "latin1").match(/<H2><A NAME="\.[^]*?<\/H2>/g) ?? [];
  const documented = new Set(
    headings
      .join()
      .toLowerCase()
      .match(/(?<![\w#])\.[a-z]\w+/g),
  );
  documented.delete(".html");
  expect(documented.size).toBeGreaterThan(130);
  expect([...documented].filter((word) => !keywords.has(word))).toEqual([]);

  const sources = casesByTopic.flatMap(([, cases]) =>
    cases.flatMap(({ files }) => Object.values(files)),
  );
  const used = new Set(sources.join().toLowerCase().match(/\.\w+/g));
  // The first two differ from cc65 on purpose; the expression tests have the others.
  const elsewhere = [
    ".p4510",
    ".time",
    ".bankbyte",
    ".hibyte",
    ".hiword",
    ".lobyte",
    ".max",
    ".min",
  ];
  expect([...documented].filter((word) => !used.has(word)).sort()).toEqual(elsewhere.sort());
});
