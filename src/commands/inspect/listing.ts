import { AddressSpace } from "../../model/address-space.ts";
import { Bits } from "../../model/bits.ts";
import { addressOf, regionAt } from "../../model/lookup.ts";
import { Form, Kind, NONE, Part, type Program } from "../../model/program.ts";
import { Role, type InstructionField } from "../../model/cpu.ts";
import { toDisplay } from "../../source/display.ts";
import { lastAtOrBefore } from "../../source/search.ts";
import type { Statement } from "../../model/syntax.ts";
import { hasName, Landmarks } from "./landmarks.ts";

export interface ListingLine {
  readonly address: number;
  /** The names of this address. */
  readonly labels: readonly string[];
  readonly bytes: Uint8Array;
  readonly word: string;
  readonly operands: readonly string[];
  /** Where a branch, jump or call leads that has no name to show for it. */
  readonly target: Destination | undefined;
}

interface Destination {
  readonly address: number;
  /** As in "Voice_Load+0x12". */
  readonly label: string | undefined;
}

const BYTES_IN_A_ROW = 8;
const LONGEST_STRING = 48;

interface Piece {
  readonly size: number;
  readonly statement: Statement;
  readonly target?: Destination;
}

/** Reads an image back as statements. The sources decide only what is code and where it starts. */
export class Listing {
  readonly labels: Landmarks;
  private readonly space: AddressSpace;

  constructor(
    private readonly program: Program,
    private readonly decodesData: boolean,
  ) {
    this.labels = new Landmarks(program);
    this.space = new AddressSpace(program.regions);
  }

  /** From the start of the instruction around `start`, to the end of the line around `end`. */
  *lines(start: number, end: number): Generator<ListingLine> {
    const { program } = this;
    const first = this.stretchAt(start);
    const isInsideCode = first.kind === Kind.Instruction && !this.decodesData;
    for (let offset = isInsideCode ? first.start : start; offset < end;) {
      const { size, statement, target } = this.pieceAt(offset);
      yield {
        address: addressOf(program, offset),
        labels: this.labels.at(offset).map(({ name }) => toDisplay(name)),
        bytes: program.image.subarray(offset, offset + size),
        word: statement.word,
        operands: statement.operands.map(toDisplay),
        target,
      };
      offset += size;
    }
  }

  /** The statement around an offset, or the gap between two. */
  private stretchAt(offset: number): { kind: Kind; start: number; end: number } {
    const { statements, image } = this.program;
    const row = lastAtOrBefore(statements.offset, statements.count, offset);
    const end = row < 0 ? 0 : statements.offset[row] + statements.size[row];
    if (offset < end) return { kind: statements.kind[row], start: statements.offset[row], end };
    const next = row + 1 < statements.count ? statements.offset[row + 1] : image.length;
    return { kind: Kind.Fill, start: end, end: next };
  }

  private pieceAt(offset: number): Piece {
    const { program } = this;
    const { offsets } = this.labels;
    const { kind, start, end } = this.stretchAt(offset);
    const nextLabel = offsets.at(lastAtOrBefore(offsets, offsets.length, offset) + 1);
    const region = regionAt(program, offset);
    const regionEnd = Math.max(offset + 1, region ? region.offset + region.size : end);
    const labelled = Math.min(nextLabel ?? Infinity, regionEnd);
    const limit = Math.min(end, labelled);

    const isFill = kind === Kind.Fill || kind === Kind.Align;
    if (kind === Kind.Instruction || (this.decodesData && !isFill)) {
      const piece = this.instruction(offset, this.decodesData ? labelled : end);
      const fits = this.decodesData || offset > start || piece?.size === end - start;
      if (piece && fits) return piece;
      return this.bytes(offset, this.decodesData ? offset + 1 : limit);
    }
    if (kind === Kind.Opaque && offset === start) {
      const piece = this.instruction(offset, end);
      if (piece?.size === end - start) return piece;
    }
    return (
      (isFill ? this.fill(offset, limit) : this.field(offset, limit)) ??
      this.data(kind, offset, limit)
    );
  }

