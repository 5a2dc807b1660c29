import { MemoryMap } from "../../src/model/memory-map.ts";
import { NONE } from "../../src/model/program.ts";
import { buildIn } from "../support/ca65.ts";
import { memoryFileSystem } from "../../src/source/file-system.ts";

const AREAS = { HEADER: "$0", ONE: "$8000", TWO: "$8000", FIXED: "$C000" };
const each = (write) => Object.entries(AREAS).map(write).join("\n");
const files = {
  "main.s": each(([name]) => `.segment "${name}"\n.res 16\n`),
  "link.cfg": `MEMORY { ${each(([name, start]) => `${name}: start = ${start}, size = 16;`)} }
    SEGMENTS { ${each(([name]) => `${name}: load = ${name};`)} }`,
};
const stored = Object.entries(files).map(([name, text]) => [`/tree/${name}`, text]);
const memory = new MemoryMap(
  buildIn("/tree", memoryFileSystem(Object.fromEntries(stored)), files, {}),
);

test("a header is not in the CPU's memory", () => {
  expect([0x4, 0x8004, 0x8010].map((at) => memory.isInImage(at))).toEqual([false, true, false]);
});

test("an address that banks share means the bank of the code that uses it", () => {
  expect(memory.offsetsOf(0x8004)).toEqual([20, 36]);
  expect([16, 32, 48].map((from) => memory.offsetOf(0x8004, from))).toEqual([20, 36, NONE]);
});

test("an address that one bank has means that from everywhere", () => {
  expect([memory.offsetOf(0xc004, 16), memory.addressOf(52)]).toEqual([52, 0xc004]);
});
