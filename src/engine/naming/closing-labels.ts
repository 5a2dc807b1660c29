/** A label for the end of an object stands right behind it, and so stays there whatever is put before the next. */

import { endsData } from "../../compare/targets.ts";
import { fileOf, lineAt } from "../../model/lookup.ts";
import { Kind, NONE, SymbolKind } from "../../model/program.ts";
import type { Edit } from "../edit.ts";
import type { Permissions } from "../permissions.ts";
import type { Counterparts, View } from "../view.ts";
import type { Wording } from "./expression.ts";
import type { NameMint } from "./names.ts";
import { insertLine } from "./sites.ts";

/** Whether a field means the end of the object before its target. */
export function meansEnd({ framing, program }: View, field: number): boolean {
  const target = framing.fields.target[field];
  if (framing.idioms.get(field)?.is === "end") return true;
  return endsData(framing, target) && lineAt(program, target) === NONE;
}

/** The label for an end, which each version gets that lacks it. */
export function closingLabel(
  view: View,
  place: Counterparts,
  fromLine: number,
  mint: NameMint,
  permissions: Permissions,
): Wording {
  const { scoping } = view.program;
  const offset = place.get(view) ?? NONE;
  const own = labelsClosing(view, offset).flatMap((each) => scoping.spell(each, fromLine) ?? []);
  if (own.length > 0) return () => ({ text: own[0], edits: [] });

  const name = siblingsName(view, place) ?? mint.forEnd(place);
  const definition = (each: View, at: number, user?: number): Edit | undefined => {
    const { program, syntax } = each;
    const line = lineAt(program, at - 1);
    if (line === NONE || program.lines.offset[line] + program.lines.size[line] !== at)
      return undefined;
    if (permissions.whyNotEditable(fileOf(program, line))) return undefined;
    const label = program.scoping.newLabel(name, line, user ?? line);
    const isPlain = label?.definition === name && label.use === name && syntax.isSymbolName(name);
    return isPlain ? insertLine(each, { line, after: true }, `${name}:`) : undefined;
  };
  const here = definition(view, offset, fromLine);
  if (!here) return "no label can be put at the end that it means";
  const elsewhere = [...place].flatMap(([each, at]) =>
    each === view || labelsClosing(each, at).length > 0 ? [] : (definition(each, at) ?? []),
  );
  return () => ({ text: name, edits: [here, ...elsewhere] });
}

/** The labels on the lines right behind the last byte before `offset`, but for one that names what follows. */
function labelsClosing({ program, framing }: View, offset: number): number[] {
  const { symbols, lines } = program;
  const last = lineAt(program, offset - 1);
  const labels = framing.labels
    .at(offset)
    .filter((each) => symbols[each].kind === SymbolKind.Label);
  const isFollowed = lineAt(program, offset) !== NONE;
  return labels
    .slice(0, isFollowed ? -1 : undefined)
    .filter((each) => symbols[each].line > last && lines.kind[symbols[each].line] === Kind.Empty);
}

function siblingsName(view: View, place: Counterparts): string | undefined {
  return [...place]
    .flatMap(([each, at]) => labelsClosing(each, at).map((symbol) => each.program.symbols[symbol]))
    .find(({ name, local }) => !local && view.framing.labels.named(name) === NONE)?.name;
}
