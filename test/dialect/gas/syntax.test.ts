import fc from "fast-check";
import { gasSyntax } from "../../../src/dialect/gas/syntax/index.ts";
import { assemble, hexOf } from "../../support/gas.ts";

function partsOf(line: string) {
  const { labels, word, operands, comment } = gasSyntax.splitLine(line);
  const cut = (span) => span && line.slice(span.start, span.end);
  return [labels.map(cut), cut(word), operands.map(cut), cut(comment)];
}

const print = ({ word, operands }) => `${word} ${operands.join(", ")}\n`;

const anyLine = fc
  .array(
    fc.oneof(
      fc.constantFrom(
        ...`a: .byte ld x 1 0x1f 1b " ' \\ ; // /* */ # ( ) , = : @hi16`.split(" "),
        " ",
        "\t",
      ),
      fc.integer({ min: 0, max: 255 }).map((code) => String.fromCharCode(code)),
    ),
    { maxLength: 16 },
  )
  .map((pieces) => pieces.join(""));

test.each([
  ["P: Q :\tld a, (xhl + 2) ; note", [["P", "Q"], "ld", ["a", "(xhl + 2)"], "; note"]],
  [`.ascii "a,;b", ';'`, [[], ".ascii", ['"a,;b"', "';'"], undefined]],
  ["cp l, 4:i3 // c", [[], "cp", ["l", "4:i3"], "// c"]],
  ["Size = End - Start", [[], "=", ["Size", "End - Start"], undefined]],
  ["/* a */ .byte 1 /* b */, 2 /* c */", [[], ".byte", ["1", "2"], "/* c */"]],
  ['.incbin "f",,2', [[], ".incbin", ['"f"', "", "2"], undefined]],
  ["# ld a, 1", [[], undefined, [], "# ld a, 1"]],
  ["1:", [["1"], undefined, [], undefined]],
])("splits %j", (line, parts) => {
  expect(partsOf(line)).toEqual(parts);
});

test("tells names from numbers", () => {
  const line = `jr 1f+0b1-'a'<<.L1 "s" ; c`;
  expect(
    gasSyntax.tokenize(line).map(({ kind, start, end }) => `${kind} ${line.slice(start, end)}`),
  ).toEqual([
    "name jr",
    "name 1f",
    "punctuation +",
    "number 0b1",
    "punctuation -",
    "number 'a'",
    "punctuation <<",
    "name .L1",
    'string "s"',
    "comment ; c",
  ]);
  expect(["0x1F", "017", "0b11", "'A'", "1f", "0x"].map(gasSyntax.numberValue)).toEqual([
    31,
    15,
    3,
    65,
    undefined,
    undefined,
  ]);
});

describe("any line can be printed back", () => {
  /** What is left of the line without the spans, which must be in order and apart. */
  function between(line: string, spans) {
    let at = 0;
    let rest = "";
    for (const { start, end } of spans) {
      expect([start >= at, end >= start, end <= line.length]).toEqual([true, true, true]);
      rest += line.slice(at, start);
      at = end;
    }
    return rest + line.slice(at);
  }

  test("from its tokens and the white space between them", () => {
    fc.assert(
      fc.property(anyLine, (line) => {
        expect(between(line, gasSyntax.tokenize(line))).toMatch(/^[ \t-\r]*$/);
      }),
      { seed: 1, numRuns: 1500 },
    );
  });

  test("from its parts and the punctuation between them", () => {
    fc.assert(
      fc.property(anyLine, (line) => {
        const { labels, word, operands, comment } = gasSyntax.splitLine(line);
        const spans = [...labels, word, ...operands, comment]
          .filter(Boolean)
          .sort((a, b) => a.start - b.start);
        expect(between(line, spans).replace(/\/\*[^]*?\*\//g, "")).toMatch(/^[ \t-\r,:]*$/);
      }),
      { seed: 2, numRuns: 1500 },
    );
  });
});

test("a file can be printed back from the lines of its program", () => {
  const lineEnd = fc.constantFrom("\n", "\r\n");
  const remark = anyLine.map((text) => `; ${text.replace(/[\r\n]/g, "")}`);
  const line = fc.oneof(remark, fc.constantFrom("", " nop", "/*", "/* */ .byte 1 ", "\t"));
  fc.assert(
    fc.property(fc.array(fc.tuple(line, lineEnd)), (written) => {
      const all = [
        ...written.map(([text, end]) => [text === "/*" ? `/*${end}*/` : text, end]),
        ["ret", ""],
      ];
      const source = all.flat().join("");
      const { files, lines } = assemble(source);
      const texts = Array.from({ length: lines.count }, (_, row) =>
        files[0].text.slice(lines.start[row], lines.end[row]),
      );
      expect(texts).toEqual(source.split(/\r?\n/));
      expect(Buffer.from(files[0].encode()).toString("latin1")).toBe(source);
    }),
    { seed: 3 },
  );
});

test("a printed string assembles to its bytes", () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 24 }), (bytes) => {
      expect(hexOf(assemble(print(gasSyntax.string(bytes))).image)).toBe(hexOf(bytes));
    }),
    { seed: 4, examples: [[Uint8Array.of(1, 0x31, 0x22, 0x5c, 0x3b, 0)]] },
  );
});

test("prints halves, offsets and data that mean what they should", () => {
  const source = [
    `pushw ${gasSyntax.half("high", gasSyntax.offset("P", 2))}\n`,
    `pushw ${gasSyntax.half("low", "1 + P - 4")}\n`,
    print(gasSyntax.data(2, [gasSyntax.hex(0xab, 4)], "numbers")),
    print(gasSyntax.fill(2, 0xff)),
    gasSyntax.equate("P", ". - 11", "address"),
  ];
  expect(source[0]).toBe("pushw P@hi16 + 2\n");
  expect(hexOf(assemble(source.join(""), { startAddress: 0xe10000 }).image)).toBe(
    "0b e1 00 0b fc ff ab 00 ff ff",
  );
  expect(gasSyntax.data(3, ["P"], "addresses")).toBeUndefined();
});
