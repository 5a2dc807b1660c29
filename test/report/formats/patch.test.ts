import { applyPatch } from "diff";
import fc from "fast-check";
import { formatPatch, showPatch } from "../../../src/report/formats/index.ts";
import { RAW_CONTROL } from "../../support/report.ts";

const bytes = (text) => Buffer.from(text, "latin1");
function patch(before, after, path = "/p/v9/a.s") {
  const change = {
    path,
    before: before === undefined ? undefined : bytes(before),
    after: bytes(after),
  };
  return Buffer.from(formatPatch([change], "/p")).toString("latin1");
}

test("keeps bytes and line ends, and says where the last line has none", () => {
  expect(patch("; caf\xe9\r\nold", "; caf\xe9\r\nnew\r\n")).toBe(
    "--- a/v9/a.s\n+++ b/v9/a.s\n@@ -1,2 +1,2 @@\n ; caf\xe9\r\n-old\n\\ No newline at end of file\n+new\r\n",
  );
});

test("creates a file, and quotes its name as git does", () => {
  expect(patch(undefined, "x\n", "/p/é a.s")).toBe(
    '--- /dev/null\n+++ "b/\\303\\251 a.s"\n@@ -0,0 +1,1 @@\n+x\n',
  );
});

test("names the folder to apply it in, where a file lies outside the current one", () => {
  expect(patch("a\n", "b\n", "/q/a.s")).toMatch(/^# Apply this patch in \.\.\n--- a\/q\/a\.s\n/);
});

test("turns any text into any other", () => {
  const file = fc
    .tuple(
      fc.array(fc.constantFrom("a", "a", "a", "b", "c", "", "-- d", "\xff"), {
        maxLength: 60,
        size: "max",
      }),
      fc.constantFrom("", "\n"),
    )
    .map(([lines, end]) => lines.join("\n") + end);
  const property = fc.property(file, file, (before, after) => {
    fc.pre(before !== after);
    expect(applyPatch(before, patch(before, after))).toBe(after);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("on a terminal, control characters are spelled out", () => {
  const shown = showPatch(bytes(patch("a\r\n", "\x1b[2J\r\n")), false);
  expect(shown).toContain("\n+<U+001B>[2J\n");
  expect(shown).not.toMatch(RAW_CONTROL);
});
