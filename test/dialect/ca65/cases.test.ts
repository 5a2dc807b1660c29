import { assemble, failureOf, outputsOf } from "../../support/ca65.ts";
import { casesByTopic } from "../../support/ca65-cases.ts";

describe.each(casesByTopic)("%s", (_, cases) => {
  test.each(cases.filter(({ error }) => !error))("$name", ({ files, settings, outputs }) => {
    expect(outputsOf(assemble(files, settings))).toEqual(outputs);
  });

  test.each(cases.filter(({ error }) => error))("refuses $name", ({ files, settings, error }) => {
    expect(failureOf(files, settings)?.message).toBe(`/tree/${error}`);
  });
});
