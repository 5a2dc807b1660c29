import { reportProject } from "../support/project.ts";
import { ca65Project } from "../support/trees.ts";
import { code, growing, word } from "./pairs.ts";

test("the last bytes of one region do not tell where the next one went", () => {
  const startOf = (isNew) => (isNew ? 0xc100 : 0xc000);
  const write = (isNew) => [
    ...[`jsr ${word(startOf(isNew))}`, ...growing("First", isNew), ...code("Second", 1)],
    ...['.segment "HIGH"', ...(isNew ? ["sei", "cld", "clc"] : ["inx"]), ...code("Third", 2)],
  ];
  const config = (isNew) =>
    `MEMORY { ROM: start = $8000, size = $100; TOP: start = ${word(startOf(isNew))}, size = $100; }\n` +
    "SEGMENTS { CODE: load = ROM, type = ro; HIGH: load = TOP, type = ro; }\n";
  const files = {
    ...ca65Project({ v1: write(false), v2: write(true) }),
    "v1/rom.cfg": config(false),
    "v2/rom.cfg": config(true),
  };
  const { changes } = reportProject(files, { cpu: "6502", rules: [] });
  expect(changes.map(({ old }) => old.address)).toEqual([0x8000, 0x8011, 0xc000]);
});
