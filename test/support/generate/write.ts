import { fieldValue, itemsOf, type Layout, sizeOf } from "./link.ts";
import {
  byteRow,
  fieldOf,
  type Item,
  type Machine,
  type Op,
  type Reference,
  type Side,
  type Unit,
} from "./model.ts";
import type { Random } from "./random.ts";

/** Each kind of noise, and how likely it is wherever it could strike. */
export const NOISE = {
  numericAddress: 0.4,
  oneHalfNumeric: 0.1,
  missingLabel: 0.15,
  absoluteAlias: 0.03,
  addr24Constant: 0.3,
  addressName: 0.1,
  otherName: 0.05,
  falseSymbol: 0.4,
  pointersAsBytes: 0.2,
  tableAsBlob: 0.15,
  codeAsBytes: 0.05,
  codeAsBlob: 0.03,
  misframedCode: 0.04,
  legacyMnemonic: 0.2,
  formatting: 0.06,
  missingComment: 0.3,
  blankLine: 0.01,
};

export type NoiseKind = keyof typeof NOISE;

type Framing = "source" | "bytes" | "blob" | "misframed";

export interface Draft {
  readonly machine: Machine;
  readonly layout: Layout;
  readonly variables: readonly Item[];
  readonly side: Side;
  readonly image: Uint8Array;
  /** The offset of a byte of the image that no longer is what its statement would give. */
  readonly damaged?: number;
  readonly noise: readonly NoiseKind[];
  readonly isNumeric?: boolean;
  readonly random: Random;
}

/** Writes one version's sources, as a careless disassembly might have them. */
export class TreeWriter {
  readonly files: Record<string, Uint8Array> = {};
  /** Whether a reference is written as a label, so that both of its halves are alike. */
  readonly symbolic = new Map<Reference, boolean>();
  private readonly names = new Map<Item, string>();
  private readonly aliased = new Set<Item>();
  private readonly framings = new Map<Unit, Framing>();
  private readonly equates = new Set<string>();
  private readonly noise: ReadonlySet<NoiseKind>;
  /** The image offset of address 0 in the bank being written. */
  private bias = 0;

  constructor(private readonly draft: Draft) {
    const { machine, layout, side, variables } = draft;
    this.noise = new Set(draft.noise);
    const named = draft.isNumeric ? [] : variables;
    for (const variable of named) this.names.set(variable, variable.label!);
    this.files["variables.inc"] = textOf(
      named.map(({ label, address }) => machine.equate(label!, machine.hex(address[side], 4))),
    );
    const includes = layout.banks[side].flatMap((bank, index) => {
      this.bias = index * layout.bankSize - layout.origin;
      for (const { units } of bank) for (const unit of units) this.chooseFraming(unit);
      for (const item of itemsOf(bank)) if (this.names.has(item)) this.chooseName(item, index);
      for (const { path, units } of bank) {
        this.files[path] = textOf(units.flatMap((unit) => this.unitLines(unit)));
      }
      return [...machine.openBank(index), ...bank.map(({ path }) => this.include(path))];
    });
    const head = [...machine.prologue, "", this.include("variables.inc"), ...this.equates];
    this.files["main.s"] = textOf([...head, "", ...includes]);
  }

  private strikes(kind: NoiseKind): boolean {
    return this.noise.has(kind) && this.draft.random.chance(NOISE[kind]);
  }

  private include(path: string): string {
    return this.draft.machine.line(".include", `"${path}"`);
  }

  private chooseFraming(unit: Unit): void {
    let framing: Framing = unit.kind === "bitmap" ? "blob" : "source";
    if (unit.kind === "code") {
      if (this.strikes("codeAsBytes")) framing = "bytes";
      else if (this.strikes("codeAsBlob")) framing = "blob";
      else if (this.strikes("misframedCode")) framing = "misframed";
    } else if (unit.kind === "pointers") {
      if (this.strikes("pointersAsBytes")) framing = "bytes";
      else if (this.strikes("tableAsBlob")) framing = "blob";
    }
    this.framings.set(unit, framing);
    for (const item of framing === "source" ? unit.items : unit.items.slice(0, 1)) {
      if (item.label) this.names.set(item, item.label);
    }
  }

  private chooseName(item: Item, bank: number): void {
    const { machine, side } = this.draft;
    const address = item.address[side];
    if (this.draft.isNumeric || this.strikes("missingLabel")) this.names.delete(item);
    else if (this.strikes("otherName")) this.names.set(item, `${item.label}_Entry`);
    else if (this.strikes("addressName")) {
      this.names.set(item, `${bank ? `B${bank}_` : "LABEL_"}${address.toString(16).toUpperCase()}`);
    } else if (this.strikes("absoluteAlias")) {
      this.aliased.add(item);
      this.equates.add(machine.equate(item.label!, machine.hex(address, 4)));
    }
  }

