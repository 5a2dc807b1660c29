import { mos6502Cpu } from "../../../src/cpu/mos6502/index.ts";
import { modelNames } from "../../../src/cpu/mos6502/instruction-set.ts";
import { isMasterModel } from "../../../src/dialect/ca65/assemble/cpus.ts";
import { ca65Syntax } from "../../../src/dialect/ca65/syntax/index.ts";
import { hex } from "../../support/ca65.ts";
import { scratch } from "../../support/scratch.ts";
import { buildWithCc65, expectSameLines, installedRelease, run } from "./cc65.ts";

const LETTERS = [..."abcdefghijklmnopqrstuvwxyz"];
const SHAPES =
  "#e e e,x e,y e,s (e) (e,x) (e),y (e,s),y [e] [e],y z:e a:e f:e z:e,x a:e,x f:e,x a:e,y a:(e)";
const VALUES = ["$12", "$1234", "$123456", "Later"];
const OTHER_OPERANDS = ["", "a", "*+9", "*-100", "*+300", "$12,*+3", "#1,#2", "$123456,$654321"];

const operands = [
  ...SHAPES.split(" ").flatMap((shape) => VALUES.map((value) => shape.replace("e", () => value))),
  ...OTHER_OPERANDS,
];

/** Asks the real assembler about every name that could be one. 2.19 never owns up to adc. */
function mnemonicsOf(cpu: string) {
  const triples = LETTERS.flatMap((a) => LETTERS.flatMap((b) => LETTERS.map((c) => a + b + c)));
  const withBits = ["bbr", "bbs", "rmb", "smb"].flatMap((name) =>
    [..."012345678"].map((bit) => name + bit),
  );
  const source = [...triples, ...withBits]
    .map((name) => `.if .ismnemonic(${name})\n.out "${name}"\n.endif\n`)
    .join("");
  const { stdout } = run("ca65", ["--cpu", cpu, "main.s"], scratch({ "main.s": source }));
  return [...new Set(["adc", ...stdout.trim().split("\n")])];
}

const installedModels = modelNames.filter(
  (name) => installedRelease === "master" || !isMasterModel(name),
);

describe.each(installedModels)("%s", (cpu) => {
  test("every mnemonic with every form of operand is assembled or refused as by ca65", () => {
    const mnemonics = mnemonicsOf(cpu);
    expect(mnemonics.length).toBeGreaterThanOrEqual(56);
    const lines = mnemonics.flatMap((name) => operands.map((operand) => `${name} ${operand}`));
    // After .org every line is at one known address, so that it stands or falls alone.
    const before = ".macro at statement\n.org $4000\nstatement\n.endmacro";
    const counts = expectSameLines(
      lines.map((line) => `at {${line}}`),
      { before, after: "Later = $34" },
      { cpu },
    );
    expect(counts.accepted).toBeGreaterThan(500);
    expect(counts.refused).toBeGreaterThan(500);
  });

  test("ca65 turns each decoded instruction back into its bytes, with numbers or with names", () => {
    const lines: string[] = [];
    const equates: string[] = [];
    const expected: number[] = [];
    for (let code = 0; code < 256; code++) {
      for (const operand of [
        [0x12, 0, 0],
        [0xf0, 0x92, 0],
        [0x56, 0x84, 0x12],
      ]) {
        for (const address of [0x0002, 0x8000]) {
          const bytes = Uint8Array.of(code, ...operand);
          const instruction = mos6502Cpu(cpu).decode(bytes, 0, address);
          // Master leaves the halts to the W65C02.
          const isHalt = cpu === "65c02" && (code === 0xcb || code === 0xdb);
          if (!instruction || (isHalt && installedRelease === "master")) continue;
          const names = instruction.fields.map(({ value }) => {
            const name = `Name${equates.length}`;
            equates.push(`${name} = ${value}`);
            return name;
          });
          // No name can stand for a target that is reached by wrapping around.
          for (const given of address === 0x8000 ? [[], names] : [[]]) {
            const { word, operands } = instruction.print(ca65Syntax, given)!;
            lines.push(`.org ${address}`, `${word} ${operands.join(",")}`);
            expected.push(...bytes.subarray(0, instruction.size));
          }
        }
      }
    }
    for (const source of [
      [...lines, ...equates],
      [...equates, ...lines],
    ]) {
      const outputs = { output: hex(Uint8Array.from(expected)) };
      expect(buildWithCc65(source.join("\n"), { cpu })).toEqual({ outputs });
    }
  });
});
