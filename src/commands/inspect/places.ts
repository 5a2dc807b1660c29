import { addressOf, regionAt } from "../../model/lookup.ts";
import { NONE, type Program, type ProgramSymbol } from "../../model/program.ts";
import { parseNumber } from "../../project/numbers.ts";
import { suggest } from "../../project/suggest.ts";
import { DiffminError } from "../../source/diagnostic.ts";
import { fromDisplay, toDisplay } from "../../source/display.ts";
import { hasName } from "./landmarks.ts";

export interface Target {
  readonly address: number;
  /** NONE outside the image. */
  readonly offset: number;
  /** Outside the image, the bank that was asked for. */
  readonly bank?: number;
  /** The symbol that was asked for, where the target is exactly that. */
  readonly symbol?: ProgramSymbol;
}

/** Bare digits are hexadecimal, as for addr2line, so that an address can be pasted from a listing. */
function parseAddress(text: string): number | undefined {
  return parseNumber(/^[0-9a-f]+$/i.test(text) ? `0x${text}` : text);
}

/** One for each bank that has the address, or a single one outside the image. */
export function targetsAt(program: Program, address: number): Target[] {
  const targets = program.regions
    .filter((region) => address >= region.address && address < region.address + region.size)
    .map((region) => ({ address, offset: region.offset + address - region.address }));
  return targets.length > 0 ? targets : [{ address, offset: NONE }];
}

function targetsInBank(program: Program, bank: number, address: number): Target[] {
  const targets = targetsAt(program, address);
  if (targets[0].offset === NONE) return [{ ...targets[0], bank }];
  const inBank = targets.filter(({ offset }) => regionAt(program, offset)?.bank === bank);
  if (inBank.length > 0) return inBank;
  throw new DiffminError({
    message: `${program.spec.name} has no bank 0x${bank.toString(16)} at 0x${address.toString(16)}`,
  });
}

/** What ADDRESS, BANK:ADDRESS, NAME or NAME+OFFSET means. Banks and local names can make that several places. */
export function findTargets(program: Program, place: string): Target[] {
  const [, name, added] = /^\s*(.*?)\s*(?:\+\s*([\w$%]+)\s*)?$/s.exec(place) ?? [];
  const by = added ? parseNumber(added) : 0;
  if (by === undefined)
    throw new DiffminError({ message: `"${added}" in "${place}" is not a number` });

  const wanted = fromDisplay(name);
  const symbols = program.symbols.filter(
    (symbol) => symbol.name === wanted || symbol.fullName === wanted,
  );
  if (symbols.length > 0) {
    return symbols.flatMap((symbol) => {
      const address = symbol.value + by;
      const offset = symbol.offset + by;
      const staysInRegion =
        symbol.offset !== NONE &&
        offset <= program.image.length &&
        addressOf(program, offset) === address;
      const targets = staysInRegion
        ? [{ address, offset }]
        : targetsAt(program, address).map((each) => ({ ...each, bank: symbol.bank }));
      return by === 0 ? targets.map((target) => ({ ...target, symbol })) : targets;
    });
  }
  const address = parseAddress(name);
  if (address !== undefined) return targetsAt(program, address + by);
  const [, bank, inBank] = /^\$?([\da-f]+):\$?([\da-f]+)$/i.exec(name) ?? [];
  if (inBank) return targetsInBank(program, parseInt(bank, 16), parseInt(inBank, 16) + by);
  const names = program.symbols
    .filter(hasName)
    .map(({ name, fullName }) => toDisplay(fullName ?? name));
  throw new DiffminError({
    message: `${program.spec.name} has no symbol "${name}"`,
    hint: suggest(name, names, "Give a name from `diffmin symbols`, or an address such as 0x8000."),
  });
}

export function outsideImage({ spec, regions }: Program, address: number): DiffminError {
  const hex = (value: number): string => `0x${value.toString(16)}`;
  const ranges = new Set(
    regions.map((each) => `${hex(each.address)}..${hex(each.address + each.size)}`),
  );
  return new DiffminError({
    message: `${hex(address)} is outside the image of ${spec.name}`,
    hint:
      ranges.size > 0
        ? `The image covers ${[...ranges].slice(0, 8).join(", ")}.`
        : "The image is empty.",
  });
}