  private instruction(offset: number, limit: number): Piece | undefined {
    const { cpu, syntax, image } = this.program;
    const address = addressOf(this.program, offset);
    const { kind, start, end } = this.stretchAt(offset);
    // The size of an instruction in the source tells the mode that it was assembled for.
    const readings = Array.from({ length: cpu.modes }, (_, mode) =>
      cpu.decode(image, offset, address, mode),
    );
    const isWhole = kind === Kind.Instruction && start === offset;
    const decoded = (isWhole && readings.find((each) => each?.size === end - start)) || readings[0];
    if (!decoded || offset + decoded.size > limit) return undefined;
    const names = decoded.fields.map((each) => this.operand(offset, each));
    const named = decoded.print(syntax, names);
    const statement =
      named ?? decoded.print(syntax) ?? this.bytes(offset, offset + decoded.size).statement;
    const unnamed = decoded.fields.find(
      ({ role }, index) =>
        (role === Role.Relative || role === Role.Jump) && !(named && names[index]),
    );
    const target = unnamed && this.destination(unnamed.value, offset);
    return { size: decoded.size, statement, target };
  }

  private destination(address: number, from: number): Destination {
    const offset = this.space.offsetOf(address, from);
    return { address, label: offset === NONE ? undefined : this.labels.describe(offset) };
  }

  /** An immediate is named only where the source names it, since a number may equal an address by chance. */
  private operand(
    instruction: number,
    { offset, role, value }: InstructionField,
  ): string | undefined {
    const written = this.writtenName(this.fieldRow(instruction + offset));
    if (written !== undefined || role === Role.Immediate) return written;
    return this.labels.at(this.space.offsetOf(value, instruction)).at(0)?.name;
  }

  private fieldRow(offset: number): number {
    const { fields } = this.program;
    const row = lastAtOrBefore(fields.offset, fields.count, offset);
    return row >= 0 && fields.offset[row] === offset ? row : NONE;
  }

  private writtenName(row: number): string | undefined {
    const { fields, symbols, syntax } = this.program;
    if (row === NONE || fields.symbol[row] === NONE || fields.part[row] > Part.High)
      return undefined;
    const { name, value } = symbols[fields.symbol[row]];
    const by = this.addend(row, value);
    const isPlain =
      fields.form[row] === Form.Label || (fields.form[row] === Form.Constant && by === 0);
    if (!isPlain || !hasName(symbols[fields.symbol[row]])) return undefined;
    const whole = syntax.offset(name, by);
    return fields.part[row] === Part.Whole
      ? whole
      : syntax.half(fields.part[row] === Part.Low ? "low" : "high", whole);
  }

  /** A field too narrow for an address keeps its low bits, and is still written with the plain name. */
  private addend(row: number, named: number): number {
    const { fields } = this.program;
    const { range } = Bits.byId(fields.bits[row]);
    const by = fields.value[row] - named;
    const isCut =
      fields.part[row] === Part.Whole &&
      fields.role[row] !== Role.Relative &&
      fields.value[row] < range;
    return isCut && named >= range ? by - range * Math.round(by / range) : by;
  }

  private field(offset: number, limit: number): Piece | undefined {
    const { fields, image, syntax } = this.program;
    const row = this.fieldRow(offset);
    if (row === NONE || offset + fields.width[row] > limit) return undefined;
    const size = fields.width[row];
    const digits = Buffer.from(image.subarray(offset, offset + size))
      .reverse()
      .toString("hex");
    const value = parseInt(digits, 16);
    if (!Number.isSafeInteger(value)) return undefined;
    const name = this.writtenName(row);
    const holds = fields.form[row] === Form.Label ? "addresses" : "numbers";
    const statement = syntax.data(size, [name ?? syntax.hex(value, 2 * size)], holds);
    return statement && { size, statement };
  }

  private fill(offset: number, limit: number): Piece | undefined {
    const { image, syntax } = this.program;
    let end = offset;
    while (end < limit && image[end] === image[offset]) end++;
    const size = end - offset;
    return size > 1 ? { size, statement: syntax.fill(size, image[offset]) } : undefined;
  }

  private data(kind: Kind, offset: number, limit: number): Piece {
    const { fields, image, syntax } = this.program;
    const nextField = lastAtOrBefore(fields.offset, fields.count, offset) + 1;
    const end = nextField < fields.count ? Math.min(limit, fields.offset[nextField]) : limit;
    if (kind !== Kind.String) return this.bytes(offset, end);
    const bytes = image.subarray(offset, Math.min(end, offset + LONGEST_STRING));
    return { size: bytes.length, statement: syntax.string(bytes) };
  }

  private bytes(offset: number, limit: number): Piece {
    const { syntax } = this.program;
    const bytes = this.program.image.subarray(offset, Math.min(limit, offset + BYTES_IN_A_ROW));
    const operands = Array.from(bytes, (byte) => syntax.hex(byte, 2));
    return { size: bytes.length, statement: { word: ".byte", operands } };
  }
}
