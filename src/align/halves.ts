import { Form, NONE, Part } from "../model/program.ts";
import { Role } from "../model/cpu.ts";
import type { Correspondence } from "./correspondence.ts";
import { isCode, Mark, Unit, type Framing } from "./framing.ts";
import { twinOf } from "./twins.ts";

/** The two halves of an address are looked for within so many immediates, and bytes, of each other. */
const NEIGHBOURS = 4;
const MAX_SPAN = 40;
/** Without a witness, only the plainest idioms count as a pair. */
const CERTAIN_AFFINITY = 0.95;

type Twins = readonly [field: number, twin: number];

interface Proposal {
  readonly low: Twins;
  readonly high: Twins;
  readonly score: number;
}

/** The half of an address that `part` takes. */
export function partOf(address: number, part: Part, width: number): number {
  const base = 256 ** width;
  return Math.floor(address / base ** (part - Part.Low)) % base;
}

/**
 * Gives numeric halves their part and their whole address: from the sibling where that writes them
 * as halves, and else by pairing nearby immediates that moved together as one address would.
 */
export function joinHalves(addresses: Correspondence): void {
  inheritHalves(addresses);
  inheritHalves(addresses.reversed);
  const { from, to } = addresses;
  const halves: Twins[] = [];
  const { count, role, width } = from.fields;
  const { halfWidth } = from.program.cpu;
  for (let field = 0; field < count; field++) {
    if (role[field] !== Role.Immediate || width[field] !== halfWidth) continue;
    const twin = twinOf(addresses, field);
    if (twin !== NONE) halves.push([field, twin]);
  }
  halves.sort((a, b) => from.fields.offset[a[0]] - from.fields.offset[b[0]]);
  completeWrittenHalves(addresses, halves);
  const candidates = halves.filter(
    ([field, twin]) => isOpenHalf(from, field) && isOpenHalf(to, twin),
  );

  const proposals: Proposal[] = [];
  forEachNeighbour(from, candidates, (low, high) => {
    const a = wholeOf(from, low[0], high[0]);
    const b = wholeOf(to, low[1], high[1]);
    const offset = from.fields.offset[low[0]];
    if (
      a === b
        ? from.offsetOf(a, offset) === NONE
        : !addresses.agree(a, offset, b, to.fields.offset[low[1]])
    )
      return;
    const affinity = affinityOf(from, low[0], high[0]);
    if (affinity === 0 || (a === b && affinity < CERTAIN_AFFINITY)) return;
    proposals.push({
      low,
      high,
      score: (a === b ? 0 : 2) + affinity + plausibility(addresses, a, offset),
    });
  });
  for (const { low, high } of proposals.sort((x, y) => y.score - x.score)) {
    if (pair(from, low[0], high[0])) pair(to, low[1], high[1]);
  }
}

/** Finds the numeric partner of a half that some version writes as one. */
function completeWrittenHalves(addresses: Correspondence, halves: readonly Twins[]): void {
  const { from, to } = addresses;
  const matches: Proposal[] = [];
  const isOpen = ([field, twin]: Twins): boolean => isOpenHalf(from, field) && isOpenHalf(to, twin);
  forEachNeighbour(from, halves, (low, high) => {
    const { part, value } = from.fields;
    const hasLow = part[low[0]] === Part.Low;
    const hasHigh = part[high[0]] === Part.High;
    if (!hasLow && !hasHigh) return;
    const [known, other] = hasLow ? [low, high] : [high, low];
    const fits = (framing: Framing, side: 0 | 1): boolean =>
      framing.formOf(known[side]) === Form.Number ||
      framing.fields.value[known[side]] === wholeOf(framing, low[side], high[side]);
    // Two written halves compete too, so that neither takes the partner of another.
    const isPair =
      hasLow && hasHigh
        ? value[low[0]] === value[high[0]]
        : isOpen(other) && fits(from, 0) && fits(to, 1);
    if (!isPair) return;
    const affinity = affinityOf(from, low[0], high[0]);
    if (affinity > 0 || (hasLow && hasHigh)) matches.push({ low, high, score: affinity });
  });
  const taken = new Set<number>();
  for (const { low, high } of matches.sort((a, b) => b.score - a.score)) {
    if (taken.has(low[0]) || taken.has(high[0])) continue;
    taken.add(low[0]).add(high[0]);
    if (isOpen(low) || isOpen(high))
      [from, to].forEach((framing, side) => setHalves(framing, low[side], high[side]));
  }
}

