import { Verdict } from "../compare/verdict/judge.ts";
import { heaviestChain } from "../source/chain.ts";
import { compare, type Comparison } from "../compare/compare.ts";
import type { Correspondence } from "../compare/correspondence.ts";
import type { Framing } from "../compare/framing.ts";
import { fieldsIn, lineSpans, statementAt } from "../model/lookup.ts";
import { Form, Kind, NONE, SymbolKind, type Program } from "../model/program.ts";
import { Role } from "../model/cpu.ts";
import { cached } from "../source/collections.ts";

const TOO_SMALL_TO_JUDGE = 256;

/** What of a parent's source holds for a dump, and where. */
export class Survey {
  readonly parent: Framing;
  readonly dump: Framing;
  readonly addresses: Correspondence;
  /** For each label of the parent: its offset in the dump, or NONE where its place is gone. */
  readonly labelOffsets: Int32Array;
  /** The labels that lie in changed code and that no use confirms. */
  readonly guessed = new Set<number>();
  /** The constants whose uses show another value. */
  readonly constants = new Map<number, number>();
  private readonly comparison: Comparison;

  constructor(
    readonly program: Program,
    dump: Program,
  ) {
    this.comparison = compare(program, dump);
    this.addresses = this.comparison.old.addresses;
    this.parent = this.addresses.from;
    this.dump = this.addresses.to;
    this.labelOffsets = new Int32Array(program.symbols.length).fill(NONE);
    this.placeSymbols();
  }

  /** How much of the larger image is also in the other, from 0 to 1. Repeated bytes do not count. */
  get kinship(): number {
    const { parent, dump, addresses } = this;
    const whole = Math.max(...[parent, dump].map(({ image }) => contentOf(image)));
    const shared = addresses.map.pieces.reduce(
      (sum, block) => sum + contentOf(dump.image.subarray(block.new, block.new + block.size)),
      0,
    );
    return whole < TOO_SMALL_TO_JUDGE ? 1 : shared / whole;
  }

  /** The bytes of a line that its text states, without the alignment at its end. */
  statedSize(line: number): number {
    const { lines, statements } = this.program;
    const last = statementAt(this.program, lines.offset[line] + lines.size[line] - 1);
    return (
      lines.size[line] -
      (last !== NONE && statements.kind[last] === Kind.Align ? statements.size[last] : 0)
    );
  }

  /** Where the dump has a line's bytes, if at most its values differ there; else NONE. */
  twinOfLine(line: number): number {
    const { parent, dump, program } = this;
    const { map } = this.addresses;
    const start = program.lines.offset[line];
    const size = this.statedSize(line);
    const kind = program.lines.kind[line];
    const twin = map.project(start);
    if (twin === NONE || size === 0 || twin + size > dump.image.length) return NONE;
    const takesAnyBytes = kind === Kind.Bytes || kind === Kind.Blob;
    for (let at = 0; at < size; at++) {
      if (map.project(start + at) !== twin + at) return NONE;
      if (takesAnyBytes || parent.image[start + at] === dump.image[twin + at]) continue;
      const field = parent.fieldOver(start + at);
      if (field === NONE || parent.isInferred(field)) return NONE;
      if (program.fields.form[field] === Form.Number && program.fields.spanStart[field] === NONE)
        return NONE;
    }
    return this.branchesTooFar(start, twin, size) ? NONE : twin;
  }

  /** Whether a short branch among these bytes would no longer reach its label, and so not assemble. */
  private branchesTooFar(start: number, twin: number, size: number): boolean {
    const { program, labelOffsets } = this;
    const { offset, role, width, symbol } = program.fields;
    return fieldsIn(program, start, start + size).some((field) => {
      if (role[field] !== Role.Relative || width[field] > 1 || symbol[field] === NONE) return false;
      const target = labelOffsets[symbol[field]];
      const distance = target + this.parent.addendOf(field) - (twin + offset[field] + 1 - start);
      return target !== NONE && (distance < -128 || distance > 127);
    });
  }

