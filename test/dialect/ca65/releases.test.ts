import { createHash } from "node:crypto";
import { build } from "../../../src/dialect/registry.ts";
import { formatImage } from "../../../src/dump/image.ts";
import { lineText, statementAt } from "../../../src/model/lookup.ts";
import { memoryFileSystem } from "../../../src/source/file-system.ts";
import { Sources } from "../../../src/source/sources.ts";
import { assemble, bytesOf, failureOf, hex, outputsOf } from "../../support/ca65.ts";
import { casesByTopic } from "../../support/ca65-cases.ts";

const MASKED = "nop\nStart: lda Start & $FF\n";
const IN_219 = Uint8Array.of(0xea, 0xad, 0x01, 0x00);
const IN_MASTER = Uint8Array.of(0xea, 0xa5, 0x01);
const ROM = { rom: "/tree/game.rom" };
const FLAT = "MEMORY { ROM: start = $8000, size = $100; }\nSEGMENTS { CODE: load = ROM; }\n";

const sha1Of = (bytes: Uint8Array) => createHash("sha1").update(bytes).digest("hex");
const releaseWarnings = ({ warnings }: ReturnType<typeof assemble>) =>
  warnings.filter(({ message }) => message.includes("different bytes"));

describe("without a setting", () => {
  const cases = casesByTopic.flatMap(([, each]) => each);
  const buildable = cases.filter(({ results }) => !results["2.19"].error || !results.master.error);

  test.each(buildable)("$name", ({ files, settings, results: { "2.19": old, master } }) => {
    const program = assemble(files, settings);
    expect(outputsOf(program)).toEqual((old.error ? master : old).outputs);
    const differs = !old.error && !master.error && JSON.stringify(old) !== JSON.stringify(master);
    expect(releaseWarnings(program)).toHaveLength(differs ? 1 : 0);
    if (differs) expect(program.warnings[0].hint).toMatch(/What differs here: \S{2}/);
  });

  test("the warning names the place and the cause", () => {
    expect(assemble(MASKED).warnings).toMatchObject([
      {
        message: expect.stringContaining("2.19 is assumed"),
        location: { line: 2 },
        hint: expect.stringMatching(/"release".*masked with &/),
      },
    ]);
  });

  test("of two errors in linking, the later is given", () => {
    expect(failureOf("Start: lda #Start & $FF\n.byte 256\n")?.message).toMatch("2:7: 256 does not");
    expect(failureOf("jmp ($12FF)\n.byte 256\n")?.message).toMatch("2:7: 256 does not");
  });

  test.each([
    ["master", '.literal "a"\nlda #\n'],
    ["2.19", ".pc02\nwai\nlda #\n"],
  ])("a faulty source for %s gets its own error", (_, source) => {
    expect(failureOf(source)?.message).toMatch("expected an expression");
  });
});

describe.each([
  ["2.19", IN_219],
  ["master", IN_MASTER],
])("%s is known", (release, bytes) => {
  test.each([
    ["the setting, whatever the dump", Uint8Array.of(0), { ...ROM, release }],
    ["a dump", bytes, ROM],
    ["an Intel HEX dump", formatImage("ihex", [{ address: 0x1000, bytes }]), ROM],
    ["a part of one", formatImage("ihex", [{ address: 0x1001, bytes: bytes.slice(1, 3) }]), ROM],
    ["a checksum, with no dump there", bytes, { rom: "/tree/gone.rom", sha1: sha1Of(bytes) }],
  ])("from %s", (_, dump, settings) => {
    const { image, warnings } = assemble({ "main.s": MASKED, "game.rom": dump }, settings);
    expect([hex(image), warnings]).toEqual([hex(bytes), []]);
  });

  test("only with a warning from a dump that differs elsewhere", () => {
    const { image, warnings } = assemble({ "main.s": MASKED, "game.rom": bytes.with(0, 0) }, ROM);
    expect(hex(image)).toBe(hex(bytes));
    expect(warnings[0].message).toMatch(`${release} comes nearer to the dump`);
  });
});

test("an unknown release is refused", () => {
  expect(failureOf("nop\n", { release: "2.13" })?.message).toMatch('"2.13" is not supported');
});

