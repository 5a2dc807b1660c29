import { NONE, type ProgramSymbol } from "../../model/program.ts";
import { cached } from "../../source/collections.ts";
import type { View } from "../view.ts";

/** How much a name tells its reader. */
export enum Quality {
  /** `LABEL_E12340`, `L0E07`, `sub_8000`, and with a bank `Call_001_4c70`. */
  Address,
  /** Made up from a role and a neighbour: `Voice_Load_Loop2`. */
  Structural,
  Descriptive,
}

const TOOL_MADE =
  /^[@.]?(?:L|(?:label|lbl|sub|loc|locret|unk|off|byte|word|dword|dat|data|fun|func|lab|call|jump|jr)_(?:[0-9a-f]{2,3}_)?)(?:0x)?([0-9a-f]{4,8})$/i;
const HEX_SUFFIX = /_(?:0x)?([0-9a-f]{4,8})$/i;
const HEX_DIGITS: ReadonlySet<number> = new Set(Buffer.from("0123456789abcdefABCDEF"));
/** The last step of a made-up name. No word may leave the list, since trees keep their names. */
export const STRUCTURAL =
  /_(?:(?:Skip|Join|Loop|Return|Epilogue|Entry|Sub|Helper|Data|Code|Block|Text|Var)\d*|Plus\d+)$/;

const NEAR = 0x200;

export const isToolMade = (name: string): boolean => TOOL_MADE.test(name);

type Named = Pick<ProgramSymbol, "name" | "value">;

export function qualityOf(view: View, symbol: Named): Quality {
  if (isAddressName(view, symbol)) return Quality.Address;
  return STRUCTURAL.test(symbol.name) ? Quality.Structural : Quality.Descriptive;
}

export function isAddressName(view: View, { name, value }: Named): boolean {
  if (!endsInHexDigits(name) || STRUCTURAL.test(name)) return false;
  const toolMade = TOOL_MADE.exec(name);
  const digits = (toolMade ?? HEX_SUFFIX.exec(name))?.[1];
  if (digits === undefined) return false;
  const quoted = parseInt(digits, 16);
  // A name such as `Delay_1000` or `Lface` quotes an address only if it is the label's own.
  const isStale =
    /\d/.test(digits) &&
    (toolMade !== null || (digits.length >= 6 && view.framing.offsetOf(quoted, NONE) !== NONE));
  // Or if it lies so near that the label was given it in another version.
  return quoted === value || isStale || (toolMade !== null && Math.abs(quoted - value) < NEAR);
}

/** Spares most names the patterns, which cannot search from the end. */
function endsInHexDigits(name: string): boolean {
  for (let at = name.length - 4; at < name.length; at++) {
    if (at < 0 || !HEX_DIGITS.has(name.charCodeAt(at))) return false;
  }
  return true;
}

const addressLabels = new WeakMap<View, number[]>();

/** The labels of the source whose names quote an address. */
export function labelsWithAddressNames(view: View): readonly number[] {
  return cached(addressLabels, view, () => {
    const found: number[] = [];
    view.program.symbols.forEach((label, symbol) => {
      if (label.offset !== NONE && label.line !== NONE && isAddressName(view, label))
        found.push(symbol);
    });
    return found;
  });
}

/** Whether other names can be built on this one, as they cannot on a cheap or a numeric label. */
export const isNameable = ({ name }: Named): boolean => !/^[@.\d:]/.test(name);

/** Whether someone chose a name, and others can be built on it. */
export function isChosen(view: View, symbol: Named): boolean {
  return isNameable(symbol) && qualityOf(view, symbol) === Quality.Descriptive;
}

const routineFinders = new WeakMap<View, (offset: number) => number>();

/** The label of the routine or table that holds `offset`: the nearest whose name someone chose. */
export function enclosingLabel(view: View, offset: number): ProgramSymbol | undefined {
  const find = cached(routineFinders, view, () =>
    view.framing.labels.enclosingAmong((each) => isChosen(view, each)),
  );
  const symbol = find(offset);
  return symbol === NONE ? undefined : view.program.symbols[symbol];
}

export function enclosingName(view: View, offset: number): string | undefined {
  return enclosingLabel(view, offset)?.name;
}
