import { Bits } from "../../model/bits.ts";
import { Role } from "../../model/cpu.ts";
import { evaluate, mapLeaves } from "../../model/formula.ts";
import { Form, type Mention, NONE, Part } from "../../model/program.ts";
import { append, cached } from "../../source/collections.ts";
import { type Comparison, ENOUGH } from "./chain.ts";
import type { Group, Outline, Piece } from "./outline.ts";

const SHORT = 4 * ENOUGH;
/** An address that could be a piece's is tested by that piece's own addresses, to this depth. */
const LOOKAHEAD = 2;

type Score = Pick<Comparison, "matched" | "missed">;

/** Where a piece starts, as the dump's uses of its labels have it. */
export interface Sighting {
  readonly address: number;
  /** How many banks further on than in the draft. */
  readonly banks: number;
}

/** A field of the draft, and the piece that holds it. */
interface Use {
  readonly field: number;
  readonly holder: Piece;
}

/** Reads in the dump what the draft's fields hold there, and so finds the labels that they name. */
export class Uses {
  private readonly byTarget = new Map<Piece, Use[]>();
  /** Lengths, halves and the like, which only narrow down where a label is. */
  private readonly partial: Use[] = [];
  /** The whole addresses in each piece that is too short to be found by its own bytes. */
  private readonly inShort = new Map<Piece, { field: number; target: Piece }[]>();

  constructor(
    private readonly outline: Outline,
    private readonly dump: Uint8Array,
  ) {
    const { count, offset, form, part, symbol, formula } = outline.draft.program.fields;
    for (let field = 0; field < count; field++) {
      const holder = form[field] >= Form.Label ? outline.pieceAt(offset[field]) : undefined;
      if (!holder) continue;
      const target = form[field] === Form.Label ? outline.pieceOf(symbol[field]) : undefined;
      if (target && holder.size < SHORT && this.isWhole(field))
        append(this.inShort, holder, { field, target });
      if (target && target !== holder) append(this.byTarget, target, { field, holder });
      const isHalf = target && (part[field] === Part.Low || part[field] === Part.High);
      if (isHalf || (form[field] === Form.Derived && formula[field] !== NONE))
        this.partial.push({ field, holder });
    }
  }

  /** For each piece that the sure ones name: where most of them have it. */
  sightings(): Map<Piece, Sighting> {
    const found = new Map<Piece, Sighting>();
    for (const [target, all] of this.byTarget) {
      const uses = all.filter(({ holder }) => holder.isSure);
      const shift = commonest(this.shifts(uses));
      if (shift !== undefined)
        found.set(target, { address: target.address + shift, banks: this.banks(uses) });
    }
    for (const use of this.partial) if (use.holder.isSure) this.solve(use, found);
    return found;
  }

  /** Lets each short piece be tested by where its addresses lead, given the pieces that are now sure. */
  constrain(): void {
    const ranges = new Map(this.outline.groups.flatMap(addressRanges));
    const weigh = (holder: Piece, position: number, result: Score, depth: number): void => {
      const own = position - holder.distance;
      for (const { field, target } of this.inShort.get(holder) ?? []) {
        const address = target.address + this.shiftOf({ field, holder }, position);
        let [least, most] = target === holder ? [own, own] : (ranges.get(target) ?? [0, 0]);
        const isKnown = least === most;
        if (!isKnown && target.group === holder.group) {
          if (target.start > holder.start) least = Math.max(least, own + holder.size);
          else most = Math.min(most, own - target.size);
        }
        if (address < least || address > most) result.missed++;
        else if (isKnown) result.matched += 2;
        else if (depth < LOOKAHEAD && target.group === holder.group) {
          const further = { matched: 0, missed: 0 };
          weigh(target, address + target.distance, further, depth + 1);
          if (further.missed > 0) result.missed++;
        }
      }
    };
    for (const holder of this.inShort.keys())
      holder.weigh = (position, result) => weigh(holder, position, result, 0);
  }

  /** Whether a piece names a label that no sure one does. */
  leadsFurther(piece: Piece): boolean {
    return this.inShort.get(piece)?.some(({ target }) => !target.isSure) ?? false;
  }

  /** Whether a short piece that is not sure names it, and so will place it. */
  isAwaited(piece: Piece): boolean {
    const uses = this.byTarget.get(piece) ?? [];
    return uses.some(({ holder }) => !holder.isSure && this.inShort.has(holder));
  }

