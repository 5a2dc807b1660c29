import { Verdict } from "../../compare/verdict/judge.ts";
import { isAddressName } from "../naming/names.ts";
import { fieldsIn, lineText } from "../../model/lookup.ts";
import { Form, Kind, NONE, SymbolKind } from "../../model/program.ts";
import { Role } from "../../model/cpu.ts";
import { append } from "../../source/collections.ts";
import { canonicalText } from "../../textdiff/canonical-text.ts";
import { type Drift, equateName } from "../noise.ts";
import type { Link, View } from "../view.ts";
import type { Side } from "./comments.ts";

/** Whether a version that lacks a constant is about to get it, with the value that the other has. */
export type IsArriving = (name: string) => boolean;

export const MOVED_NUMBER = "it waits until the address that moved is written as a name";

/** Whether a line is one statement with a number that differs by version. It is quick, and the usual drift. */
export function holdsMovedNumber({ view, rows }: Side): boolean {
  const { program, framing } = view;
  const [start, size] = [program.lines.offset[rows[0]], program.lines.size[rows[0]]];
  return fieldsIn(program, start, start + size).some(
    (field) =>
      framing.formOf(field) === Form.Number &&
      view.links.length === 1 &&
      view.verdict(field) === Verdict.Follows &&
      framing.fields.role[field] !== Role.Relative,
  );
}

/** Why the statements of `from` would not give the bytes that `to` has now, if that is so. */
export function whyNotPortable(
  from: Side,
  to: Side,
  drift: Drift,
  isArriving: IsArriving = () => false,
): string | undefined {
  const mayReadAlike = drift.kind !== "address" && drift.kind !== "framing";
  if (labelsOf(from) !== labelsOf(to)) return "it waits until the labels agree";
  if (mayReadAlike && canonicalSide(from) === canonicalSide(to)) return undefined;
  const kindsOf = ({ view, rows }: Side): Kind[] => rows.map((row) => view.program.lines.kind[row]);
  const kinds = kindsOf(from).concat(kindsOf(to));
  if (kinds.includes(Kind.Opaque)) return "the bytes come from the dump";
  if (kinds.includes(Kind.Blob)) return "the bytes come from a binary file";
  if (kinds.some((kind) => kind >= Kind.Include)) return "the directives differ";
  return whyNamesDiffer(from, to, isArriving) ?? whyBytesDiffer(from, to, isArriving);
}

function canonicalSide({ view, texts }: Side): string {
  return texts
    .map((text) => canonicalText(text, view.syntax))
    .filter(Boolean)
    .join("\n");
}

/** Spares most lines the lexer. */
const MAY_HAVE_LABEL = /^\S|^\s*[^\s:]*\s*:/;

/** Each label with its distance from the side's first byte. */
function labelsOf({ view, rows, texts }: Side): string {
  const { offset } = view.program.lines;
  const labels: string[] = [];
  texts.forEach((text, index) => {
    if (!MAY_HAVE_LABEL.test(text)) return;
    for (const { start, end } of view.syntax.splitLine(text).labels)
      labels.push(`${text.slice(start, end)}@${offset[rows[index]] - offset[rows[0]]}`);
  });
  return labels.sort().join();
}

function linkBetween(from: View, to: View): Link | undefined {
  return from.links.find(({ sibling }) => sibling === to);
}

function whyNamesDiffer(from: Side, to: Side, isArriving: IsArriving): string | undefined {
  const [source, target] = [from.view, to.view];
  for (const text of from.texts) {
    const { word, operands } = source.syntax.splitLine(text);
    if (!word) continue;
    const statement = {
      word: text.slice(word.start, word.end),
      operands: operands.map(({ start, end }) => text.slice(start, end)),
    };
    const macro = source.program.macros.get(statement.word);
    if (macro !== target.program.macros.get(statement.word))
      return `${target.name} does not have the same macro ${statement.word}`;
    const refusal =
      macro === undefined ? target.program.cpu.refusedSpelling?.(statement) : undefined;
    if (refusal) return `the assembler of ${target.name} refuses this spelling`;
    for (const { kind, start, end } of source.syntax.tokenize(text)) {
      const name = text.slice(start, end);
      const symbol =
        kind === "name" && start >= word.end ? source.framing.labels.named(name) : NONE;
      if (symbol === NONE || to.texts.some((each) => each.includes(name))) continue;
      if (source.program.symbols[symbol].local)
        return `${name} may mean something else in ${target.name}`;
      if (target.framing.labels.named(name) === NONE && !isArriving(name))
        return `it waits until ${target.name} defines ${name}`;
    }
  }
  return undefined;
}

