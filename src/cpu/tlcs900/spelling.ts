import { type Statement, type Notation } from "../../model/syntax.ts";
import { parseInstruction, unlessRefused, type Selection } from "./encoder.ts";
import type { InstructionSet } from "./instruction-set.ts";
import type { OperandType } from "./operand-types.ts";
import type { Printer } from "./printer.ts";

/** Stands in for an expression that is no plain number. Every field can hold it. */
const ANY_VALUE = 1;

function select(set: InstructionSet, word: string, operands: string): Selection | undefined {
  return unlessRefused(() =>
    parseInstruction(set, word.toLowerCase(), operands, 0, operands.length),
  );
}

export function hasSeveralSpellings(set: InstructionSet, word: string): boolean {
  const mnemonic = set.mnemonic(word.toLowerCase());
  return !!mnemonic && (mnemonic.refused > 0 || mnemonic.forms[0].types.some(isLooseAddress));
}

export function refusedSpelling(set: InstructionSet, statement: Statement): string | undefined {
  const mnemonic = set.mnemonic(statement.word.toLowerCase());
  if (!mnemonic?.refused) return undefined;
  if (mnemonic.refused === mnemonic.forms.length) return "the mnemonic was removed";
  const form = select(set, statement.word, statement.operands.join(", "))?.form;
  return form && set.refuses(form.row) ? "it no longer takes these registers" : undefined;
}

/** The preferred spelling of the same bytes that keeps every expression but plain numbers. */
export function acceptedSpelling(
  set: InstructionSet,
  printer: Printer,
  statement: Statement,
  notation: Notation,
): Statement | undefined {
  const operands = statement.operands.join(", ");
  const selection = select(set, statement.word, operands);
  if (!selection) return undefined;
  const texts = selection.expressions.map(({ start, end }) => operands.slice(start, end));
  const numbers = texts.map((text) => plainNumber(text, notation));
  const values = numbers.map((number) => number ?? ANY_VALUE);
  const written = unlessRefused(() => selection.write(values));
  if (!written) return undefined;

  const wordings = written.places.map(({ offset, width, expression }) => ({
    offset,
    width,
    text: texts[expression],
    value: values[expression],
    required: numbers[expression] === undefined,
  }));
  return printer.print(Uint8Array.from(written.bytes), wordings);
}

function plainNumber(text: string, notation: Notation): number | undefined {
  const match = /^(-?)\s*(\d\w*)$/.exec(text);
  const magnitude = match ? notation.numberValue(match[2]) : undefined;
  return magnitude && match?.[1] ? -magnitude : magnitude;
}

export function bareAddressOperand(set: InstructionSet, statement: Statement): number | undefined {
  // All forms of one mnemonic have their addresses at the same positions.
  const types = set.mnemonic(statement.word.toLowerCase())?.forms[0].types;
  if (!types?.some(isLooseAddress) || types.length !== statement.operands.length) return undefined;
  const index = types.findIndex(
    (type, position) => isLooseAddress(type) && !isParenthesised(statement.operands[position]),
  );
  return index < 0 ? undefined : index;
}

const isLooseAddress = (type: OperandType): boolean =>
  type.kind === "scalar" && !!type.isLooseAddress;

function isParenthesised(text: string): boolean {
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === "(") depth++;
    else if (text[at] === ")") depth--;
    if (depth === 0) return at > 0 && at === text.length - 1;
  }
  return false;
}
