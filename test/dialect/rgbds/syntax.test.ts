import { outline } from "../../../src/dialect/rgbds/outline.ts";
import { rgbdsSyntax as syntax } from "../../../src/dialect/rgbds/syntax/index.ts";
import type { Statement } from "../../../src/model/syntax.ts";
import { buildRgbds } from "../../support/rgbds.ts";

test.each([
  ["Start:: ld a, [hl+] ; note", ["Start"], "ld", ["a", "[hl+]"], "; note"],
  [".loop dec b", [".loop"], "dec", ["b"], undefined],
  ["Parent.child:", ["Parent.child"], undefined, [], undefined],
  [":\tjr :-", [""], "jr", [":-"], undefined],
  ["\\1_End{d:n}: db", ["\\1_End{d:n}"], "db", [], undefined],
  ['\tdb "a,;b", MAX(1, 2) /* c */', [], "db", ['"a,;b"', "MAX(1, 2)"], "/* c */"],
  ["DEF SIZE EQU 2 * 8", [], "EQU", ["SIZE", "2 * 8"], undefined],
  ["\texport redef n += 1", [], "+=", ["n", "1"], undefined],
  ["SIZE EQU 4", [], "EQU", ["SIZE", "4"], undefined],
  ["\trl b", [], "rl", ["b"], undefined],
  ["MACRO? far", [], "MACRO?", ["far"], undefined],
  [
    'SECTION "a", ROMX[$4000], BANK[1]',
    [],
    "SECTION",
    ['"a"', "ROMX[$4000]", "BANK[1]"],
    undefined,
  ],
])("splits %j", (text, ...expected) => {
  const { labels, word, operands, comment } = syntax.splitLine(text);
  const cut = (span?: { start: number; end: number }) => span && text.slice(span.start, span.end);
  expect([labels.map(cut), cut(word), operands.map(cut), cut(comment)]).toEqual(expected);
});

test("tells keywords from names", () => {
  expect(
    ["Start", "hl", "Bank", "z", "1st", ".loop"].filter((name) => syntax.isSymbolName(name)),
  ).toEqual(["Start"]);
  const words = ["LD", "db", "INCBIN", "MACRO?", "if", "ENDR", "EQU", "+=", "farcall"];
  expect(words.map((word) => syntax.keywordKind?.(word))).toEqual([
    ...["instruction", "data", "data", "opens-macro", "opens-block", "closes-block"],
    ...["other", "other", undefined],
  ]);
});

test("what it writes assembles to what was meant", () => {
  const line = (statement?: Statement) => `\t${statement?.word} ${statement?.operands.join(", ")}`;
  const everyByte = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  const { open, script } = outline([
    { name: "home", address: 0, size: 0x4000 },
    { name: "one", address: 0x4000, size: 0x4000 },
    { name: "two", address: 0x4000, size: 0x4000 },
  ]);
  const parts = [
    syntax.half("high", "Far + 256"),
    syntax.half("low", "Far"),
    syntax.bank?.("Far") ?? "",
  ];
  const main = [
    open({ name: "home", address: 0, size: 0 }),
    syntax.equate("Port", syntax.hex(0xff40, 4), "address"),
    line(syntax.string(everyByte)),
    line(syntax.data(2, [syntax.offset("Far", -1), "Port"], "addresses")),
    line(syntax.data(1, parts, "numbers")),
    line(syntax.fill(2, 0xaa)),
    line(syntax.blob("a.bin", { offset: 1, size: 1 })),
    open({ name: "one", address: 0x4000, size: 0 }),
    open({ name: "two", address: 0x4000, size: 0 }),
    "Far: nop",
  ];
  const files = { "main.asm": main.join("\n"), "layout.link": script.join("\n"), "a.bin": "xyz" };
  const { image } = buildRgbds(files, { toolFlags: {} });
  expect([...image.subarray(0, 266)]).toEqual([
    ...everyByte,
    ...[0xff, 0x3f, 0x40, 0xff, 0x41, 0x00, 2, 0xaa, 0xaa, 0x79],
  ]);
});
