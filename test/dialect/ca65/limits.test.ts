import { bytesOf, failureOf } from "../../support/ca65.ts";

const times = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");

const forever = (body: string) => `.repeat $FFFFFFFF, round\n${body}\n.endrepeat\n`;
const recursive = (argument: string, first: string) =>
  `.macro grow value\ngrow ${argument}\n.endmacro\ngrow ${first}\n`;
const withConfig = (config: string) => ({ "main.s": "nop\n", "link.cfg": config });
const SEGMENTS = "SEGMENTS { CODE: load = ROM; }";

test.each([
  ["a file that includes itself", '.include "main.s"\n', /includes may be nested at most 100/],
  ["a million open brackets", `lda #${"(".repeat(1e6)}\n`, /nested at most 256/],
  [
    "a number without end in a config",
    withConfig(`MEMORY { ROM: start = 0, size = 1, bank = ${"1".repeat(400)}; } ${SEGMENTS}`),
    /the number is too large/,
  ],
  ["a million signs", `lda #${"-".repeat(1e6)}1\n`, /nested at most 256/],
  ["token functions within each other", `.byte ${".left(1,".repeat(1e4)}\n`, /nested at most 256/],
  ["conditionals within each other", ".if 1\n".repeat(1000), /nested at most 256/],
  ["scopes within each other", ".scope\n".repeat(1000), /nested at most 256/],
  ["structs within each other", ".struct\n".repeat(1000), /nested at most 256/],
  ["a line without end", ";".repeat(2 ** 20 + 1), /a line may have at most/],
  ["a sum without end", `Label: .word Label${"+1".repeat(1e5)}\n`, /over 1000 steps/],
  [
    "a long chain of forward references",
    `${times(5000, (n) => `E${n} = E${n + 1} + 1`)}\nE5000 = 0\n.word E0\n`,
    /over 1000 steps/,
  ],
  [
    "an endless repeat block",
    forever(`.word ${"1,".repeat(99)}1`),
    /statements, operands and data words/,
  ],
  ["endless reserved bytes", forever(".res $FFFF"), /at most \d+ bytes/],
  ["endless assertions", forever(`.assert *${"+1".repeat(100)}, error`), /symbols and terms/],
  ["an argument that doubles", recursive("value value", "1"), /an argument may have at most/],
  ["a string that doubles", recursive(".concat(value, value)", '"a"'), /a string may have at most/],
  ["a huge field width", '.byte .sprintf("%999999999999d", 1)\n', /a string may have at most/],
  [
    "a long string that is read for ever",
    forever(`.out "${"a".repeat(1e5)}"`),
    /tokens from macros/,
  ],
  [
    "defines that double",
    `.define D0 "${"a".repeat(1000)}"\n${times(40, (n) => `.define D${n + 1} D${n} D${n}`)}\n`,
    /at most \d+ (tokens|characters)/,
  ],
  [
    "a filled area of four gigabytes",
    withConfig(`MEMORY { ROM: start = 0, size = $FFFFFFFF, fill = yes; } ${SEGMENTS}`),
    /an image may have at most/,
  ],
  [
    "a million brackets in a config",
    withConfig(`MEMORY { ROM: start = ${"(".repeat(1e6)}`),
    /nested/,
  ],
  [
    "a linker symbol defined through itself",
    withConfig(`SYMBOLS { A: type = export, value = A; } MEMORY { ROM: start = A, size = 9; }`),
    /defined through itself/,
  ],
])("%s gets a located refusal", (_, project, message) => {
  const [diagnostic] = failureOf(project)!.diagnostics;
  expect(diagnostic.message).toMatch(message);
  expect(diagnostic.location?.file).toMatch(/^\/tree\//);
});

test("equates that each use the one before twice take linear time", () => {
  const equates = times(100, (n) => `E${n + 1} = (E${n} + E${n}) / 2`);
  expect(bytesOf(`${equates}\n.word E100\nE0:\n`)).toBe("02 10");
});

test("a long chain of equates is no problem where each is known in turn", () => {
  const equates = times(5000, (n) => `E${n + 1} = E${n} + 1`);
  expect(bytesOf(`E0: .word E0\n${equates}\n.word E5000\n`)).toBe("00 10 88 23");
});
