/** Settles which bank an address means where several have it. */

import { Role } from "../../model/cpu.ts";
import { Form, NONE, Part } from "../../model/program.ts";
import { cached } from "../../source/collections.ts";
import type { Correspondence } from "../correspondence.ts";
import type { Framing } from "../framing.ts";
import type { Offsets } from "../match/bank-index.ts";
import { isLandmark, Prospect, prospectOf } from "../targets.ts";
import { type BankHint, bankHints, canBeBank } from "./bank-hints.ts";
import { twinOf } from "./twins.ts";

/** A habit is believed where so many more of its cases hold than fail. */
const ODDS = 4;

/** What a hint makes of an address in both versions. */
interface Reading {
  readonly hint: BankHint;
  readonly bankBytes: Offsets;
  readonly targets: Offsets;
  readonly fits: boolean;
  /** Address or bank differ between the versions. */
  readonly hasMoved: boolean;
}

interface Pointer {
  readonly field: number;
  readonly twin: number;
  readonly readings: readonly Reading[];
}

/** How the cases of one habit came out. */
interface Tally {
  witnesses: number;
  holds: number;
  fails: number;
}

/**
 * No table of idioms is needed: a way of giving the bank that the program uses is borne out wherever the
 * targets moved, and then holds for its other cases too.
 */
export function settleBanks(pair: Correspondence): void {
  const { from, to } = pair;
  if (from.memory.regions.length === 1) return;
  const pointers: Pointer[] = [];
  const { count, value, role, part } = from.fields;
  for (let field = 0; field < count; field++) {
    const isAddress = role[field] !== Role.Relative && part[field] < Part.Bank;
    if (!isAddress || !from.memory.isInImage(value[field]) || !from.couldBeAddress(field)) continue;
    const twin = from.formOf(field) === Form.Derived ? NONE : twinOf(pair, field);
    if (twin === NONE || (from.idioms.get(field)?.is ?? "far") !== "far") continue;
    const isSwitched =
      from.memory.isSwitched(value[field]) || to.memory.isSwitched(to.fields.value[twin]);
    const hints = isSwitched ? bankHints(from, field) : [];
    const readings = hints.flatMap((hint) => read(pair, field, twin, hint) ?? []);
    pointers.push({ field, twin, readings });
  }

  const isUsual = believedHabits(pair, pointers);

  for (const pointer of pointers) {
    const usual = pointer.readings.filter(isUsual);
    const reading = usual.find(({ fits }) => fits) ?? usual.at(0);
    const isSure = reading !== undefined && agreesWithLabels(pair, pointer, reading);
    const chosen = isSure ? reading : loneReading(pair, pointer);
    if (!chosen) {
      settleByMove(pair, pointer);
      continue;
    }
    apply(pair, pointer, chosen, isSure);
    completeTable(pair, pointer.field, chosen);
  }
}

function read(
  pair: Correspondence,
  field: number,
  twin: number,
  hint: BankHint,
): Reading | undefined {
  const { from, to, map } = pair;
  const twinByte = map.toNew(hint.offset);
  if (twinByte === NONE || !canBeBank(to, twinByte)) return undefined;
  const [a, b] = [from.fields.value[field], to.fields.value[twin]];
  const [bank, twinBank] = [from.image[hint.offset], to.image[twinByte]];
  const targets = [from.memory.offsetInBank(a, bank), to.memory.offsetInBank(b, twinBank)] as const;
  return {
    hint,
    bankBytes: [hint.offset, twinByte],
    targets,
    fits: !targets.includes(NONE) && pair.linkTargets(...targets) !== undefined,
    hasMoved: a !== b || bank !== twinBank,
  };
}

function believedHabits(
  pair: Correspondence,
  pointers: readonly Pointer[],
): (reading: Reading) => boolean {
  const { from, to } = pair;
  const tallies = new Map<string, Tally>();
  for (const pointer of pointers) {
    const { field, twin, readings } = pointer;
    const isLabel = from.formOf(field) === Form.Label && !from.isRawListing;
    const [a, b] = [from.fields.value[field], to.fields.value[twin]];
    for (const reading of readings) {
      const { fits, hasMoved, targets, hint } = reading;
      const holds =
        fits &&
        agreesWithLabels(pair, pointer, reading) &&
        prospectOf(from, targets[0]) >= (hasMoved ? Prospect.Possible : Prospect.Likely);
      // A case that no bank explains may be a real change, and says nothing against the habit.
      const fails = !holds && (isLabel || (!fits && pair.banksThatAgree(a, b).length > 0));
      for (const habit of hint.habits) {
        const tally = cached(tallies, habit, () => ({ witnesses: 0, holds: 0, fails: 0 }));
        tally.witnesses += Number(holds && isWitness(pair, pointer, reading));
        tally.holds += Number(holds);
        tally.fails += Number(fails);
      }
    }
  }
  return ({ hint, targets }) =>
    !targets.includes(NONE) &&
    hint.habits.some((habit) => {
      const { witnesses = 0, holds = 0, fails = 0 } = tallies.get(habit) ?? {};
      return witnesses > 0 && holds > 1 && holds >= ODDS * fails;
    });
}

