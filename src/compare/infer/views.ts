/** Code may run at other addresses than it is linked at: in a mirror, or in a copy in RAM. */

import { Role } from "../../model/cpu.ts";
import { Form, NONE, Part } from "../../model/program.ts";
import type { Correspondence } from "../correspondence.ts";
import { type Framing, isCode } from "../framing.ts";
import type { Offsets } from "../match/bank-index.ts";
import { isSoundCode, startsRoutine } from "../targets.ts";
import { forEachNeighbour } from "./halves.ts";
import { twinOf } from "./twins.ts";

const NEAREST_MIRROR = 0x1000;
/** A mirror at a multiple of this distance differs in the bank byte alone, which one jump shows. */
const BANK_DISTANCE = 0x10000;
const LARGEST_COPY = 0x2000;
/** The share of the jumps into a view that must fit, since some may be edited. */
const LEAST_SUPPORT = 0.75;

/** An address outside the image, in both versions. */
interface Stray {
  readonly fields: Offsets;
  readonly values: Offsets;
  readonly isJump: boolean;
  readonly hasMoved: boolean;
}

/** In each version, the address `bias` shows the byte at `base`. A mirror has no base, and adds it to all. */
interface View {
  readonly bases: Offsets;
  readonly bias: number;
}

/** What a stray address means in a view. */
interface Sight extends Stray {
  readonly targets: Offsets;
  readonly fits: boolean;
}

/** Reads addresses outside the image as places in it, where they moved as those places did. */
export function findViews(pair: Correspondence): void {
  const { from, to } = pair;
  const { role, offset } = from.fields;
  const jumps = straysOf(pair, (field) => role[field] === Role.Jump).filter(({ fields }) =>
    isSoundCode(from, offset[fields[0]]),
  );
  if (jumps.length === 0) return;
  const others = straysOf(pair, (field) => role[field] > Role.Jump);
  const show = ({ bases, bias }: View, sights: readonly Sight[]): void => {
    for (const { fields, targets } of sights) {
      [from, to].forEach((framing, side) => {
        const idiom = { is: "counted", base: bases[side], bias, isSure: true } as const;
        framing.setIdiom(fields[side], targets[side], idiom);
      });
    }
  };
  for (const view of mirrorsFor(pair, jumps)) show(view, inMirror(pair, view, jumps, others));
  for (const view of copiesFor(pair, others)) show(view, inCopy(pair, view, jumps, others));
}

function straysOf(pair: Correspondence, isWanted: (field: number) => boolean): Stray[] {
  const { from, to } = pair;
  const isStray = (framing: Framing, field: number): boolean => {
    const { target, part, value } = framing.fields;
    return (
      target[field] === NONE &&
      part[field] === Part.Whole &&
      framing.couldBeAddress(field) &&
      !framing.memory.isInImage(value[field]) &&
      !framing.memory.isRegister(value[field])
    );
  };
  const strays: Stray[] = [];
  const { count, role, value } = from.fields;
  for (let field = 0; field < count; field++) {
    const twin = isWanted(field) && isStray(from, field) ? twinOf(pair, field) : NONE;
    if (twin === NONE || !isStray(to, twin)) continue;
    if (from.formOf(field) >= Form.Label && to.formOf(twin) >= Form.Label) continue;
    const values = [value[field], to.fields.value[twin]] as const;
    const [isJump, hasMoved] = [role[field] === Role.Jump, values[0] !== values[1]];
    strays.push({ fields: [field, twin], values, isJump, hasMoved });
  }
  return strays;
}

/** A chip that decodes too few lines of the address repeats at a power of two. */
function mirrorsFor({ from }: Correspondence, jumps: readonly Stray[]): View[] {
  const biases = new Set<number>();
  for (const { address, size } of from.memory.regions) {
    const period = Math.max(NEAREST_MIRROR, 2 ** Math.ceil(Math.log2(size)));
    for (const { values, hasMoved } of jumps) {
      const bias = Math.floor((values[0] - address) / period) * period;
      if (hasMoved && values[0] - bias < address + size) biases.add(bias);
    }
  }
  return [...biases].map((bias) => ({ bases: [NONE, NONE], bias }));
}

