import { Pairing, Role } from "../../model/cpu.ts";
import { isSpeltAsPattern } from "../../model/lookup.ts";
import { Form, NONE, Part } from "../../model/program.ts";
import type { Correspondence } from "../correspondence.ts";
import { isCode, type Framing } from "../framing.ts";
import { holds } from "../parts.ts";
import { Prospect, prospectOf } from "../targets.ts";

import { twinOf } from "./twins.ts";
import { prospectOfLink } from "./words.ts";

/** The two halves of an address are looked for within so many operands, and bytes, of each other. */
const NEIGHBOURS = 4;
const MAX_SPAN = 40;
/** So many pairs that are written as labels show how a source writes them. */
const HABIT = 12;

interface Proposal {
  readonly low: number;
  readonly high: number;
  readonly score: number;
}

/**
 * Gives numeric halves their part and their whole address: where the source writes one of the two as
 * a half, and where two that the code handles as a pair moved together as one address would.
 */
export function joinHalves(pair: Correspondence): void {
  const { from, to } = pair;
  const halves = halfSizedImmediates(from).filter((field) => twinOf(pair, field) !== NONE);
  const proposals: Proposal[] = [];
  forEachNeighbour(from, halves, (low, high) => {
    const score = scoreOf(pair, low, high);
    if (score > 0) proposals.push({ low, high, score });
  });
  const taken = new Set<number>();
  for (const { low, high } of proposals.sort((a, b) => b.score - a.score)) {
    if (taken.has(low) || taken.has(high)) continue;
    taken.add(low).add(high);
    setHalves(from, low, high);
    setHalves(to, twinOf(pair, low), twinOf(pair, high));
  }
  inheritParts(pair);
  inheritParts(pair.reversed);
}

/** Pairs the halves that no sibling speaks of, by their idiom alone. */
export function joinLoneHalves(framing: Framing): void {
  const isOpen = (field: number): boolean =>
    framing.fields.part[field] === Part.Whole && framing.formOf(field) === Form.Number;
  forEachNeighbour(framing, halfSizedImmediates(framing).filter(isOpen), (low, high) => {
    if (!isOpen(low) || !isOpen(high)) return;
    const target = framing.offsetOf(wholeOf(framing, low, high), framing.fields.offset[low]);
    const isPair =
      target !== NONE &&
      pairingOf(framing, low, high) === Pairing.Sure &&
      prospectOf(framing, target) > Prospect.Unlikely &&
      !isPattern(framing, low, high);
    if (isPair) setHalves(framing, low, high);
  });
}

/**
 * Where both sources write their halves as labels, the only two numbers that changed as an address
 * would are as likely an edit. They are parted again, and so reported.
 */
export function doubtLoneNumbers(pair: Correspondence): void {
  const { from, to } = pair;
  const { count, part, value } = from.fields;
  const numbers: (readonly [field: number, twin: number])[] = [];
  let labels = 0;
  for (let field = 0; field < count && numbers.length <= 2; field++) {
    const twin = part[field] === Part.Low || part[field] === Part.High ? twinOf(pair, field) : NONE;
    if (twin === NONE) continue;
    const forms = [from.formOf(field), to.formOf(twin)];
    if (forms.every((form) => form === Form.Label)) labels++;
    else if (forms.every((form) => form === Form.Number) && value[field] !== to.fields.value[twin])
      numbers.push([field, twin]);
  }
  if (numbers.length > 2 || labels < 2 * HABIT) return;
  for (const [field, twin] of numbers) {
    from.setValue(field, Part.Whole, from.storedIn(field));
    to.setValue(twin, Part.Whole, to.storedIn(twin));
  }
}

