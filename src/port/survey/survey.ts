import { compare, type Comparison } from "../../compare/compare.ts";
import type { Correspondence } from "../../compare/correspondence.ts";
import type { Framing } from "../../compare/framing.ts";
import type { Verdicts } from "../../compare/verdict/verdicts.ts";
import { fieldsIn, lineText, statementAt } from "../../model/lookup.ts";
import { Form, Kind, NONE, type Program } from "../../model/program.ts";
import type { Sources } from "../../source/sources.ts";
import { operandOf } from "../wording/operands.ts";
import { boundsOf, type MovedBound, regionsOf, unmovedBounds } from "./bounds.ts";
import { programOfDump } from "./dump-program.ts";
import { moveBounds } from "./move-bounds.ts";
import { Places } from "./places.ts";
import { type Use, usesOf } from "./uses.ts";

const TOO_SMALL_TO_JUDGE = 256;
/** The match shows the dump's addresses, and those sharpen the match. */
const MOST_ROUNDS = 3;

/** What of one version's source holds for a dump, and where. */
export class Survey {
  readonly parent: Framing;
  readonly dump: Framing;
  readonly addresses: Correspondence;
  readonly uses: ReadonlyMap<number, readonly Use[]>;
  readonly places: Places;
  readonly verdicts: Verdicts;

  private constructor(
    readonly program: Program,
    private readonly comparison: Comparison,
    readonly bounds: readonly MovedBound[],
  ) {
    this.verdicts = comparison.old;
    this.addresses = comparison.old.addresses;
    this.parent = this.addresses.from;
    this.dump = this.addresses.to;
    this.uses = usesOf(this.addresses);
    this.places = new Places(this.addresses, this.uses);
  }

  /** Throws DiffminError where the two are unrelated. */
  static of(program: Program, dump: Uint8Array, sources: Sources): Survey {
    const own = boundsOf(program, sources);
    let regions = regionsOf(unmovedBounds(own, dump.length), program);
    for (let round = 1; ; round++) {
      const comparison = compare(program, programOfDump(program, dump, regions));
      const bounds = moveBounds(own, comparison.old.addresses);
      const found = regionsOf(bounds, program);
      if (round === MOST_ROUNDS || JSON.stringify(found) === JSON.stringify(regions))
        return new Survey(program, comparison, bounds);
      regions = found;
    }
  }

  /** How much of their mean size the two images share, from 0 to 1. Repeated bytes do not count. */
  get kinship(): number {
    const { parent, dump, addresses } = this;
    const whole = (contentOf(parent.image) + contentOf(dump.image)) / 2;
    const shared = addresses.map.pieces.reduce(
      (sum, block) => sum + contentOf(dump.image.subarray(block.new, block.new + block.size)),
      0,
    );
    return whole < TOO_SMALL_TO_JUDGE ? 1 : shared / whole;
  }

  /** How many bytes the real changes have, on both sides together. */
  get distance(): number {
    const real = this.comparison.changes.filter(({ kind }) => kind !== "padding");
    const sum = real.reduce(
      (all, each) => all + each.oldEnd - each.oldStart + each.newEnd - each.newStart,
      0,
    );
    return sum + Number(Buffer.compare(this.parent.image, this.dump.image) !== 0);
  }

  distanceToChange(offset: number): number {
    return this.comparison.changes.reduce(
      (least, { oldStart, oldEnd }) =>
        Math.min(least, Math.max(0, oldStart - offset, offset - oldEnd)),
      Infinity,
    );
  }

  /** The bytes of a line that its text states, without the alignment at its end. */
  statedSize(line: number): number {
    const { lines, statements } = this.program;
    if (lines.kind[line] !== Kind.MacroCall) return lines.size[line];
    const last = statementAt(this.program, lines.offset[line] + lines.size[line] - 1);
    const isPadded = last !== NONE && statements.kind[last] === Kind.Align;
    return lines.size[line] - (isPadded ? statements.size[last] : 0);
  }

  /** Where the dump has a line's bytes, if at most its values differ there; else NONE. */
  twinOf(line: number): number {
    const { map } = this.addresses;
    const [start, size] = [this.program.lines.offset[line], this.statedSize(line)];
    const twin = size === 0 ? NONE : map.project(start);
    if (twin === NONE) return NONE;
    if (map.carry(start, size) !== twin)
      for (let at = 1; at < size; at++) if (map.project(start + at) !== twin + at) return NONE;
    return this.fits(line, twin) ? twin : NONE;
  }

  /** Whether a line can give the bytes at `offset`, with other values if need be. */
  fits(line: number, offset: number): boolean {
    const { program, parent, dump } = this;
    const [start, size] = [program.lines.offset[line], this.statedSize(line)];
    if (offset + size > dump.image.length) return false;
    if (this.isExact(line, offset) || this.itemsOf(line)) return true;
    const expected = Uint8Array.from(parent.image.subarray(start, start + size));
    for (const field of fieldsIn(program, start, start + size)) {
      const [bits, inner] = [parent.bitsOf(field), program.fields.offset[field] - start];
      if (program.fields.form[field] !== Form.Number || operandOf(program, field))
        bits.write(expected, inner, bits.read(dump.image, offset + inner));
    }
    return expected.every((byte, at) => byte === dump.image[offset + at]);
  }

  isExact(line: number, offset: number): boolean {
    const { image, lines } = this.program;
    const start = lines.offset[line];
    for (let at = this.statedSize(line) - 1; at >= 0; at--)
      if (image[start + at] !== this.dump.image[offset + at]) return false;
    return true;
  }

  fieldsNaming(symbol: number): number[] {
    const { count, symbol: named } = this.program.fields;
    const fields: number[] = [];
    for (let at = named.indexOf(symbol); at >= 0 && at < count; at = named.indexOf(symbol, at + 1))
      fields.push(at);
    return fields;
  }

  /** For a row that lists its bytes one by one: where each is written. */
  itemsOf(line: number): readonly { start: number; end: number }[] | undefined {
    const { lines, syntax } = this.program;
    if (lines.kind[line] !== Kind.Bytes) return undefined;
    const { operands } = syntax.splitLine(lineText(this.program, line));
    return operands.length === lines.size[line] ? operands : undefined;
  }
}

function contentOf(bytes: Uint8Array): number {
  let count = 0;
  for (let at = 0; at < bytes.length; at++) count += Number(bytes[at] !== bytes[at - 1]);
  return count;
}
