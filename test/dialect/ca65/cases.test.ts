import { releaseNames } from "../../../src/dialect/ca65/release.ts";
import { assemble, failureOf, outputsOf } from "../../support/ca65.ts";
import { casesByTopic, casesFor } from "../../support/ca65-cases.ts";

describe.each(releaseNames)("%s", (release) => {
  describe.each(casesByTopic)("%s", (_, all) => {
    const cases = casesFor(release, all);
    test.each(cases.filter(({ error }) => !error))("$name", ({ files, settings, outputs }) => {
      expect(outputsOf(assemble(files, settings))).toEqual(outputs);
    });

    test.each(cases.filter(({ error }) => error))("refuses $name", ({ files, settings, error }) => {
      expect(failureOf(files, settings)?.message).toBe(`/tree/${error}`);
    });
  });
});
