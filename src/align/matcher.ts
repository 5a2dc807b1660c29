import { NONE, Part } from "../model/program.ts";
import { Role } from "../model/cpu.ts";
import type { Correspondence } from "./correspondence.ts";
import { isCode, readUnsigned, Unit, type Framing } from "./framing.ts";

/** How well two aligned values go together. */
export enum Fit {
  None,
  /** The same kind of operand, with values that the map does not explain. */
  Shape,
  /** Half an address, or one outside the image: only a later step can judge it. */
  Open,
  Explained,
}

/** Judges whether bytes that differ could be the same address in two versions. */
export class Matcher {
  readonly old: Framing;
  readonly new: Framing;
  /** The width of the value that the last call of `fit` looked at. */
  width = 0;

  constructor(readonly addresses: Correspondence) {
    this.old = addresses.from;
    this.new = addresses.to;
  }

  /** Compares the fields, known or inferred, that start at offset `i` of the old image and `j` of the new. */
  fit(i: number, j: number): Fit {
    const oldField = this.old.fieldAt(i);
    const newField = this.new.fieldAt(j);
    const known =
      oldField !== NONE
        ? this.fitField(this.addresses, oldField, newField, j)
        : newField !== NONE
          ? this.fitField(this.addresses.reversed, newField, NONE, i)
          : Fit.None;
    if (known !== Fit.None) return known;
    this.width = this.pointerWidth(i, j);
    return this.width > 0 ? Fit.Explained : Fit.None;
  }

  /** Whether the byte at `i` and `j` is equal, or part of a value that needs no second look. */
  isSmooth(i: number, j: number): boolean {
    if (this.old.image[i] === this.new.image[j]) return true;
    for (let back = 0; back < 4 && back <= i && back <= j; back++) {
      if (this.fit(i - back, j - back) >= Fit.Open && this.width > back) return true;
    }
    return false;
  }

  isBoundary(i: number, j: number): boolean {
    return this.old.units[i] !== Unit.Inside && this.new.units[j] !== Unit.Inside;
  }

  /** The width of a pointer that moved with its target and is hidden at `i` and `j`, or 0. */
  pointerWidth(i: number, j: number): number {
    const { old, new: next } = this;
    for (const width of old.program.cpu.pointerWidths) {
      if (i + width > old.image.length || j + width > next.image.length) continue;
      const a = readUnsigned(old.image, i, width);
      const b = readUnsigned(next.image, j, width);
      if (a === b || !this.addresses.agree(a, i, b, j)) continue;
      if (!canHidePointer(old, i, width) || !canHidePointer(next, j, width)) continue;
      if (width > 2 || isPlausibleTarget(old, old.offsetOf(a, i))) return width;
    }
    return 0;
  }

  private fitField(
    addresses: Correspondence,
    field: number,
    twin: number,
    twinOffset: number,
  ): Fit {
    const { from, to } = addresses;
    const offset = from.fields.offset[field];
    const role = from.fields.role[field];
    const width = (this.width = from.fields.width[field]);
    if (twin === NONE ? !isLoose(to, twinOffset, width) : to.fields.width[twin] !== width)
      return Fit.None;
    const value = from.fields.value[field];
    const whole =
      from.fields.part[field] === Part.Whole &&
      (twin === NONE || to.fields.part[twin] === Part.Whole);
    if (!whole || (role === Role.Immediate && width === from.program.cpu.halfWidth))
      return Fit.Open;
    const twinValue =
      twin === NONE ? valueAsIn(from, field, to, twinOffset) : to.fields.value[twin];
    if (addresses.agree(value, offset, twinValue, twinOffset)) return Fit.Explained;
    const outside =
      from.fields.target[field] === NONE && to.offsetOf(twinValue, twinOffset) === NONE;
    return outside && role <= Role.Memory ? Fit.Open : Fit.Shape;
  }
}

/** The value of the bytes at `offset`, read in the way of another version's field. */
export function valueAsIn(model: Framing, field: number, framing: Framing, offset: number): number {
  const { width, role } = model.fields;
  const raw = readUnsigned(framing.image, offset, width[field]);
  if (role[field] !== Role.Relative) return raw;
  const range = 256 ** width[field];
  return framing.addressOf(offset) + width[field] + (raw >= range / 2 ? raw - range : raw);
}

export function isLoose(framing: Framing, offset: number, size: number): boolean {
  for (let at = offset; at < offset + size; at++) {
    if (
      at >= framing.image.length ||
      framing.units[at] !== Unit.Loose ||
      framing.fieldAt(at) !== NONE
    )
      return false;
  }
  return true;
}

/** Data may hide a pointer, and so may instructions that nothing reaches. */
export function canHidePointer(framing: Framing, offset: number, width: number): boolean {
  for (let at = offset; at < offset + width; at++) {
    const start = framing.unitStart(at);
    const unit = framing.units[start];
    if (isCode(unit) && framing.isReached(start)) return false;
    // Two bytes of text look like a 16-bit address too easily.
    if (unit === Unit.Text && width < 3) return false;
    const field = isCode(unit) ? NONE : framing.fieldOver(at);
    if (
      field !== NONE &&
      (framing.fields.target[field] !== NONE || framing.fields.width[field] === width)
    ) {
      return false;
    }
  }
  return true;
}

/** A known target, the start of a unit, or the byte before one, as in a table for dispatch by return. */
export function isPlausibleTarget({ units, marks }: Framing, target: number): boolean {
  if (target === NONE || marks[target] !== 0) return true;
  if (units[target] === Unit.Fill) return false;
  return units[target] !== Unit.Inside || units[target + 1] !== Unit.Inside;
}
