import { NONE } from "../../../model/program.ts";

/**
 * The labels that mean one place wherever they are named, by the number of their name. Most late
 * values are just such a label, and two compact arrays answer for them in a fraction of the
 * time that it takes to follow a name to its definition and on to its section.
 */
export class PlainLabels {
  /** Indices into `Program.symbols`, or NONE. */
  readonly symbols: Int32Array;
  readonly addresses: Float64Array;
  private readonly isDefined: Uint8Array;

  constructor(nameCount: number) {
    this.symbols = new Int32Array(nameCount).fill(NONE);
    this.addresses = new Float64Array(nameCount);
    this.isDefined = new Uint8Array(nameCount);
  }

  /** Must hear of every definition, since a second one of a name takes it off the list. */
  noteDefinition(name: number): boolean {
    const isFirst = this.isDefined[name] === 0;
    this.isDefined[name] = 1;
    this.symbols[name] = NONE;
    return isFirst;
  }

  add(name: number, symbol: number, address: number): void {
    this.symbols[name] = symbol;
    this.addresses[name] = address;
  }
}
