// The packages of `.macpack`. Their own names start with an underline, so that a source's
// `.define` does not replace them.

import type { Cause, Release } from "../release.ts";
import { cpuSymbols } from "./cpus.ts";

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

const genericWith = (bgt: string): string[] => [
  withCarry("add", "clc", "adc"),
  withCarry("sub", "sec", "sbc"),
  macro("bge _target", "bcs _target"),
  macro("blt _target", "bcc _target"),
  bgt,
  macro("ble _target", "beq _target", "bcc _target"),
  macro("bnz _target", "bne _target"),
  macro("bze _target", "beq _target"),
];

const generic = genericWith(
  macro("bgt _target", ".local _equal", "beq _equal", "bcs _target", "_equal:"),
);
const masterGeneric = genericWith(macro("bgt _target", "beq *+4", "bcs _target"));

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

const cpu = Array.from(cpuSymbols["2.19"])
  .filter(([name]) => !name.endsWith("M740"))
  .map(([name, value]) => `${name} = ${value}\n`);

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

const packages = new Map(Object.entries({ generic, longbranch, cbm, apple2, atari, cpu, module }));
const masterPackages = new Map<string, [Cause, string[]]>([
  ["generic", ["cheapLocals", masterGeneric]],
  ["cpu", ["cpuNumbers", []]],
]);

/** The text of a package, by the name of the file that it is in cc65. */
export function packageText(file: string, release: Release): string | undefined {
  const name = file.endsWith(".mac") ? file.slice(0, -".mac".length) : "";
  const [cause, parts] = masterPackages.get(name) ?? [];
  return (cause && release.isMaster(cause) ? parts : packages.get(name))?.join("\n");
}
