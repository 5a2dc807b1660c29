import { assemble, hexOf } from "../support/gas.ts";
import { fixProject, reportProject } from "../support/project.ts";
import { hex, linesOf, sources } from "../support/trees.ts";
import { toy } from "./cpu.ts";

const options = { cpu: toy.name };
const scriptAt = (origin) => `SECTIONS { .text ${origin} : { *(.text) } }\n`;
const build = (lines, origin = 0x4d0) =>
  assemble({ "main.s": `${lines.join("\n")}\n`, "link.ld": scriptAt(origin) }, options);
const project = (v1, v2) => ({
  ...sources({ v1, v2 }),
  "v1/rom.ld": scriptAt(0x4d0),
  "v2/rom.ld": scriptAt(0x4d0),
});

/** Version 2 has three more bytes in Middle, which take Small from 0x4fd to 0x500. */
const program = (version) => [
  ...["Start:", "call Middle", "call Small", "load Level", "add 0x020"],
  ...["wide", "call Large", "narrow", "jmp Start"],
  ...["Handlers:", ".short Middle", ".short Small", ".short Large"],
  ...["Middle:", ...[11, 12, 13, 14, 15, 16].map((value) => `ldb ${value}`)],
  ...(version === 2 ? ["inc", "inc", "inc"] : []),
  ...[21, 22, 23, 24, 25, 26].map((value) => `ldb ${value}`),
  "ret",
  ...["Small:", "ldb 0x031", "add Level", "Again:", "push", "bnz Again", "jmp Last"],
  ...["Large:", "ldw 0x1234", "push", "ldw Level", "call Last", "ret"],
  ...["Last:", "load Level", "inc", "ret"],
  ...["Level:", ".byte 0x77, 0x88"],
];

/** With every address as a number, but for those of branches. */
function numeric(lines) {
  const { symbols } = build(lines);
  const valueOf = (name) => hex(symbols.find((each) => each.name === name).value);
  return lines.map((line) => (/^bnz/.test(line) ? line : line.replace(/[A-Z]\w+$/, valueOf)));
}

/** With the code from one label up to another as bytes. */
function asBytes(lines, first, next) {
  const { symbols, image } = build(lines);
  const [start, end] = [first, next].map((name) => symbols.find((each) => each.name === name));
  const bytes = `.byte ${[...image.subarray(start.offset, end.offset)].join(", ")}`;
  const [from, to] = [lines.indexOf(`${first}:`) + 1, lines.indexOf(`${next}:`)];
  return lines.toSpliced(from, to - from, bytes);
}

const summary = (files) =>
  reportProject(files, options).changes.map((c) => [c.kind, c.new.address, c.new.size]);
const INSERTION = ["insert", 0x4f0, 3];

test("an address shares its first byte with the opcode, and words are big-endian", () => {
  const { image } = build(["Top:", "call Top", "add 0xabc", "ldb 1", "ldw Top", ".short Top"]);
  expect(hexOf(image)).toBe("24 d0 4a bc 06 01 06 04 d0 04 d0");
});

test("a label that needs more than 12 bits is refused", () => {
  expect(() => build(["Top:", "call Top"], 0x1000)).toThrow(/does not fit in 12 bits/);
});

describe.each([
  ["labels", (lines) => lines],
  ["numbers", numeric],
  ["bytes in both modes", (lines) => asBytes(numeric(lines), "Small", "Last")],
  ["pointers as bytes", (lines) => asBytes(numeric(lines), "Handlers", "Middle")],
])("written with %s", (_, write) => {
  const files = project(write(program(1)), write(program(2)));
  const edited = (line, replacement) =>
    project(write(program(1)), write(program(2).with(program(2).indexOf(line), replacement)));

  test("the insertion is the only change", () => {
    expect(summary(files)).toEqual([INSERTION]);
  });

  test("another opcode beside an address that moved is a change", () => {
    expect(summary(edited("add Level", "load Level"))).toEqual([INSERTION, ["replace", 0x502, 2]]);
  });

  test("another callee is a change", () => {
    expect(summary(edited("call Last", "call Small"))).toEqual([INSERTION, ["replace", 0x510, 2]]);
  });

  test("a wide constant changes as one instruction", () => {
    expect(summary(edited("ldw 0x1234", "ldw 0x1235"))).toEqual([INSERTION, ["replace", 0x509, 3]]);
  });

  test("the fix gives sources that can be linked anywhere, and differ in the insertion alone", () => {
    const fixed = fixProject(files, options);
    expect(fixed.dropped).toEqual([]);
    const [old, next] = [1, 2].map((version) => linesOf(fixed.files[`v${version}/main.s`]));
    expect(hexOf(build(old, 0x8e1).image)).toBe(hexOf(build(program(1), 0x8e1).image));
    expect(next.toSpliced(next.indexOf("inc"), 3)).toEqual(old);
    expect(old).toEqual(expect.arrayContaining(["add Level", "ldw 0x1234", "ldw Level"]));
  });
});