  private isWhole(field: number): boolean {
    const { fields, cpu } = this.outline.draft.program;
    const { part, role, width } = fields;
    const isWide = cpu.pointerWidths.some((each) => each <= width[field]);
    return part[field] === Part.Whole && role[field] !== Role.Relative && isWide;
  }

  private inDump({ field, holder }: Use, position = holder.position): number {
    const { offset, bits } = this.outline.draft.program.fields;
    return Bits.byId(bits[field]).read(this.dump, position + offset[field] - holder.start);
  }

  private shiftOf(use: Use, position = use.holder.position): number {
    const { value, bits } = this.outline.draft.program.fields;
    return this.inDump(use, position) - (value[use.field] % Bits.byId(bits[use.field]).range);
  }

  /** How far each whole address, and each pair of halves, lies from the draft's. */
  private shifts(uses: readonly Use[]): number[] {
    const { fields } = this.outline.draft.program;
    const shifts: number[] = [];
    const halves = new Map<number, Partial<Record<Part, number>>>();
    for (const use of uses) {
      const { field } = use;
      const [part, value] = [fields.part[field], fields.value[field]];
      const { range } = Bits.byId(fields.bits[field]);
      if (this.isWhole(field)) shifts.push(this.shiftOf(use));
      else if (part === Part.Low || part === Part.High) {
        const pair = cached(halves, value, (): Partial<Record<Part, number>> => ({}));
        pair[part] = this.inDump(use);
        const { [Part.Low]: low, [Part.High]: high } = pair;
        if (low !== undefined && high !== undefined)
          shifts.push(high * range + low - (value % range ** 2));
      }
    }
    return shifts;
  }

  private banks(uses: readonly Use[]): number {
    const { fields, image } = this.outline.draft.program;
    const inDraft = (field: number): number =>
      Bits.byId(fields.bits[field]).read(image, fields.offset[field]);
    const banks = uses.filter(({ field }) => fields.part[field] === Part.Bank);
    return commonest(banks.map((use) => this.inDump(use) - inDraft(use.field))) ?? 0;
  }

  /** A length or a half places the one label in it that nothing else does, as early as it can. */
  private solve(use: Use, found: Map<Piece, Sighting>): void {
    const { fields, formulas } = this.outline.draft.program;
    const { field, holder } = use;
    const open = new Set<Piece>();
    const leaf = { symbol: fields.symbol[field], address: fields.value[field] };
    const written = fields.formula[field] === NONE ? { leaf } : formulas[fields.formula[field]];
    const formula = mapLeaves(written, ({ symbol, address }: Mention) => {
      const piece = symbol === NONE ? holder : this.outline.pieceOf(symbol);
      if (piece && !piece.isSure) open.add(piece);
      return { leaf: { piece, address } };
    });
    const [target] = open;
    if (formula === undefined || open.size !== 1 || found.has(target)) return;
    const { pieces, first } = target.group;
    const before = pieces.slice(0, pieces.indexOf(target)).findLast(({ isSure }) => isSure);
    if (!before) return;

    const { range } = Bits.byId(fields.bits[field]);
    const scale = fields.part[field] === Part.High ? range : 1;
    const held = this.inDump(use);
    const last = Math.min(this.dump.length, pieces[0].position + first.room);
    for (let position = before.position + before.size; position <= last; position++) {
      const value = evaluate(formula, ({ piece, address }) =>
        piece
          ? address -
            piece.address +
            (piece === target ? position : piece.position) -
            piece.distance
          : address,
      );
      if ((Math.floor(value / scale) - held) % range !== 0) continue;
      found.set(target, { address: position - target.distance, banks: 0 });
      return;
    }
  }
}

/** The least and the most that each piece's address can be, between its sure neighbours. */
function addressRanges({ pieces, first }: Group): [Piece, [number, number]][] {
  const addressOf = ({ position, distance }: Piece): number => position - distance;
  let least = first.place === "floats" ? 0 : pieces[0].address;
  const ranges = pieces.map((piece): [Piece, [number, number]] => {
    const own = piece.isSure ? addressOf(piece) : least;
    least = own + piece.size;
    return [piece, [own, own]];
  });
  let most = pieces[0].address + first.room;
  for (const [piece, range] of ranges.toReversed())
    range[1] = most = piece.isSure ? addressOf(piece) : most - piece.size;
  return ranges;
}

function commonest(values: readonly number[]): number | undefined {
  const counts = new Map<number, number>();
  let best: number | undefined;
  for (const value of values) {
    counts.set(value, (counts.get(value) ?? 0) + 1);
    if (best === undefined || (counts.get(value) ?? 0) > (counts.get(best) ?? 0)) best = value;
  }
  return best;
}
