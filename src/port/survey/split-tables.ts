import { Role } from "../../model/cpu.ts";
import { fieldsIn } from "../../model/lookup.ts";
import { Form, Kind, NONE, Part } from "../../model/program.ts";
import type { Survey } from "./survey.ts";

/** An index reaches no further. */
const LONGEST = 0x100;

/** A row of a table of low or high halves. Its bytes mean something only with those of the other table. */
export class HalfRow {
  private constructor(
    private readonly survey: Survey,
    private readonly line: number,
    private readonly own: readonly number[],
    /** Where its table and the other one begin in the dump, and its own index in the parent. */
    private readonly start: number,
    private readonly otherStart: number,
    private readonly index: number,
  ) {}

  static of(survey: Survey, line: number): HalfRow | undefined {
    const { program, parent, places } = survey;
    const { fields, lines, symbols } = program;
    if (lines.kind[line] !== Kind.Bytes) return undefined;
    const own = fieldsIn(program, lines.offset[line], lines.offset[line] + lines.size[line]);
    const isHalf = (field: number): boolean =>
      fields.role[field] === Role.Data &&
      fields.form[field] === Form.Label &&
      fields.symbol[field] !== NONE &&
      [Part.Low, Part.High].includes(fields.part[field]);
    const [first] = own;
    if (
      own.length !== lines.size[line] ||
      !isHalf(first) ||
      own.some((field) => !isHalf(field) || fields.part[field] !== fields.part[first])
    )
      return undefined;
    const tableOf = (field: number): number => parent.labels.enclosing(fields.offset[field]);
    const indexOf = (field: number): number =>
      fields.offset[field] - (symbols[tableOf(field)]?.offset ?? NaN);
    const other = survey
      .fieldsNaming(fields.symbol[first])
      .find(
        (field) =>
          isHalf(field) &&
          fields.part[field] !== fields.part[first] &&
          fields.value[field] === fields.value[first] &&
          indexOf(field) === indexOf(first),
      );
    if (other === undefined) return undefined;
    const [start, otherStart] = [first, other].map((field) => places.of(tableOf(field))?.offset);
    return start === undefined || otherStart === undefined
      ? undefined
      : new HalfRow(survey, line, own, start, otherStart, indexOf(first));
  }

  /** The place nearest to its old one at which the dump's tables lead where its entries do, or NONE. */
  get twin(): number {
    const { program, parent, dump, places } = this.survey;
    const wanted = this.own.map((field) => {
      const place = places.of(program.fields.symbol[field]);
      // A label whose place is in doubt could be anywhere.
      return place && !place.doubt
        ? dump.addressOf(place.offset) + parent.addendOf(field)
        : undefined;
    });
    for (let step = 0; step < 2 * LONGEST; step++) {
      const offset = this.start + this.index + (step % 2 === 0 ? -step / 2 : (step + 1) / 2);
      if (
        offset >= this.start &&
        wanted.every(
          (address, at) =>
            address === undefined || this.addressAt(offset + at) === address % 0x10000,
        )
      )
        return offset;
    }
    return NONE;
  }

  /** The dump's byte at `offset` as an entry like this row's, if it is the half of an address in the image. */
  entryAt(offset: number): string | undefined {
    const { program, parent, dump, places } = this.survey;
    const { fields, syntax, scoping } = program;
    const [first] = this.own;
    const [address, addend] = [this.addressAt(offset), parent.addendOf(first)];
    const target = dump.offsetOf(
      address - addend,
      places.of(fields.symbol[first])?.offset ?? offset,
    );
    // Neither table is longer than the distance between the two.
    if (target === NONE || offset - this.start >= Math.abs(this.otherStart - this.start))
      return undefined;
    const name = places
      .labelsAt(target)
      .flatMap((symbol) => scoping.spell(symbol, this.line) ?? [])
      .at(0);
    return syntax.half(
      this.isLow ? "low" : "high",
      name === undefined ? syntax.hex(address, 4) : syntax.offset(name, addend),
    );
  }

  private get isLow(): boolean {
    return this.survey.program.fields.part[this.own[0]] === Part.Low;
  }

  private addressAt(offset: number): number {
    const { image } = this.survey.dump;
    const [half, other] = [image[offset], image[offset + this.otherStart - this.start]];
    return this.isLow ? half + 0x100 * other : other + 0x100 * half;
  }
}
