import { replaceText } from "../../src/engine/edit.ts";
import { withoutCollisions } from "../../src/engine/fix/merge.ts";
import { SourceFile } from "../../src/source/source-file.ts";

const file = new SourceFile("/a.s", "x".repeat(20));

function landing(...ranges) {
  const fixes = ranges.map(([start, end, text]) => ({
    edits: [replaceText(file, start, end, text)],
  }));
  return withoutCollisions(fixes).map((fix) => fixes.indexOf(fix));
}

// prettier-ignore
test.each([
  ["fixes that share an edit land together", [[2, 6, "a"], [2, 6, "a"], [2, 6, "a"]], [0, 1, 2]],
  ["they all wait for an earlier rival", [[4, 8, "b"], [2, 6, "a"], [2, 6, "a"]], [0]],
  ["also for one that starts before them", [[0, 4, "b"], [2, 6, "a"], [2, 6, "a"]], [0]],
  ["a later rival waits for them", [[2, 6, "a"], [2, 6, "b"], [2, 6, "a"]], [0, 2]],
  ["edits that only touch do not collide", [[2, 6, "a"], [6, 8, "b"], [6, 6, "c"]], [0, 1, 2]],
])("%s", (_, ranges, expected) => {
  expect(landing(...ranges)).toEqual(expected);
});
