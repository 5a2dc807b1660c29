import { assemble, brief, diagnosticsOf, hexOf } from "../../support/gas.ts";
import { assembled, lines, linked, refused } from "../../support/gas-cases.ts";

const expanded = (source) => (typeof source === "string" ? lines(source) : source);

describe.each(Object.entries({ ...assembled, "link scripts": linked }))("%s", (_, cases) => {
  test.each(cases)("%j", (source, image) => {
    expect(hexOf(assemble(expanded(source)).image)).toBe(image);
  });
});

test.each(refused)("refuses %j", (source, diagnostic) => {
  expect(brief(diagnosticsOf(expanded(source))[0])).toBe(diagnostic);
});