/** Whatever copies a routine names its start and, nearby, where it goes. */
function copiesFor(pair: Correspondence, strays: readonly Stray[]): View[] {
  const { from, to } = pair;
  const { count, role, target, offset, value } = from.fields;
  const places = new Set(strays.flatMap(({ fields, hasMoved }) => (hasMoved ? [] : fields[0])));
  const sources = new Set<number>();
  for (let field = 0; field < count; field++) {
    const isTaken = role[field] >= Role.Memory && target[field] !== NONE && from.isLive(field);
    if (isTaken && startsRoutine(from, target[field])) sources.add(field);
  }
  const views = new Map<string, View>();
  const fields = [...sources, ...places].sort((a, b) => offset[a] - offset[b]);
  forEachNeighbour(from, fields, (source, place) => {
    const twin = sources.has(source) && places.has(place) ? twinOf(pair, source) : NONE;
    if (twin === NONE || to.fields.target[twin] === NONE) return;
    const bases = [target[source], to.fields.target[twin]] as const;
    if (pair.linkPlaces(...bases))
      views.set(`${bases[0]} ${value[place]}`, { bases, bias: value[place] });
  });
  return [...views.values()];
}

function inMirror(
  pair: Correspondence,
  view: View,
  jumps: readonly Stray[],
  others: readonly Stray[],
): Sight[] {
  const entries = sightsOf(pair, view, jumps, Infinity);
  const witnessed = new Set(entries.filter(isWitness).map(({ targets }) => targets[0]));
  if (witnessed.size < (view.bias % BANK_DISTANCE === 0 ? 1 : 2) || !mostlyFit(entries)) return [];
  return [...entries, ...sightsOf(pair, view, others, Infinity).filter(isWitness)];
}

/** A copy takes the code that follows its start without a break, and the data that this is seen to use. */
function inCopy(
  pair: Correspondence,
  view: View,
  jumps: readonly Stray[],
  others: readonly Stray[],
): Sight[] {
  const { from } = pair;
  const start = view.bases[0];
  const isNear = ({ values }: Stray): boolean =>
    values[0] >= view.bias && values[0] < view.bias + LARGEST_COPY;
  if (!jumps.some(isNear)) return [];
  let end = start;
  while (isCode(from.units[end]) && end - start < LARGEST_COPY) end = from.unitEnd(end);
  const entries = sightsOf(pair, view, jumps, end - start);
  if (entries.length === 0 || !mostlyFit(entries)) return [];

  const isInside = ({ fields }: Stray): boolean =>
    from.fields.offset[fields[0]] >= start && from.fields.offset[fields[0]] < end;
  const moved = others.filter(({ hasMoved }) => hasMoved);
  const own = sightsOf(pair, view, moved.filter(isInside), LARGEST_COPY).filter(isWitness);
  if (own.length === 0 && !entries.some(isWitness)) return [];
  const size = own.reduce((last, { targets }) => Math.max(last, targets[0] + 1), end) - start;
  // The copy's own address is no place in the image, and an operand that stayed may be any variable.
  return [
    ...entries.filter(({ targets, hasMoved }) => hasMoved || targets[0] !== start),
    ...sightsOf(pair, view, moved, size).filter(isWitness),
  ];
}

/** The strays that mean something in a view of `size` bytes, and in no earlier one. */
function sightsOf(
  pair: Correspondence,
  { bases, bias }: View,
  strays: readonly Stray[],
  size: number,
): Sight[] {
  const { from, to } = pair;
  return strays.flatMap((stray) => {
    const { fields, values, isJump } = stray;
    if (values[0] - bias >= size || from.idioms.has(fields[0])) return [];
    const targetIn = (framing: Framing, side: number): number => {
      const [base, distance] = [bases[side], values[side] - bias];
      if (base === NONE) return framing.offsetOf(distance, framing.fields.offset[fields[side]]);
      return distance < 0 ? NONE : framing.offsetOf(framing.addressOf(base) + distance, base);
    };
    const targets = [targetIn(from, 0), targetIn(to, 1)] as const;
    if (targets.includes(NONE)) return [];
    const fits = !!pair.linkPlaces(...targets) && (!isJump || isCode(from.units[targets[0]]));
    return [{ ...stray, targets, fits }];
  });
}

function isWitness({ hasMoved, fits }: Sight): boolean {
  return hasMoved && fits;
}

function mostlyFit(sights: readonly Sight[]): boolean {
  return sights.filter(({ fits }) => fits).length >= LEAST_SUPPORT * sights.length;
}
