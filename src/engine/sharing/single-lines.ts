/** About half of all drifts are one plain line against one, and can be settled without the lexer. */

import { Verdict } from "../../compare/verdict/judge.ts";
import { fieldsIn, fileOf, lineText } from "../../model/lookup.ts";
import { Form, Kind, NONE, SymbolKind } from "../../model/program.ts";
import { differInLayoutOnly } from "../../textdiff/layout.ts";
import { type Edit, type Fix, replaceText } from "../edit.ts";
import { type Claim, RESTYLES } from "../gate/claim.ts";
import { type Drift, linesIn } from "../noise.ts";
import type { View } from "../view.ts";
import type { Files } from "./unify.ts";

/** Gives one line the text of its twin. A class, since a pair can have a hundred thousand. */
class LineCopy implements Fix {
  constructor(
    private readonly from: View,
    private readonly fromRow: number,
    private readonly to: View,
    private readonly toRow: number,
    /** The field that gets a name, or NONE. */
    private readonly field: number,
  ) {}

  get claim(): Claim {
    const { to: view, field } = this;
    return field === NONE ? RESTYLES : { does: "name an address", view, field };
  }

  edits(): Edit[] {
    const { program } = this.to;
    const { start, end } = program.lines;
    const text = lineText(this.from.program, this.fromRow);
    return [replaceText(fileOf(program, this.toRow), start[this.toRow], end[this.toRow], text)];
  }
}

/** As `unify`, for lines that differ in layout and in one label at most. Undefined for any others. */
export function unifyLines(files: Files, drift: Drift): Fix | string | undefined {
  const { other, lead } = files.pair;
  if (drift.passage !== "same" || linesIn(drift) !== 2) return undefined;
  const [oldRow, newRow] = [files.old.rows[drift.oldStart], files.next.rows[drift.newStart]];
  const isPlain =
    other.program.lines.kind[oldRow] !== Kind.MacroCall && other.program.cpu === lead.program.cpu;
  if (!isPlain) return undefined;
  if (drift.kind === "address")
    return (
      lendLabel(files, lead, newRow, other, oldRow) ?? lendLabel(files, other, oldRow, lead, newRow)
    );
  if (
    drift.kind !== "spelling" ||
    !differInLayoutOnly(lineText(other.program, oldRow), lineText(lead.program, newRow))
  )
    return undefined;
  return lead.isRawListing && !other.isRawListing
    ? copy(files, other, oldRow, lead, newRow, NONE)
    : copy(files, lead, newRow, other, oldRow, NONE);
}

function copy(
  { context }: Files,
  from: View,
  fromRow: number,
  to: View,
  toRow: number,
  field: number,
): Fix | string {
  return (
    context.whyNotEditable(fileOf(to.program, toRow)) ??
    new LineCopy(from, fromRow, to, toRow, field)
  );
}

/** Where `from` has a bare label, and `to` a number that moved as the label did. */
function lendLabel(
  files: Files,
  from: View,
  fromRow: number,
  to: View,
  toRow: number,
): Fix | string | undefined {
  const field = onlyField(from, fromRow);
  if (field === NONE || from.program.fields.form[field] !== Form.Label) return undefined;
  const twin = onlyField(to, toRow);
  const symbol = from.program.fields.symbol[field];
  if (twin === NONE || symbol === NONE || to.program.fields.form[twin] !== Form.Number)
    return undefined;
  const { name, value, local, kind } = from.program.symbols[symbol];
  const isBare = !local && kind === SymbolKind.Label && value === from.program.fields.value[field];
  if (!isBare || to.verdict(twin) === Verdict.Constant) return undefined;
  if (!differInLayoutOnly(asNumber(from, fromRow, field), asNumber(to, toRow, twin)))
    return undefined;

  const namesake = to.framing.labels.named(name);
  if (namesake === NONE) return `it waits until ${to.name} defines ${name}`;
  if (to.program.symbols[namesake].kind !== kind) return undefined;
  return to.program.symbols[namesake].value === to.program.fields.value[twin]
    ? copy(files, from, fromRow, to, toRow, twin)
    : `${name} has another meaning in ${to.name}`;
}

/** The one field of a line, if its text is in that line; else NONE. */
function onlyField({ program }: View, row: number): number {
  const { offset, size } = program.lines;
  const fields = fieldsIn(program, offset[row], offset[row] + size[row]);
  return fields.length === 1 && program.fields.spanStart[fields[0]] !== NONE ? fields[0] : NONE;
}

/** A line with 0 in the place of a field. */
function asNumber({ program }: View, row: number, field: number): string {
  const { text } = fileOf(program, row);
  const { lines, fields } = program;
  return `${text.slice(lines.start[row], fields.spanStart[field])}0${text.slice(fields.spanEnd[field], lines.end[row])}`;
}
