// The packages of `.macpack`. Their own names start with an underline, so that a source's
// `.define` does not replace them.

const macro = (header: string, ...body: string[]): string =>
  [`.macro ${header}`, ...body, ".endmacro", ""].join("\n");

const withCarry = (name: string, setUp: string, operation: string): string =>
  macro(
    `${name} _operand, _index`,
    setUp,
    ".if .paramcount < 2",
    `${operation} _operand`,
    ".else",
    `${operation} _operand, _index`,
    ".endif",
  );

const generic = [
  withCarry("add", "clc", "adc"),
  withCarry("sub", "sec", "sbc"),
  macro("bge _target", "bcs _target"),
  macro("blt _target", "bcc _target"),
  macro("bgt _target", ".local _equal", "beq _equal", "bcs _target", "_equal:"),
  macro("ble _target", "beq _target", "bcc _target"),
  macro("bnz _target", "bne _target"),
  macro("bze _target", "beq _target"),
];

/** A short branch serves only for a target that is already defined and near enough. */
function longBranch(condition: string, opposite: string): string {
  const long = [`b${opposite} *+5`, "jmp _target"];
  return macro(
    `j${condition} _target`,
    ".if .match(_target, 0)",
    ...long,
    ".elseif .defined(_target) && .const((_target) - *) && (_target) - * >= -125",
    `b${condition} _target`,
    ".else",
    ...long,
    ".endif",
  );
}

const longbranch = ["eq ne", "mi pl", "cs cc", "vs vc"].flatMap((pair) => {
  const [one, other] = pair.split(" ");
  return [longBranch(one, other), longBranch(other, one)];
});

const ARGUMENTS = Array.from({ length: 9 }, (_, index) => `_item${index}`);

/** `screenCode` is an expression of `code`. */
const screenCodes = (screenCode: string): string[] => [
  macro(
    "_scrcode _code",
    '.assert (_code) < 256, error, "scrcode takes only codes below 256"',
    `.byte ${screenCode}`,
  ),
  macro(
    `scrcode ${ARGUMENTS.join(", ")}`,
    ".ifnblank _item0",
    '.if .match({_item0}, "")',
    ".repeat .strlen(_item0), _position",
    "_scrcode {.strat(_item0, _position)}",
    ".endrepeat",
    ".else",
    "_scrcode {_item0}",
    ".endif",
    `scrcode ${ARGUMENTS.slice(1).join(", ")}`,
    ".endif",
  ),
];

/** Each hexadecimal digit of `changes` is the exclusive-or for one run of 32 codes, lowest first. */
const byRunsOf32 = (changes: string): string =>
  `(_code) ^ ((${changes} >> ((_code) >> 5 << 2) & 15) << 4)`;

const cbm = [
  `.define scrbyte(_code) (${byRunsOf32("$88C42408")})`,
  ...screenCodes("scrbyte {_code}"),
];

const instructionSetBits = {
  NONE: 0,
  6502: 1,
  "6502X": 2,
  "65SC02": 3,
  "65C02": 4,
  65816: 5,
  SWEET16: 6,
  HUC6280: 7,
  4510: 9,
};
const ancestors: Readonly<Record<string, string[] | undefined>> = {
  "6502X": ["6502"],
  "65SC02": ["6502"],
  "65C02": ["6502", "65SC02"],
  65816: ["6502", "65SC02"],
  HUC6280: ["6502", "65SC02", "65C02"],
  4510: ["6502", "65SC02", "65C02"],
};

const cpuBits = Object.entries(instructionSetBits);
const cpu = [
  ...cpuBits.map(([name, bit]) => `CPU_ISET_${name} = ${1 << bit}\n`),
  ...cpuBits.map(([name]) => {
    const sets = [name, ...(ancestors[name] ?? [])].map((each) => `CPU_ISET_${each}`);
    return `CPU_${name} = ${sets.join(" | ")}\n`;
  }),
];

const module = [
  ".ifndef DYN_DRV\nDYN_DRV = 1\n.endif\n",
  macro(
    "module_header _name",
    ".if DYN_DRV = 0",
    ".data",
    ".export _name",
    "_name:",
    ".else",
    '.segment "HEADER"',
    ".endif",
  ),
];

const apple2 = screenCodes("(_code) + $80");
const atari = screenCodes(byRunsOf32("$06240624"));

/** The text of each package, by the name of the file that it is in cc65. */
export const packages: ReadonlyMap<string, string> = new Map(
  Object.entries({ generic, longbranch, cbm, apple2, atari, cpu, module }).map(([name, parts]) => [
    `${name}.mac`,
    parts.join("\n"),
  ]),
);