/** How much speaks for two fields being the halves of one address; 0 where too little does. */
function scoreOf(pair: Correspondence, low: number, high: number): number {
  const { from, to } = pair;
  const twinLow = twinOf(pair, low);
  const twinHigh = twinOf(pair, high);
  const a = wholeOf(from, low, high);
  const b = wholeOf(to, twinLow, twinHigh);
  const written =
    writtenAs(from, low, Part.Low, a) +
    writtenAs(from, high, Part.High, a) +
    writtenAs(to, twinLow, Part.Low, b) +
    writtenAs(to, twinHigh, Part.High, b);
  if (written < 0 || (written === 0 && a === b && !from.memory.isInImage(a))) return 0;
  const pairing = pairingOf(from, low, high);
  if (pairing === Pairing.No && written <= 1) return 0;
  const link = pair.linkValues(a, from.fields.offset[low], b, to.fields.offset[twinLow]);
  if (written === 0 && a !== b && !link) return 0;

  const prospect = link ? prospectOfLink(pair, link, a) : Prospect.Possible;
  const nearness = 1 / Math.abs(from.fields.offset[high] - from.fields.offset[low]);
  const score = 8 * written + (a === b ? 0 : 2) + 2 * pairing + prospect / 2 + nearness;
  if (written > 0) return score;
  // Sure code needs a possible target, and possible code a likely one.
  const isBelieved = a === b ? pairing === Pairing.Sure : pairing * prospect >= 2;
  return isBelieved && !isPattern(from, low, high) && !isPattern(to, twinLow, twinHigh) ? score : 0;
}

/** 1 where a field is known to be that part of that address, 0 for a number, and far less otherwise. */
function writtenAs(framing: Framing, field: number, part: Part, address: number): number {
  const { part: parts, value } = framing.fields;
  if (parts[field] === Part.Whole) return framing.formOf(field) === Form.Number ? 0 : -Infinity;
  return parts[field] === part && value[field] === address ? 1 : -Infinity;
}

function isPattern({ program, fields }: Framing, ...halves: number[]): boolean {
  return halves.some((field) => isSpeltAsPattern(program, fields.offset[field]));
}

function halfSizedImmediates(framing: Framing): number[] {
  const { count, role, width, offset } = framing.fields;
  const halfWidth = framing.program.cpu.halves?.width;
  const found: number[] = [];
  for (let field = 0; field < count; field++)
    if (role[field] === Role.Immediate && width[field] === halfWidth && framing.isLive(field))
      found.push(field);
  return found.sort((a, b) => offset[a] - offset[b]);
}

/** Visits each two of some fields, given in image order, that lie near each other, both ways round. */
export function forEachNeighbour(
  { fields: { offset } }: Framing,
  fields: readonly number[],
  visit: (low: number, high: number) => void,
): void {
  fields.forEach((first, index) => {
    for (let next = index + 1; next <= index + NEIGHBOURS && next < fields.length; next++) {
      if (offset[fields[next]] - offset[first] > MAX_SPAN) break;
      visit(first, fields[next]);
      visit(fields[next], first);
    }
  });
}

/** What the code does with the values that two operands give. */
export function pairingOf(framing: Framing, low: number, high: number): Pairing {
  const lowStart = framing.unitStart(framing.fields.offset[low]);
  const highStart = framing.unitStart(framing.fields.offset[high]);
  let distance = 0;
  for (
    let at = Math.min(lowStart, highStart);
    at < Math.max(lowStart, highStart);
    at = framing.unitEnd(at)
  ) {
    if (!isCode(framing.units[at])) return Pairing.No;
    distance += lowStart < highStart ? 1 : -1;
  }
  const { halves } = framing.program.cpu;
  return halves && distance !== 0
    ? halves.pairing(framing.image, lowStart, highStart, distance)
    : Pairing.No;
}

function wholeOf(framing: Framing, low: number, high: number): number {
  return framing.storedIn(high) * framing.bitsOf(low).range + framing.storedIn(low);
}

function setHalves(framing: Framing, low: number, high: number): void {
  const whole = wholeOf(framing, low, high);
  if (framing.fields.part[low] === Part.Whole) framing.setValue(low, Part.Low, whole);
  if (framing.fields.part[high] === Part.Whole) framing.setValue(high, Part.High, whole);
}

/** Where `from` has a part and `to` a number, works out which address the number is that part of. */
function inheritParts(pair: Correspondence): void {
  const { from, to } = pair;
  const { count, value, part, target } = from.fields;
  for (let field = 0; field < count; field++) {
    const twin = part[field] === Part.Whole ? NONE : twinOf(pair, field);
    if (twin === NONE || to.fields.part[twin] !== Part.Whole || to.formOf(twin) !== Form.Number)
      continue;
    const whole = [pair.translate(value[field], target[field]), value[field]].find(
      (each) => each !== NONE && holds(to, twin, part[field], each),
    );
    if (whole !== undefined) to.setValue(twin, part[field], whole);
  }
}
