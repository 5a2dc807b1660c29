import { renameInText } from "../../src/engine/fix/rename.ts";
import { gasSyntax } from "../../src/dialect/gas/syntax/index.ts";

const renamed = (text) => renameInText(text, new Map([["Old_1", "New_1"]]), gasSyntax);

test("a rename reaches code and comments", () => {
  expect(renamed("\tcall Old_1\n; See Old_1.\n")).toBe("\tcall New_1\n; See New_1.\n");
});

test.each(["; see @Old_1\n", "; see Cost$Old_1\n", "\tcall MyOld_1\n"])(
  "the end of a longer word stays: %j",
  (text) => expect(renamed(text)).toBe(text),
);
