import { Kind, NONE } from "../../src/model/program.ts";
import { mergeRegions, Recorder } from "../../src/model/recorder.ts";

const column = (table, name: string) => [...table[name].slice(0, table.count)];

test("placing sorts statements into image order, drops those without bytes, and sizes their lines", () => {
  const recorder = new Recorder();
  const rows = [
    // chunk, offset, sizes of the line's statements
    [0, 0, [2, 0, 1]],
    [1, 0, [4]],
    [2, 0, [5]],
    [1, 4, [1]],
  ];
  for (const [chunk, start, sizes] of rows) {
    const line = recorder.addLine(0, 1, 0, 0, NONE, chunk, start);
    let offset = start;
    for (const size of sizes) {
      recorder.addStatement(chunk, offset, size, Kind.Bytes, line);
      offset += size;
    }
  }
  const { lines, statements } = recorder.place([10, 0, NONE]);
  expect(column(statements, "offset")).toEqual([0, 4, 10, 12]);
  expect(column(statements, "line")).toEqual([1, 3, 0, 0]);
  expect(column(lines, "offset")).toEqual([10, 0, NONE, 4]);
  expect(column(lines, "size")).toEqual([3, 4, 0, 1]);
});

test("regions are joined only where both offset and address run on", () => {
  const region = (offset: number, size: number, address: number) => ({
    name: "r",
    offset,
    size,
    address,
    loadAddress: address,
  });
  expect(
    mergeRegions([region(2, 2, 102), region(0, 2, 100), region(4, 0, 7), region(4, 1, 100)]),
  ).toEqual([region(0, 4, 100), region(4, 1, 100)]);
});
