import { Role } from "../../model/cpu.ts";
import { Form, Kind, NONE, SymbolKind } from "../../model/program.ts";
import { unboxed } from "../../source/unboxed.ts";
import type { Correspondence } from "../correspondence.ts";
import { twinOf } from "../infer/twins.ts";
import { isSoundCode } from "../targets.ts";
import { RamMap, type Sighting } from "./ram-map.ts";

/** Extends the map beyond the image, from the operands of matched instructions. */
export function mapRam(pair: Correspondence): RamMap {
  const { from, to, names } = pair;
  const sightings: Sighting[] = [];
  // Data that was taken for code has operands too.
  const isSound = new Set<number>();
  const { count, role, target, part, value } = from.fields;
  for (let field = 0; field < count; field++) {
    if (target[field] !== NONE) continue;
    const isAddress = role[field] <= Role.Memory || from.formOf(field) === Form.Label;
    const twin = isAddress ? twinOf(pair, field) : NONE;
    if (twin === NONE || to.fields.part[twin] !== part[field]) continue;
    const [old, next] = [unboxed(value[field]), unboxed(to.fields.value[twin])];
    if (from.memory.isInImage(old) || to.memory.isInImage(next)) continue;
    if (old !== next && (from.memory.isRegister(old) || to.memory.isRegister(next))) continue;

    const [symbol, twinSymbol] = [from.symbolOf(field), to.symbolOf(twin)];
    const isNamed = symbol !== NONE && twinSymbol !== NONE && names.of(symbol) !== NONE;
    const readsAlike =
      isNamed && names.of(symbol) === twinSymbol && from.addendOf(field) === to.addendOf(twin);
    // Where the sources say different things, the operand tells nothing of where its variable went.
    if (isNamed && !readsAlike && old !== next) continue;
    if (old !== next && !readsAlike && (isEdit(pair, field) || isEdit(pair.reversed, twin)))
      continue;
    if (
      old !== next &&
      !isNamed &&
      !isSound.has(old) &&
      !isSoundCode(from, from.fields.offset[field])
    )
      continue;
    if (old !== next) isSound.add(old);
    const isCertain = readsAlike && from.program.symbols[symbol].kind === SymbolKind.Label;
    sightings.push({ old, new: next, isCertain });
  }
  // Variables may follow the image, and then move as its end does.
  const end = { old: from.memory.end, new: to.memory.end, isCertain: true };
  return RamMap.from(end.old === end.new ? sightings : [...sightings, end]);
}

/**
 * Whether the source gives another reason for a new value than a move: a name that has kept its own,
 * or arithmetic in a macro's body.
 */
function isEdit({ from, to, names }: Correspondence, field: number): boolean {
  if (from.isInferred(field)) return false;
  const { fields, lines, symbols } = from.program;
  const symbol = fields.symbol[field];
  const namesake = symbol === NONE ? NONE : names.of(symbol);
  return namesake === NONE
    ? fields.spanStart[field] === NONE && lines.kind[fields.line[field]] === Kind.MacroCall
    : symbols[symbol].value === to.program.symbols[namesake].value;
}
