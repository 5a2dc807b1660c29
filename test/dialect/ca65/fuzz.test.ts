import fc from "fast-check";
import { DiffminError } from "../../../src/source/diagnostic.ts";
import { assemble } from "../../support/ca65.ts";
import { mutatedCases } from "../../support/ca65-cases.ts";
import { brokenPromises } from "../../support/promises.ts";

test("a damaged source or config gives a sound program or a located diagnostic", () => {
  let built = 0;
  const property = fc.property(mutatedCases, ({ files, settings }) => {
    try {
      expect(brokenPromises(assemble(files, settings))).toEqual([]);
      built++;
    } catch (error) {
      if (!(error instanceof DiffminError)) throw error;
      expect(error.diagnostics[0].location).toBeDefined();
    }
  });
  fc.assert(property, { seed: 65, numRuns: 3000 });
  expect(built).toBeGreaterThan(200);
});
