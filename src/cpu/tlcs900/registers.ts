/** "upper" is the high word of a long register; "banked" is a long register of a stated bank. */
export type RegisterClass = "byte" | "word" | "long" | "upper" | "banked" | "status";

export interface Register {
  readonly name: string;
  readonly class: RegisterClass;
  /** Its three-bit number within an opcode. */
  readonly field: number;
  /** Its address in the register file, which extended prefixes hold. */
  readonly code: number;
}

const CURRENT_BANK = 0xe0;
const WORDS = ["wa", "bc", "de", "hl", "ix", "iy", "iz", "sp"];

function family(
  kind: RegisterClass,
  names: readonly string[],
  code: (field: number) => number,
): Register[] {
  return names.map((name, field) => ({ name, class: kind, field, code: code(field) }));
}

const prefixed = (letter: string): string[] => WORDS.map((name) => letter + name);

export const registers: Readonly<Record<RegisterClass, readonly Register[]>> = {
  // Fields name the high byte of a pair first, but the register file is little-endian.
  byte: family("byte", [..."wabcdehl"], (r) => CURRENT_BANK + 4 * (r >> 1) + (r & 1 ? 0 : 1)),
  word: family("word", WORDS, (r) => CURRENT_BANK + 4 * r),
  long: family("long", prefixed("x"), (r) => CURRENT_BANK + 4 * r),
  upper: family("upper", prefixed("q"), (r) => CURRENT_BANK + 4 * r + 2),
  banked: family(
    "banked",
    [0, 1, 2, 3].flatMap((bank) => WORDS.slice(0, 4).map((name) => `x${name}${bank}`)),
    (index) => 4 * index,
  ),
  status: family("status", ["sr"], () => 0),
};

export const registerByName: ReadonlyMap<string, Register> = new Map(
  Object.values(registers).flatMap((each) => each.map((register) => [register.name, register])),
);

export function registerWithCode(code: number, ...classes: RegisterClass[]): Register | undefined {
  return classes.flatMap((kind) => registers[kind]).find((register) => register.code === code);
}

export const conditions = "f lt le ule ov mi z c t ge gt ugt nov pl nz nc".split(" ");
export const NEVER = conditions.indexOf("f");
export const ALWAYS = conditions.indexOf("t");

export const conditionByName: ReadonlyMap<string, number> = new Map([
  ...conditions.map((name, code) => [name, code] as const),
  ["pe", conditions.indexOf("ov")],
  ["po", conditions.indexOf("nov")],
]);