  /** The lines that can stay as and where they are, in image order, each with its offset in the dump. */
  carriedLines(): { lines: number[]; twins: number[] } {
    const { statements } = this.program;
    const lines: number[] = [];
    const twins: number[] = [];
    for (let row = 0; row < statements.count; row++) {
      const line = statements.line[row];
      const isFirst = statements.offset[row] === this.program.lines.offset[line];
      const twin = isFirst ? this.twinOfLine(line) : NONE;
      if (twin === NONE) continue;
      lines.push(line);
      twins.push(twin);
    }
    let free = 0;
    const chain = heaviestChain(twins, (index) => this.program.lines.size[lines[index]]).filter(
      (index) => {
        if (twins[index] < free) return false;
        free = twins[index] + this.statedSize(lines[index]);
        return true;
      },
    );
    return { lines: chain.map((index) => lines[index]), twins: chain.map((index) => twins[index]) };
  }

  /** Marks the bytes of the dump that macro calls make from a line in another segment. */
  bytesMadeElsewhere(): Uint8Array {
    const { program, addresses, dump } = this;
    const { count, offset, size, line } = program.statements;
    const marks = new Uint8Array(dump.image.length);
    for (let row = 0; row < count; row++) {
      const twin = lineSpans(program, line[row], offset[row])
        ? NONE
        : addresses.map.project(offset[row]);
      if (twin !== NONE) marks.fill(1, twin, twin + size[row]);
    }
    return marks;
  }

  /** The uses of a name vote on its new value, since the map leaves a choice at the edge of a change. */
  private placeSymbols(): void {
    const { program, parent, dump, addresses } = this;
    const verdicts = this.comparison.old;
    const votes = new Map<number, number[]>();
    for (let field = 0; field < program.fields.count; field++) {
      const symbol = program.fields.symbol[field];
      const twin = verdicts.twin(field);
      if (symbol === NONE || twin === NONE || program.fields.form[field] === Form.Derived) continue;
      const isLabel = program.symbols[symbol].kind !== SymbolKind.Constant;
      if (parent.fields.part[field] !== dump.fields.part[twin]) continue;
      if (isLabel && (verdicts.of(field) === Verdict.Constant || parent.addendOf(field) !== 0))
        continue;
      cached(votes, symbol, () => []).push(dump.fields.value[twin] - parent.addendOf(field));
    }

    program.symbols.forEach(({ kind, offset, value, line }, symbol) => {
      const cast = votes.get(symbol) ?? [];
      if (kind === SymbolKind.Constant) {
        const moved =
          cast.length > 0
            ? majorityOf(cast)
            : value >= 0x100
              ? addresses.translate(value, NONE)
              : NONE;
        if (moved !== NONE && moved !== value && moved !== value >>> 0 && line !== NONE)
          this.constants.set(symbol, moved);
      }
      if (kind !== SymbolKind.Label || offset === NONE) return;
      const projected = addresses.map.project(offset);
      const targets = cast.map((address) => dump.offsetOf(address, projected));
      const fitting = targets.filter(
        (target) =>
          target !== NONE &&
          (addresses.map.corresponds(offset, target) || this.bothChanged(offset, target)),
      );
      const voted = fitting.length > 0 ? majorityOf(fitting) : NONE;
      this.labelOffsets[symbol] = voted === NONE ? projected : voted;
      if (
        voted === NONE &&
        projected !== NONE &&
        addresses.map.toNew(offset) === NONE &&
        offset < program.image.length
      ) {
        this.guessed.add(symbol);
      }
    });
  }

  private bothChanged(offset: number, twinOffset: number): boolean {
    const { map } = this.addresses;
    return map.toNew(offset) === NONE && map.inverse.toNew(twinOffset) === NONE;
  }
}

function contentOf(bytes: Uint8Array): number {
  let count = 0;
  for (let at = 0; at < bytes.length; at++) count += Number(bytes[at] !== bytes[at - 1]);
  return count;
}

/** The value that more than half have, or NONE. */
function majorityOf(values: readonly number[]): number {
  const median = values.toSorted((a, b) => a - b)[values.length >> 1];
  return values.filter((value) => value === median).length * 2 > values.length ? median : NONE;
}