/** A small number may equal a bank's by chance, unless it changes with it, is written so, or is needed to explain a move. */
function isWitness({ from, to }: Correspondence, { field }: Pointer, reading: Reading): boolean {
  const { bankBytes, targets, hasMoved } = reading;
  if (from.image[bankBytes[0]] !== to.image[bankBytes[1]]) return true;
  const bank = from.fieldAt(bankBytes[0]);
  if (bank !== NONE && from.formOf(bank) === Form.Label) return true;
  const isNumber = from.formOf(field) !== Form.Label || from.isRawListing;
  return isNumber && hasMoved && from.bankOf(targets[0]) !== from.bankOf(bankBytes[0]);
}

/** A label that someone wrote knows its bank. A disassembler only takes the bank of the code. */
function agreesWithLabels(
  { from, to }: Correspondence,
  { field, twin }: Pointer,
  { targets }: Reading,
): boolean {
  const agrees = (framing: Framing, row: number, target: number): boolean =>
    framing.isRawListing ||
    framing.formOf(row) !== Form.Label ||
    framing.fields.target[row] === target;
  return agrees(from, field, targets[0]) && agrees(to, twin, targets[1]);
}

/** Code means its own bank, but data may point into any. */
function meansOwnBank(pair: Correspondence, { field, twin }: Pointer): boolean {
  const { target, role } = pair.from.fields;
  const own = [target[field], pair.to.fields.target[twin]] as const;
  return !own.includes(NONE) && (role[field] <= Role.Memory || !!pair.linkTargets(...own));
}

/**
 * Without a habit to go by, a hint counts where it explains a move. Before a call it may be an
 * argument, unless it is stored into the image, where mappers listen.
 */
function loneReading(pair: Correspondence, pointer: Pointer): Reading | undefined {
  const reading = pointer.readings.find(
    (each) =>
      each.fits &&
      each.hasMoved &&
      agreesWithLabels(pair, pointer, each) &&
      (pair.from.fields.role[pointer.field] > Role.Memory ||
        pair.from.memory.isInImage(each.hint.storedTo)),
  );
  return reading && !meansOwnBank(pair, pointer) ? reading : undefined;
}

/** Without a hint, the one bank in which the address moved as the value did is the one meant. */
function settleByMove(pair: Correspondence, pointer: Pointer): void {
  const { from, to } = pair;
  const { field, twin } = pointer;
  const { value } = from.fields;
  if (value[field] === to.fields.value[twin] || meansOwnBank(pair, pointer)) return;
  const banks = pair.banksThatAgree(value[field], to.fields.value[twin]);
  if (banks.length !== 1) return;
  if (!from.namesItsBank(field)) from.setTarget(field, banks[0][0]);
  if (!to.namesItsBank(twin)) to.setTarget(twin, banks[0][1]);
}

function apply(
  { from, to }: Correspondence,
  { field, twin }: Pick<Pointer, "field" | "twin">,
  { bankBytes, targets, fits }: Pick<Reading, "bankBytes" | "targets" | "fits">,
  isUsual: boolean,
): void {
  const idiom = { is: "far", isUsual } as const;
  // Code also gives its own bank to be returned to, which says nothing of an address nearby.
  const isFar =
    from.fields.role[field] === Role.Data || from.bankOf(targets[0]) !== from.bankOf(bankBytes[0]);
  const isBankNeeded =
    fits && ((isUsual && isFar) || from.image[bankBytes[0]] !== to.image[bankBytes[1]]);
  [from, to].forEach((framing, side) => {
    const [pointer, offset] = [side === 0 ? field : twin, bankBytes[side]];
    framing.setIdiom(pointer, targets[side], idiom);
    if (!isBankNeeded) return;
    let bank = framing.fieldAt(offset);
    if (bank === NONE) bank = framing.addField(offset, framing.word(1), Role.Data, 0);
    // One selection may serve several addresses, and is written from the first.
    if (framing.formOf(bank) > Form.Constant || framing.idioms.has(bank)) return;
    framing.setValue(bank, Part.Bank, framing.fields.value[pointer]);
    framing.setIdiom(bank, targets[side], idiom);
  });
}

/** Adds the entries on both sides of one in a table of far pointers that are still bytes. */
function completeTable(pair: Correspondence, field: number, { hint }: Reading): void {
  const { from, to, map } = pair;
  if (from.fields.role[field] !== Role.Data) return;
  const [pointer, width] = [from.fields.offset[field], from.fields.width[field]];
  const [toBank, toStart] = [hint.offset - pointer, Math.min(0, hint.offset - pointer)];
  const targetIn = (framing: Framing, at: number): number =>
    at + toStart >= 0 && framing.isLoose(at + toStart, width + 1)
      ? framing.memory.offsetInBank(framing.wordAt(at, width), framing.image[at + toBank])
      : NONE;
  for (const step of [-width - 1, width + 1]) {
    for (let at = pointer + step; ; at += step) {
      const twinAt = map.carry(at + toStart, width + 1) - toStart;
      const targets = [targetIn(from, at), targetIn(to, twinAt)] as const;
      if (targets.includes(NONE) || !pair.linkTargets(...targets)) break;
      const hasMoved = from.bankOf(targets[0]) !== to.bankOf(targets[1]);
      if (!hasMoved && !isLandmark(from, targets[0])) break;
      from.addPointer(at, width);
      to.addPointer(twinAt, width);
      const fields = { field: from.fieldAt(at), twin: to.fieldAt(twinAt) };
      apply(pair, fields, { bankBytes: [at + toBank, twinAt + toBank], targets, fits: true }, true);
    }
  }
}
