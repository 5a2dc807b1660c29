import { readFileSync } from "node:fs";
import { storeValue } from "../../../src/cpu/sm83/encode.ts";
import { sm83 } from "../../../src/cpu/sm83/index.ts";
import { formsOf } from "../../../src/cpu/sm83/instruction-set.ts";
import { Flow, Pairing, Role } from "../../../src/model/cpu.ts";
import type { Notation } from "../../../src/model/syntax.ts";

const ADDRESS = 0x4100;
const notation: Notation = {
  here: "@",
  numberValue: () => undefined,
  hex: (value, digits) => `$${value.toString(16).padStart(digits, "0")}`,
  offset: (name, by) => name + (by > 0 ? `+${by}` : by < 0 ? String(by) : ""),
};

const [usual, others] = readFileSync(new URL("opcodes.txt", import.meta.url), "utf8")
  .split("\n\n")
  .map((part) => [...part.matchAll(/^(\w+) +(.*)$/gm)].map(([, hex, line]) => ({ hex, line })));

const decode = (hex: string) => sm83.decode(Buffer.from(hex, "hex"), 0, ADDRESS);

function printed(hex: string, names?: string[]) {
  const { word, operands } = decode(hex)!.print(notation, names)!;
  return `${word} ${operands.join(", ")}`.trim();
}

/** The bytes of a line, or what is wrong with its value. */
function encode(line: string) {
  let value = 0;
  const shaped = line.replace(
    /(@)?([-+]?)(\$[\da-f]+\b(?!\+c)|\d+(?=,|$))|@/,
    (...match: string[]) => {
      const [all, here, sign, digits = "0"] = match;
      value = Number(digits.replace("$", "0x")) * (sign === "-" ? -1 : 1);
      if (here || all === "@") value += ADDRESS;
      return /sp[-+]/.test(line) ? "+n" : "n";
    },
  );
  const [mnemonic, ...operands] = shaped.split(/,? /);
  const form = formsOf(mnemonic)?.get(operands.join());
  if (!form) return undefined;
  const bytes = Buffer.from(form.bytes);
  return (form.value && storeValue(form.value, value, bytes, 0, ADDRESS)) ?? bytes.toString("hex");
}

test("the vectors have all 244 plain and 256 prefixed opcodes, and no other decodes", () => {
  const opcodes = new Set(usual.map(({ hex }) => /^(cb)?../.exec(hex)![0]));
  expect(opcodes.size).toBe(500);
  const all = Array.from({ length: 256 }, (_, code) => code.toString(16).padStart(2, "0"));
  expect(all.filter((code) => !decode(`${code}0000`)).join(" ")).toBe(
    "d3 db dd e3 e4 eb ec ed f4 fc fd",
  );
});

test("every spelling is encoded as rgbasm does it", () => {
  const vectors = [...usual, ...others];
  expect(vectors.map(({ line }) => ({ hex: encode(line), line }))).toEqual(vectors);
});

test("every opcode is decoded to the line that gave it", () => {
  expect(usual.map(({ hex }) => ({ hex, line: printed(hex) }))).toEqual(usual);
  expect(usual.filter(({ hex }) => decode(`${hex}0000`)!.size !== hex.length / 2)).toEqual([]);
});

test.each([
  ["ldh a, [$44]", /from \$ff00 to \$ffff, and this is \$44/],
  ["jr @+130", /128 away/],
  ["jr @-127", /-129 away/],
  ["rst $09", /multiple of 8/],
  ["bit 8, a", /from 0 to 7/],
])("%s is refused", (line, message) => expect(encode(line)).toMatch(message));

test.each(["ld [hl], [hl]", "ld [c], a", "jp [hl]", "push sp", "ld b, [$c000]"])(
  "%s is no instruction",
  (line) => expect(encode(line)).toBeUndefined(),
);

test.each(["", "cb", "10", "c334", "3e"])("%j is cut off", (hex) =>
  expect(decode(hex)).toBeUndefined(),
);

test.each([
  ["18fe", Flow.Stop, { role: Role.Relative, value: ADDRESS }],
  ["3805", Flow.Branch, { role: Role.Relative, value: ADDRESS + 7 }],
  ["dc5001", Flow.Call, { role: Role.Jump, value: 0x150, width: 2 }],
  ["2100c0", Flow.Next, { role: Role.Immediate, value: 0xc000 }],
  ["ea0020", Flow.Next, { role: Role.Memory, value: 0x2000, isRead: false }],
  ["f08c", Flow.Next, { role: Role.Memory, value: 0xff8c, width: 1, isRead: true }],
  ["d8", Flow.Branch, undefined],
  ["e9", Flow.Stop, undefined],
  ["cf", Flow.Call, undefined],
  ["f802", Flow.Next, undefined],
])("the flow and the field of %s", (hex, flow, field) =>
  expect(decode(hex)).toMatchObject({ flow, fields: field ? [field] : [] }),
);

test("a name takes the place of the value", () => {
  expect(printed("e08c", ["hKeys"])).toBe("ldh [hKeys], a");
  expect(printed("20fe", [".wait"])).toBe("jr nz, .wait");
});

test.each([
  ["ld l, n / ld h, n", "2e34" + "2642", 2, 1, Pairing.Sure],
  ["ld l, n / ld d, n", "2e34" + "1642", 2, 1, Pairing.No],
  ["add n / ld e, a / adc n / sub e / ld d, a", "c6345f" + "ce429357", 3, 2, Pairing.Sure],
  ["two stores side by side", "3e34ea00c0" + "3e42ea01c0", 5, 2, Pairing.Possible],
  ["two stores apart", "3e34ea00c0" + "3e42ea08c0", 5, 2, Pairing.No],
  ["two masks", "e634" + "e642", 2, 1, Pairing.No],
])("halves in %s", (_, hex, high, distance, expected) =>
  expect(sm83.halves!.pairing(Buffer.from(hex, "hex"), 0, high, distance)).toBe(expected),
);
