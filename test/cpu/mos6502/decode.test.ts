import { ca65Syntax } from "../../../src/dialect/ca65/syntax/index.ts";
import { Flow, Role } from "../../../src/model/cpu.ts";
import { mos6502Cpu } from "../../../src/cpu/mos6502/index.ts";
import { type ModelName, modelNames } from "../../../src/cpu/mos6502/instruction-set.ts";
import { bytesOf, hex } from "../../support/ca65.ts";

const decode = (cpu: ModelName, bytes: number[], address = 0x8000) =>
  mos6502Cpu(cpu).decode(Uint8Array.from(bytes), 0, address);

function printed(cpu: ModelName, bytes: number[], names?: string[]) {
  const { word, operands } = decode(cpu, bytes)!.print(ca65Syntax, names)!;
  return `${word} ${operands.join(",")}`.trim();
}

test.each<[ModelName, number]>([
  ["6502", 151],
  ["65sc02", 178],
  ["65c02", 212],
  ["65816", 256],
])("the %s has the %d opcodes of its data sheet", (cpu, count) => {
  const codes = Array.from({ length: 256 }, (_, code) => code);
  expect(codes.filter((code) => decode(cpu, [code, 0, 0, 0]))).toHaveLength(count);
});

test.each(modelNames)("whatever the %s decodes is assembled to the same bytes", (cpu) => {
  const instructions = Array.from({ length: 256 }, (_, code) => [code, 0xf0, 0, 0])
    .map((bytes) => bytes.slice(0, decode(cpu, bytes)?.size ?? 0))
    .filter((bytes) => bytes.length > 0);
  const source = instructions.map((bytes) => printed(cpu, bytes)).join("\n");
  expect(bytesOf(source, { cpu })).toBe(hex(Uint8Array.from(instructions.flat())));
});

test.each<[ModelName, number[], string[] | undefined, string]>([
  ["6502", [0xa9, 0x1a], undefined, "lda #$1A"],
  ["6502", [0x0a], undefined, "asl a"],
  ["6502", [0xb1, 0x10], ["Pointer"], "lda (Pointer),y"],
  ["6502", [0xad, 0x10, 0x00], undefined, "lda a:$0010"],
  ["6502", [0xb9, 0x10, 0x00], undefined, "lda $0010,y"],
  ["6502", [0xa5, 0x10], ["Flag"], "lda z:Flag"],
  ["6502", [0xbd, 0x00, 0x90], ["Table"], "lda Table,x"],
  ["6502", [0xd0, 0xfc], undefined, "bne *-2"],
  ["65c02", [0x0f, 0x10, 0x02], ["Flag", "Skip"], "bbr0 Flag,Skip"],
  ["65816", [0xaf, 0x00, 0x90, 0x00], undefined, "lda f:$009000"],
  ["65816", [0x54, 0x01, 0x02], undefined, "mvn #$02,#$01"],
])("%s: %j with %j is %s", (cpu, bytes, names, text) => {
  expect(printed(cpu, bytes, names)).toBe(text);
});

test.each<[number[], Flow, Role, number]>([
  [[0x20, 0x34, 0x12], Flow.Call, Role.Jump, 0x1234],
  [[0x4c, 0x34, 0x12], Flow.Stop, Role.Jump, 0x1234],
  [[0x6c, 0x34, 0x12], Flow.Stop, Role.Memory, 0x1234],
  [[0x85, 0x12], Flow.Next, Role.Memory, 0x12],
  [[0xa2, 0x12], Flow.Next, Role.Immediate, 0x12],
  [[0xd0, 0x80], Flow.Branch, Role.Relative, 0x7f82],
])("%j has its flow and its field", (bytes, flow, role, value) => {
  const fields = [{ offset: 1, width: bytes.length - 1, role, value }];
  expect(decode("6502", bytes)).toMatchObject({ flow, fields, unusual: false });
});

test("a branch wraps around within its bank", () => {
  expect(decode("6502", [0xd0, 0xf0], 0)?.fields[0].value).toBe(0xfff2);
  expect(decode("65816", [0x80, 0x10], 0x01fffe)?.fields[0].value).toBe(0x010010);
});

test("brk and undocumented opcodes are unusual", () => {
  expect(decode("6502", [0x00])?.unusual).toBe(true);
  expect(decode("6502x", [0xa7, 0x10])?.unusual).toBe(true);
  expect(decode("6502x", [0xea])?.unusual).toBe(false);
});

test("an instruction that is cut short is none", () => {
  expect(decode("6502", [0x20, 0x34])).toBeUndefined();
  expect(decode("6502", [])).toBeUndefined();
});

test("each CPU reserves its own mnemonics", () => {
  expect(mos6502Cpu("6502").isReservedName("LDA")).toBe(true);
  expect(mos6502Cpu("6502").isReservedName("bra")).toBe(false);
  expect(mos6502Cpu("65c02").isReservedName("bra")).toBe(true);
});
