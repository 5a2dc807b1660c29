import { DistinctLines } from "../../src/source/distinct-lines.ts";
import { SourceFile } from "../../src/source/source-file.ts";

test("equal lines share an id, in any file and with any line end", () => {
  const lines = new DistinctLines();
  const idsOf = (text) => [...lines.idsOf(new SourceFile("/a.s", text))];
  const [nop, ret, accented] = ["\tnop", "\tret", "; \xe9"].map((line) => lines.idOf(line));
  expect(new Set([nop, ret, accented]).size).toBe(3);
  expect(idsOf("\tnop\n\tret\n\tnop")).toEqual([nop, ret, nop]);
  expect(idsOf("; \xe9\r\n\tret\r\n\tnop")).toEqual([accented, ret, nop]);
});

test("each question keeps its own answers as lines are added", () => {
  const lines = new DistinctLines();
  const first = lines.idOf("\tnop");
  lines.answersTo("is it code?")[first] = 1;
  for (let number = 0; number < 100; number++) lines.idOf(`\t.byte ${number}`);
  const last = lines.idOf("\tret");
  expect(lines.answersTo("is it code?")[first]).toBe(1);
  expect(lines.answersTo("is it code?")[last]).toBe(0);
  expect(lines.answersTo("is it data?")[first]).toBe(0);
});
