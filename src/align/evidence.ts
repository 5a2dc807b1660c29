import { fileOf } from "../model/lookup.ts";
import { Form, NONE, Part } from "../model/program.ts";
import { Role } from "../model/cpu.ts";
import type { Correspondence } from "./correspondence.ts";
import type { Framing } from "./framing.ts";
import { addendOf, nameIn, twinOf } from "./twins.ts";

/** What a field's two values say about it, from the weakest statement to the strongest. */
export enum Verdict {
  /** It has no twin. */
  Unpaired,
  /** The values differ, and the map does not explain it. */
  Changed,
  /** Neither the value nor the place that it would mean has moved. */
  Unwitnessed,
  /** The value stayed although the place moved. */
  Constant,
  /** The value moved with its target. */
  Pointer,
}

/** One version's fields as a sibling sees them. */
export class Evidence {
  private readonly twins: Int32Array;
  private readonly verdicts: Uint8Array;

  constructor(readonly addresses: Correspondence) {
    this.twins = new Int32Array(addresses.from.fields.count).fill(NONE);
    this.verdicts = new Uint8Array(addresses.from.fields.count);
  }

  /** The evidence for each side of a pair of versions. */
  static gather(addresses: Correspondence): [old: Evidence, new: Evidence] {
    const old = new Evidence(addresses);
    const next = new Evidence(addresses.reversed);
    for (let field = 0; field < old.twins.length; field++) {
      const twin = twinOf(addresses, field);
      if (twin === NONE) continue;
      old.twins[field] = twin;
      next.twins[twin] = field;
      old.verdicts[field] = next.verdicts[twin] = judge(addresses, field, twin);
    }
    return [old, next];
  }

  twin(field: number): number {
    return this.twins[field];
  }

  verdict(field: number): Verdict {
    return this.verdicts[field];
  }
}

/** Whether a field is wide enough to be an address, or is one by its role, or is half of one. */
export function couldBeAddress({ fields, program }: Framing, field: number): boolean {
  return (
    fields.role[field] <= Role.Memory ||
    fields.part[field] !== Part.Whole ||
    program.cpu.pointerWidths.includes(fields.width[field])
  );
}

function judge(addresses: Correspondence, field: number, twin: number): Verdict {
  const { from, to } = addresses;
  const a = from.fields.value[field];
  const b = to.fields.value[twin];
  const explained = a === b ? Verdict.Unwitnessed : Verdict.Pointer;
  const derived = from.formOf(field) === Form.Derived || to.formOf(twin) === Form.Derived;
  if (derived || from.fields.part[field] !== to.fields.part[twin] || !couldBeAddress(from, field)) {
    if (sayTheSame(addresses, field, twin)) return explained;
    if (from.rawValue(field) === to.rawValue(twin)) return Verdict.Unwitnessed;
    // A narrow value can change by just the shift, so it counts only under a variable's name.
    const name = nameIn(from, field) ?? nameIn(to, twin);
    return !derived && name !== undefined && addresses.ram.toNew(a) === b
      ? Verdict.Pointer
      : Verdict.Changed;
  }

  if (addresses.agree(a, from.fields.offset[field], b, to.fields.offset[twin])) {
    if (from.fields.target[field] === NONE && a !== b && !sayTheSame(addresses, field, twin))
      settleBank(addresses, field, twin);
    return explained;
  }
  if (sayTheSame(addresses, field, twin)) return explained;
  if (a !== b) return Verdict.Changed;
  const inImage = from.fields.target[field] !== NONE || to.fields.target[twin] !== NONE;
  return inImage || addresses.ram.toNew(a) !== NONE ? Verdict.Constant : Verdict.Unwitnessed;
}

/** Both are the same function of labels that correspond, wherever that leads. */
function sayTheSame(addresses: Correspondence, field: number, twin: number): boolean {
  const { from, to } = addresses;
  const form = from.formOf(field);
  if (
    form < Form.Label ||
    form !== to.formOf(twin) ||
    from.fields.part[field] !== to.fields.part[twin]
  )
    return false;
  const symbol = from.program.fields.symbol[field];
  const twinSymbol = to.program.fields.symbol[twin];
  if (form === Form.Derived || symbol === NONE || twinSymbol === NONE) {
    const text = expressionOf(from, field);
    return form === Form.Derived && text !== undefined && text === expressionOf(to, twin);
  }
  const label = from.program.symbols[symbol];
  const twinLabel = to.program.symbols[twinSymbol];
  if (addendOf(from, field) !== addendOf(to, twin)) return false;
  if (label.offset === NONE || twinLabel.offset === NONE) return label.name === twinLabel.name;
  return addresses.samePlace(label.offset, twinLabel.offset);
}

/** The text of a field's expression without spacing; for one inside a macro, its first name. */
function expressionOf(framing: Framing, field: number): string | undefined {
  const { line, spanStart, spanEnd } = framing.program.fields;
  if (spanStart[field] === NONE) return nameIn(framing, field);
  return fileOf(framing.program, line[field])
    .text.slice(spanStart[field], spanEnd[field])
    .replace(/\s+/g, "");
}

/** Of the banks that share an address, the one in which it moved as the value did is the one meant. */
function settleBank(addresses: Correspondence, field: number, twin: number): void {
  const { from, to } = addresses;
  const banks = addresses.banksThatAgree(from.fields.value[field], to.fields.value[twin]);
  if (banks.length === 1) [from.fields.target[field], to.fields.target[twin]] = banks[0];
}