describe("a rewrite", () => {
  function rewrite(before: string, after: string) {
    const { spec } = assemble("");
    const sources = new Sources(memoryFileSystem({ "/tree/main.s": before }));
    build(spec, sources);
    return build(spec, sources.with(new Map([["/tree/main.s", Buffer.from(after)]])));
  }

  test("cannot bring in what only master takes", () => {
    expect(() => rewrite(".byte 0, 1\n", "brk #1\n")).toThrow("needs cc65's master branch");
  });

  test("cannot bring in what only 2.19 takes, unless the source had such text", () => {
    const jump = "jmp ($12FF)\n";
    expect(() => rewrite(".byte $6C, $FF, $12\n", jump)).toThrow("master branch would refuse");
    expect(hex(rewrite(`${jump}.byte $EA\n`, `${jump}nop\n`).image)).toBe("6c ff 12 ea");
  });

  test("cannot make the bytes depend on the release", () => {
    expect(() => rewrite("nop\nlda a:1\n", MASKED)).toThrow("would depend on cc65's release");
  });

  test("stays with master when the text that showed it has gone", () => {
    const { image } = rewrite(`.referto Start\n${MASKED}`, MASKED);
    expect(hex(image)).toBe(hex(IN_MASTER));
  });

  test("keeps the warning of an open question", () => {
    expect(releaseWarnings(rewrite(MASKED, `${MASKED}; note\n`))).toHaveLength(1);
  });
});

describe("master", () => {
  const master = { release: "master" };

  test("gives a file that a macro includes its own lines", () => {
    const main = '.macro song\n.byte 1\n.include "notes.inc"\n.byte 3\n.endmacro\nsong\nrts\n';
    const program = assemble({ "main.s": main, "notes.inc": "Notes: .byte 2\n" }, master);
    const { lines, statements } = program;
    const rows = [0, 1, 2, 3].map((offset) => statements.line[statementAt(program, offset)]);
    expect(rows.map((row) => [lineText(program, row), lines.offset[row], lines.size[row]])).toEqual(
      [
        ["song", 0, 1],
        ["Notes: .byte 2", 1, 1],
        ["song", 2, 1],
        ["rts", 3, 1],
      ],
    );
  });

  test("stops a macro that includes itself", () => {
    const main = '.macro again\n.include "call.inc"\nnop\n.endmacro\nagain\n';
    const failure = failureOf({ "main.s": main, "call.inc": "again\n" }, master);
    expect(failure?.message).toMatch("includes may be nested at most 100 deep");
  });

  test("lists only the CPU symbols that are named", () => {
    const { symbols } = assemble(".byte CPU_65C02\n", master);
    expect(symbols.map(({ name }) => name)).toEqual(["CPU_65C02"]);
  });

  test.each([
    [{ cpu: "w65c02" }, "wai\n", "cb"],
    [{ target: "rp6502" }, "stp\n.byte __RP6502__\n", "db 01"],
    [{ target: "agat" }, '.byte "Aa ~"\n', "c1 41 a0 5e"],
    [{ features: ["line_continuations"] }, ".byte \\\n1\n", "01"],
  ])("alone takes the settings %j", (settings, source, bytes) => {
    const files = { "main.s": source, "link.cfg": FLAT };
    expect(bytesOf(files, settings)).toBe(bytes);
    const failure = failureOf(files, { ...settings, release: "2.19" });
    expect(failure?.message).toMatch("needs cc65's master branch");
  });

  test("is not trusted to map formatted text", () => {
    const source = '.charmap $31, 7\n.byte .sprintf("%d", 1)\n.byte .sprintf("1%d", 2)\n';
    expect(assemble(source, master).warnings).toMatchObject([{ location: { line: 2 } }]);
    expect(assemble(source, { release: "2.19" }).warnings).toEqual([]);
  });

  test("would end a line at a lone carriage return", () => {
    const source = "nop ; one\r nop\nrts\n";
    expect(failureOf(source, master)?.message).toMatch("1:10: this carriage return");
    expect(assemble(source).warnings).toHaveLength(1);
    expect(assemble(source, { release: "2.19" }).warnings).toEqual([]);
    expect(assemble("nop\r\r\nrts\r\n").warnings).toEqual([]);
  });

  test.each([
    [".p45gs02", 'the CPU "45GS02" is not supported'],
    [".p6280", 'the CPU "HuC6280" is not supported'],
    [".pce02", 'the CPU "65CE02" is not supported'],
    [".pm740", 'the CPU "M740" is not supported'],
    [".psweet16", 'the CPU "sweet16" is not supported'],
    ['.feature string_escapes\n.byte "\\101"', "octal escapes are not supported"],
  ])("%j is refused by name", (source, message) => {
    expect(failureOf(source)?.message).toMatch(message);
  });
});