/** Pairs the halves that have no twin, by their idiom alone. */
export function joinLoneHalves(framing: Framing): void {
  const candidates: Twins[] = [];
  for (let field = 0; field < framing.fields.count; field++) {
    if (isOpenHalf(framing, field) && framing.isLive(field)) candidates.push([field, NONE]);
  }
  forEachNeighbour(framing, candidates, ([low], [high]) => {
    const inImage =
      framing.offsetOf(wholeOf(framing, low, high), framing.fields.offset[low]) !== NONE;
    if (inImage && affinityOf(framing, low, high) >= CERTAIN_AFFINITY) pair(framing, low, high);
  });
}

function forEachNeighbour(
  framing: Framing,
  candidates: readonly Twins[],
  visit: (low: Twins, high: Twins) => void,
): void {
  const { offset } = framing.fields;
  for (let index = 0; index < candidates.length; index++) {
    const first = candidates[index];
    for (let next = index + 1; next <= index + NEIGHBOURS && next < candidates.length; next++) {
      const second = candidates[next];
      if (Math.abs(offset[second[0]] - offset[first[0]]) > MAX_SPAN) break;
      visit(first, second);
      visit(second, first);
    }
  }
}

function isOpenHalf(framing: Framing, field: number): boolean {
  const { role, width, part } = framing.fields;
  return (
    role[field] === Role.Immediate &&
    width[field] === framing.program.cpu.halfWidth &&
    part[field] === Part.Whole &&
    framing.formOf(field) === Form.Number
  );
}

function wholeOf(framing: Framing, low: number, high: number): number {
  return framing.rawValue(high) * (1 << (8 * framing.fields.width[low])) + framing.rawValue(low);
}

function pair(framing: Framing, low: number, high: number): boolean {
  const { part } = framing.fields;
  if (part[low] !== Part.Whole || part[high] !== Part.Whole) return false;
  setHalves(framing, low, high);
  return true;
}

function setHalves(framing: Framing, low: number, high: number): void {
  const whole = wholeOf(framing, low, high);
  framing.setValue(low, Part.Low, whole);
  framing.setValue(high, Part.High, whole);
}

function affinityOf(framing: Framing, low: number, high: number): number {
  const lowStart = framing.unitStart(framing.fields.offset[low]);
  const highStart = framing.unitStart(framing.fields.offset[high]);
  let distance = 0;
  for (
    let at = Math.min(lowStart, highStart);
    at < Math.max(lowStart, highStart);
    at = framing.unitEnd(at)
  ) {
    if (!isCode(framing.units[at])) return 0;
    distance++;
  }
  return framing.program.cpu.halvesAffinity(
    framing.image,
    lowStart,
    highStart,
    lowStart < highStart ? distance : -distance,
  );
}

/** Every page of a shifted range is witnessed alike, so the target decides between rival high halves. */
function plausibility({ from, ram }: Correspondence, address: number, offset: number): number {
  const target = from.offsetOf(address, offset);
  if (target === NONE) return ram.olds.includes(address) ? 0.2 : 0;
  if (from.marks[target] & Mark.Labelled) return 0.2;
  return from.units[target] === Unit.Inside ? -0.4 : 0;
}

/** Where `from` writes a half and `to` a number, works out which whole address the number is half of. */
function inheritHalves(addresses: Correspondence): void {
  const { from, to } = addresses;
  const found: Twins[] = [];
  const { count, value, part, width, offset } = from.fields;
  for (let field = 0; field < count; field++) {
    const twin = part[field] === Part.Whole ? NONE : twinOf(addresses, field);
    if (twin !== NONE && to.fields.part[twin] === Part.Whole) found.push([field, twin]);
  }
  found.forEach(([field, twin], index) => {
    const partner = found
      .slice(Math.max(0, index - 2), index + 3)
      .find(
        ([other]) =>
          value[other] === value[field] && part[other] + part[field] === Part.Low + Part.High,
      );
    const isLow = part[field] === Part.Low;
    const readings = partner
      ? [wholeOf(to, isLow ? twin : partner[1], isLow ? partner[1] : twin)]
      : [addresses.translate(value[field], offset[field]), value[field]];
    const whole = readings.find(
      (each) => each !== NONE && partOf(each, part[field], width[field]) === to.rawValue(twin),
    );
    if (whole !== undefined) to.setValue(twin, part[field], whole);
  });
}