  private unitLines(unit: Unit): string[] {
    const { items, comment } = unit;
    const header = comment && !this.strikes("missingComment") ? [`; ${comment}`] : [];
    const framing = this.framings.get(unit);
    const body =
      framing === "source"
        ? items.flatMap((item) => [...this.labelLines(item), ...this.itemLines(item)])
        : [...this.labelLines(items[0]), ...this.rawLines(items, framing)];
    return [...header, ...body, ""];
  }

  private labelLines(item: Item): string[] {
    return this.names.has(item) && !this.aliased.has(item) ? [`${this.names.get(item)}:`] : [];
  }

  private itemLines(item: Item): string[] {
    const { side, damaged = -1 } = this.draft;
    const intoItem = damaged - this.bias - item.address[side];
    if (intoItem >= 0 && intoItem < sizeOf(item, side)) return this.rawLines([item], "bytes");
    const { op } = item;
    const [word, template] =
      op.legacy && this.strikes("legacyMnemonic") ? op.legacy : [op.word, op.operands];
    const operands = op.field ? template.replace("{}", () => this.reference(item)) : template;
    const line = this.formatted(word, operands);
    return this.strikes("blankLine") ? [line, ""] : [line];
  }

  private formatted(word: string, operands: string): string {
    const { machine, random } = this.draft;
    const line = machine.line(word, operands);
    if (operands.includes('"') || !this.strikes("formatting")) return line;
    const flipCase = (digits: string): string =>
      digits === digits.toLowerCase() ? digits.toUpperCase() : digits.toLowerCase();
    return random.pick([
      () => line.replace(/(?<=\S)\s+/, " "),
      () => line.replace(/^\s+/, "  "),
      () => line.replaceAll(", ", ","),
      () => line.replace(/(?<=0x|\$)\w+/g, flipCase),
    ])();
  }

  private rawLines(items: readonly Item[], framing: Framing | undefined): string[] {
    const { machine, side, image } = this.draft;
    const last = items[items.length - 1];
    const bytes = image.slice(
      this.bias + items[0].address[side],
      this.bias + last.address[side] + sizeOf(last, side),
    );
    if (framing === "blob") {
      const path = `blobs/${items[0].label!.toLowerCase()}.bin`;
      this.files[path] = bytes;
      return [machine.line(".incbin", `"${path}"`)];
    }
    const ops: Op[] = [];
    for (let at = 0; at < bytes.length; at += ops[ops.length - 1].bytes.length) {
      const misread = framing === "misframed" && at > 0 && machine.decode(bytes.subarray(at));
      ops.push(misread || byteRow(machine, bytes.subarray(at, at + (framing === "bytes" ? 7 : 1))));
    }
    return ops.map(({ word, operands }) => machine.line(word, operands));
  }

  private reference(item: Item): string {
    const { machine, side } = this.draft;
    const { width, holds, target } = fieldOf(item);
    const expression = this.expression(item);
    if (expression) {
      return holds === "low" || holds === "high" ? machine.half(holds, expression) : expression;
    }
    const value = fieldValue(item, side);
    if (holds === "distance") return machine.distance(value);
    if (item.op.word !== "addr24" || !this.strikes("addr24Constant")) {
      return machine.hex(value, 2 * width);
    }
    const constant = `_addr24_${target.label}`;
    this.equates.add(machine.equate(constant, machine.hex(value, 6)));
    return constant;
  }

  /** Undefined where the field is to be a number. */
  private expression(item: Item): string | undefined {
    const { side } = this.draft;
    const { holds, addend = 0, target, constantOn } = fieldOf(item);
    const name = this.names.get(target);
    // The assemblers would read a name with a fixed value as a distance, or as a fixed place.
    if (!name || (holds === "distance" && this.aliased.has(target))) return undefined;
    if (!this.isSymbolic(item.reference!)) return undefined;
    const isHalf = holds === "low" || holds === "high";
    if (isHalf && constantOn === undefined && this.strikes("oneHalfNumeric")) return undefined;
    const offset = addend + target.address[constantOn ?? side] - target.address[side];
    return offset === 0 ? name : `${name} ${offset < 0 ? "-" : "+"} ${Math.abs(offset)}`;
  }

  private isSymbolic(reference: Reference): boolean {
    const { target, constantOn } = reference;
    // Only where the label moves can the pair show that a symbol is false.
    const moves = target.address[0] !== target.address[1];
    const symbolic =
      this.symbolic.get(reference) ??
      (constantOn === undefined
        ? !this.strikes("numericAddress")
        : moves && this.strikes("falseSymbol"));
    this.symbolic.set(reference, symbolic);
    return symbolic;
  }
}

function textOf(lines: readonly string[]): Uint8Array {
  return Buffer.from(`${lines.join("\n")}\n`, "latin1");
}