/** Every byte that differs must lie in a field whose name differs in value by just as much. */
function whyBytesDiffer(from: Side, to: Side, isArriving: IsArriving): string | undefined {
  const [source, target] = [from.view, to.view];
  const [start, end] = extentOf(from);
  const [twinStart, twinEnd] = extentOf(to);
  const size = Math.min(end - start, twinEnd - twinStart);
  const last = source.program.lines.kind[from.rows[from.rows.length - 1]];
  if (end - start !== twinEnd - twinStart && last !== Kind.MacroCall && last !== Kind.Align)
    return "the padding differs";

  const verdicts = linkBetween(source, target)?.verdicts;
  const follows = new Uint8Array(size);
  for (const field of fieldsIn(source.program, start, end)) {
    const { form, symbol, offset, width, value, role } = source.program.fields;
    if (form[field] === Form.Number) continue;
    const twin = verdicts?.twin(field) ?? NONE;
    if (
      form[field] !== Form.Derived &&
      symbol[field] !== NONE &&
      !source.program.symbols[symbol[field]].local
    ) {
      const own = source.program.symbols[symbol[field]];
      const namesake = target.framing.labels.named(own.name);
      const moved = twin === NONE ? 0 : target.framing.fields.value[twin] - value[field];
      const arriving = namesake === NONE && isArriving(own.name) ? own : undefined;
      const theirs = namesake === NONE ? arriving : target.program.symbols[namesake];
      // In a relative branch, a constant is a distance and a label is a target.
      const readsAlike =
        role[field] !== Role.Relative ||
        (own.kind === SymbolKind.Constant) === (theirs?.kind === SymbolKind.Constant);
      if (!theirs || !readsAlike || theirs.value - own.value !== moved) {
        return `${own.name} has another meaning in ${target.name}`;
      }
    }
    follows.fill(1, offset[field] - start, offset[field] - start + width[field]);
  }
  for (let at = 0; at < size; at++) {
    if (!follows[at] && source.program.image[start + at] !== target.program.image[twinStart + at]) {
      return MOVED_NUMBER;
    }
  }
  return undefined;
}

function extentOf({ view, rows }: Side): [start: number, end: number] {
  const { offset, size } = view.program.lines;
  const last = rows[rows.length - 1];
  return [offset[rows[0]], offset[last] + size[last]];
}

/** Whether an equate that `to` lacks would be true there as it stands. */
export function isEquatePortable(from: View, row: number, to: View): boolean {
  const name = equateName(from, row);
  const link = linkBetween(from, to);
  const symbol = name === undefined ? NONE : from.framing.labels.named(name);
  if (!link || name === undefined || symbol === NONE || to.framing.labels.named(name) !== NONE)
    return false;
  const own = from.program.symbols[symbol];
  const text = lineText(from.program, row);
  const tokens = from.syntax
    .tokenize(text)
    .filter(({ start }) => start >= (from.syntax.splitLine(text).operands.at(1)?.start ?? 0));
  const names = tokens
    .filter(({ kind }) => kind === "name")
    .map(({ start, end }) => text.slice(start, end));
  if (own.local || names.length > 1) return false;
  if (isAddressName(from, own) && !to.isRawListing) return false;

  if (own.kind === SymbolKind.Constant) {
    // A variable may have moved: only the uses of the name show that its value holds in both versions.
    const uses = usesOf(from).get(symbol) ?? [];
    const holds = (field: number): boolean =>
      [Verdict.Unwitnessed, Verdict.Constant].includes(link.verdicts.of(field));
    return names.length === 0 && uses.length > 0 && uses.every(holds);
  }
  const base = names.length === 0 || names[0] === from.syntax.here ? undefined : names[0];
  const baseSymbol = base === undefined ? NONE : from.framing.labels.named(base);
  if (base !== undefined && (baseSymbol === NONE || to.framing.labels.named(base) === NONE))
    return false;
  const baseOffset =
    base === undefined ? from.program.lines.offset[row] : from.program.symbols[baseSymbol].offset;
  const twinBase =
    base === undefined
      ? link.addresses.place(baseOffset)
      : to.program.symbols[to.framing.labels.named(base)].offset;
  return (
    own.offset !== NONE &&
    twinBase !== NONE &&
    link.addresses.samePlace(own.offset, twinBase + own.offset - baseOffset)
  );
}

const uses = new WeakMap<View, Map<number, number[]>>();

/** The fields that are written with each constant. */
function usesOf(view: View): Map<number, number[]> {
  let found = uses.get(view);
  if (!found) {
    uses.set(view, (found = new Map<number, number[]>()));
    const { count, form, symbol } = view.program.fields;
    for (let field = 0; field < count; field++)
      if (form[field] === Form.Constant) append(found, symbol[field], field);
  }
  return found;
}
