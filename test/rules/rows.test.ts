import { diffArrays } from "diff";
import { fixProject } from "../support/project.ts";
import { ca65Project, noise } from "../support/trees.ts";

function tree(bytes, comment: (row: number) => string = () => "") {
  const rows = [];
  for (let at = 0; at < bytes.length; at += 8)
    rows.push(`.byte ${bytes.slice(at, at + 8).join(", ")}${comment(at / 8)}`);
  return ["Draw:", "lda Level,x", "rts", "Level:", ...rows];
}

const plainDiff = (files) =>
  diffArrays(files["v1/main.s"].split("\n"), files["v2/main.s"].split("\n"))
    .filter(({ added, removed }) => added || removed)
    .reduce((sum, { count }) => sum + count, 0);

const fix = (files) => fixProject(files, { cpu: "6502" }).files;
const level = (seed) => Array.from(noise(seed, 160), (byte) => byte & 0x7f);

test("rows are cut again between any two changes", () => {
  const changed = level(1).toSpliced(130, 0, 1).toSpliced(70, 2).toSpliced(11, 0, 1, 2, 3);
  const files = ca65Project({ v1: tree(level(1)), v2: tree(changed) });
  // Each change leaves one row of the lead, and at most two parts of rows in the other.
  expect(plainDiff(fix(files))).toBeLessThanOrEqual(9);
});

test.each([1, 2, 3, 4, 5, 6, 7, 8])("the plain diff is never longer (seed %i)", (seed) => {
  const old = level(seed).map((byte) => (seed % 2 === 0 && byte > 8 ? 0 : byte));
  const changed = [...noise(seed + 50, 6)].reduce(
    (bytes, at) => bytes.toSpliced(at % 160, at % 2, 99, 98),
    old,
  );
  const files = ca65Project({ v1: tree(old), v2: tree(changed) });
  expect(plainDiff(fix(files))).toBeLessThanOrEqual(plainDiff(files));
});

test("rows with comments stay as they are", () => {
  const comment = (row) => ` ; screen ${row}`;
  const changed = level(1).toSpliced(11, 0, 1, 2, 3);
  const files = ca65Project({ v1: tree(level(1), comment), v2: tree(changed, comment) });
  expect(fix(files)["v1/main.s"]).toBe(files["v1/main.s"]);
});
