import { LineError } from "../../../../source/diagnostic.ts";
import { type Cursor, quoted } from "../../syntax/cursor.ts";
import { namesIn, parseExpression } from "../../syntax/expression.ts";
import { Name } from "../../syntax/name.ts";
import { Kind, NONE } from "../../../../model/program.ts";
import type { Section } from "../section.ts";
import { Defined } from "../symbols.ts";
import type { Common, Unit } from "../unit.ts";
import type { DirectiveTable, Handler } from "./directive.ts";
import { advanceTo, alignTo, checkedAlignment, optional } from "./padding.ts";

export function assign(
  name: Name,
  cursor: Cursor,
  unit: Unit,
  defined = Defined.ForNow,
  mayRedefine?: boolean,
): Kind {
  if (name.kind === "numeric" || (name.kind !== "symbol" && defined !== Defined.ForNow))
    throw new LineError(`${quoted(name.text)} cannot be given a value`, NONE);
  const { at } = cursor;
  const expression = parseExpression(cursor);
  cursor.finish();
  if (name.kind === "location counter") return advanceTo(unit, expression, at);
  if (defined === Defined.Weakly && !(expression instanceof Name && expression.kind === "symbol")) {
    throw new LineError("the target of .weakref must be a name", at);
  }
  if (defined === Defined.AtEachUse && namesIn(expression).some(({ kind }) => kind === "numeric")) {
    throw new LineError("a numeric label is not supported in .eqv", at);
  }
  unit.defineEquate(name, expression, defined, mayRedefine);
  // Rules compare and rewrite an Equate by its value, which is not all that these two say.
  return defined === Defined.ForNow ? Kind.Equate : Kind.Directive;
}

function equate(defined: Defined, mayRedefine?: boolean): Handler {
  return (cursor, unit) => {
    const name = cursor.symbol();
    cursor.comma();
    return assign(name, cursor, unit, defined, mayRedefine);
  };
}

function bind(binding: "global" | "weak" | "local"): Handler {
  return (cursor, { symbols }) => {
    cursor.list(() => symbols.bindings.set(cursor.symbol(), binding));
    return Kind.Directive;
  };
}

/** Defines a label for so many zero bytes at the end of a section. */
export function allocate(unit: Unit, section: Section, { name, size, alignment }: Common): void {
  const { output } = unit;
  output.push();
  output.switchTo(section);
  alignTo(unit, alignment);
  unit.defineLabel(name);
  output.reserve(Kind.Fill, size);
  output.pop();
}

function common(isLocal: boolean): Handler {
  return (cursor, unit) => {
    const name = cursor.symbol();
    cursor.comma();
    const { at } = cursor;
    const size = Number(unit.absolute(cursor));
    if (size < 0) throw new LineError(`the size ${size} is negative`, at);
    const alignment = checkedAlignment(Number(optional(cursor, unit) ?? 1), at);
    const symbol = { name, size, alignment, origin: unit.here() };
    if (isLocal || unit.symbols.bindings.get(name) === "local") {
      allocate(unit, unit.output.section(".bss"), symbol);
    } else unit.commons.push(symbol);
    return Kind.Directive;
  };
}

export const symbolDirectives: DirectiveTable<Handler> = {
  ".set .equ": equate(Defined.ForNow),
  ".equiv": equate(Defined.ForNow, false),
  ".eqv": equate(Defined.AtEachUse),
  ".weakref": equate(Defined.Weakly),
  ".global .globl": bind("global"),
  ".weak": bind("weak"),
  ".local": bind("local"),
  ".comm .common": common(false),
  ".lcomm": common(true),
};
