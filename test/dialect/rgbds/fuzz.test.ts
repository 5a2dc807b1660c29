import fc from "fast-check";
import { rgbdsSyntax } from "../../../src/dialect/rgbds/syntax/index.ts";
import { DiffminError } from "../../../src/source/diagnostic.ts";
import { brokenPromises } from "../../support/promises.ts";
import { buildRgbds, readCases } from "../../support/rgbds.ts";

const PIECE = /\w+|\s+|[^]/g;
const cases = ["expressions", "statements", "sections", "errors"]
  .flatMap(readCases)
  .filter(({ toolFlags }) => !("rgbfix" in toolFlags));
const texts = cases.flatMap(({ files }) => Object.values(files));
const lines = texts.flatMap((text) => text.match(/.*\n/g) ?? []);
const pieces = [...new Set(texts.flatMap((text) => text.match(PIECE) ?? []))];

const mutation = fc.record({
  file: fc.nat(),
  at: fc.nat(),
  removed: fc.nat(1),
  byLine: fc.boolean(),
  piece: fc.nat(),
});

test("a damaged source or script gives a sound program or a located diagnostic", () => {
  let built = 0;
  const mutations = fc.noBias(fc.array(mutation, { minLength: 1, maxLength: 2 }));
  const property = fc.property(
    fc.noBias(fc.constantFrom(...cases)),
    mutations,
    (original, edits) => {
      const files = { ...original.files };
      for (const { file, at, removed, byLine, piece } of edits) {
        const name = Object.keys(files)[file % Object.keys(files).length];
        const parts = files[name].match(byLine ? /.*\n|.+/g : PIECE) ?? [];
        const pool = byLine ? lines : pieces;
        files[name] = parts
          .toSpliced(at % (parts.length + 1), removed, pool[piece % pool.length])
          .join("");
      }
      try {
        const program = buildRgbds(files, { toolFlags: original.toolFlags });
        expect([files, brokenPromises(program)]).toEqual([files, []]);
        built++;
      } catch (error) {
        if (!(error instanceof DiffminError)) throw error;
        expect(error.diagnostics[0].location).toBeDefined();
      }
    },
  );
  fc.assert(property, { seed: 83, numRuns: 1000, endOnFailure: true });
  expect(built).toBeGreaterThan(100);
});

test("any line splits, and its tokens hold every character but white space", () => {
  const line = fc.array(fc.constantFrom(...pieces)).map((each) => each.join("").replace(/\n/g, ""));
  const property = fc.property(line, (text) => {
    const tokens = rgbdsSyntax.tokenize(text).map(({ start, end }) => text.slice(start, end));
    expect(tokens.join("").replace(/[ \t]/g, "")).toBe(text.replace(/[ \t]/g, ""));
    for (const { start, end } of rgbdsSyntax.splitLine(text).operands)
      expect(start <= end && end <= text.length).toBe(true);
  });
  fc.assert(property, { seed: 83, numRuns: 1000 });
});
