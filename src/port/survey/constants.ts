import { Mark } from "../../compare/framing.ts";
import { Role } from "../../model/cpu.ts";
import { lineText } from "../../model/lookup.ts";
import { Form, Kind, NONE, type Program, SymbolKind } from "../../model/program.ts";
import type { Span } from "../../source/source-file.ts";
import { literalValue, numberLike, slice, tokensOf, withSpan } from "../lines.ts";
import { operandOf } from "../wording/operands.ts";
import { conditionsOf } from "./conditions.ts";
import { enumeratorBeside } from "./enumerations.ts";
import type { Survey } from "./survey.ts";
import { majorityOf } from "./uses.ts";

/** A smaller constant that nothing uses is no address. */
const SMALLEST_ADDRESS = 0x100;

/** Where an equate's line gives its value as one number. */
export function literalOf(program: Program, symbol: number): Span | undefined {
  const { line, value } = program.symbols[symbol];
  if (line === NONE || program.lines.kind[line] !== Kind.Equate) return undefined;
  const text = lineText(program, line);
  const span = program.syntax.splitLine(text).operands.at(-1);
  const literal = span && literalValue(slice(text, span), program.syntax);
  return literal !== undefined && literal >>> 0 === value >>> 0 ? span : undefined;
}

/** An equate's line with another number. */
export function equateWith(program: Program, symbol: number, value: number): string {
  const text = lineText(program, program.symbols[symbol].line);
  const span = literalOf(program, symbol);
  return span ? withSpan(text, span, numberLike(slice(text, span), value, program)) : text;
}

/** By how much most uses of a symbol say that it has changed. Only those count that add to it. */
export function changeByUses(survey: Survey, symbol: number): number | undefined {
  const { program, uses } = survey;
  const telling = (uses.get(symbol) ?? []).filter(
    ({ field, change }) => change === 0 || isSumOf(program, field, symbol),
  );
  return majorityOf(telling.map(({ change }) => change));
}

function isSumOf(program: Program, field: number, symbol: number): boolean {
  const { fields, syntax, symbols } = program;
  const operand = operandOf(program, field);
  if (fields.form[field] === Form.Derived) return false;
  if (!operand) return Math.abs(fields.value[field] - symbols[symbol].value) < 4;
  const tokens = tokensOf(syntax, lineText(program, fields.line[field]), operand);
  const at = tokens.findIndex(({ text }) => text.endsWith(symbols[symbol].name));
  const isAdded =
    tokens[at - 1]?.text !== "-" &&
    ![tokens[at - 1], tokens[at + 1]].some((each) => each?.text === "*");
  const hasOthers =
    fields.form[field] === Form.Constant &&
    tokens.some(({ kind }, index) => kind === "name" && index > at);
  return (
    at >= 0 && isAdded && !hasOthers && !tokens.some(({ text }) => /^([|&^/~]|<<|>>)$/.test(text))
  );
}

/** The new value of each equate that is a number: version constants, and variables or routines that moved. */
export function changedConstants(survey: Survey): Map<number, number> {
  const { program, parent, addresses, uses } = survey;
  const tested = new Set(conditionsOf(program).keys());
  const mentioned = new Set(program.fields.symbol.subarray(0, program.fields.count));
  const changed = new Map<number, number>();
  program.symbols.forEach(({ kind, value, name }, symbol) => {
    if (kind !== SymbolKind.Constant || tested.has(name)) return;
    const target = parent.offsetOf(value, NONE);
    const literal = literalOf(program, symbol);
    if (!literal) return;
    const isHex = /^(\$|0x)/i.test(slice(lineText(program, program.symbols[symbol].line), literal));
    const mayBeAddress =
      isHex &&
      value >= SMALLEST_ADDRESS &&
      (target === NONE || value > 0xffff || parent.marks[target] & (Mark.JumpedTo | Mark.Labelled));
    const translated =
      !mentioned.has(symbol) && mayBeAddress ? addresses.translate(value, NONE) : NONE;
    const moved = translated === NONE ? value + (changeByUses(survey, symbol) ?? 0) : translated;
    const isRegister = isAddress(survey, symbol) && parent.memory.isRegister(value);
    if (moved !== value && !isRegister) changed.set(symbol, moved);
  });

  // One use that now has the value of a variable which stayed means that variable.
  const staying = new Set(
    [...uses.keys()].flatMap((symbol) =>
      changeByUses(survey, symbol) === 0 && isAddress(survey, symbol)
        ? program.symbols[symbol].value
        : [],
    ),
  );
  for (const [symbol, value] of changed)
    if (uses.get(symbol)?.length === 1 && isAddress(survey, symbol) && staying.has(value))
      changed.delete(symbol);
  // So with a constant of a list, unless the whole list has been counted anew.
  const meansAnother = ([symbol, value]: [number, number]): boolean => {
    const other = enumeratorBeside(program, symbol, value);
    return (
      other !== NONE && !changed.has(other) && (uses.has(other) || uses.get(symbol)?.length === 1)
    );
  };
  for (const [symbol] of [...changed].filter(meansAnother)) changed.delete(symbol);
  return changed;
}

function isAddress({ uses, program }: Survey, symbol: number): boolean {
  return (uses.get(symbol) ?? []).some(({ field }) => program.fields.role[field] <= Role.Memory);
}
