import { addressOf, lineSpans } from "../../model/lookup.ts";
import { Kind, NONE, type Program, SymbolKind } from "../../model/program.ts";
import { measures } from "../lines.ts";
import { beginsRegion, directivesBefore, type MovedBound } from "../survey/bounds.ts";
import type { Survey } from "../survey/survey.ts";

/** Something of the parent that has a place in its image. */
export type Item = { readonly offset: number; readonly line: number } & (
  | { readonly is: "bound"; readonly bound: MovedBound }
  /** A label, or an equate that measures up to its own place. */
  | { readonly is: "label" | "measure"; readonly symbol: number }
  | { readonly is: "line" }
  /** What a macro call puts into another segment than the one it stands in. */
  | { readonly is: "far"; readonly size: number }
);

/** At one offset: what ends the bytes before it, the bound, what leads to the next bytes, and those. */
enum Rank {
  Trailing,
  Bound,
  Leading,
  Bytes,
}

/** The parent's source in the order of its image. */
export function sequenceOf({ program, bounds }: Survey): Item[] {
  const { lines, statements, symbols } = program;
  const ranked: [Item, Rank][] = bounds.map((bound) => [
    { is: "bound", offset: bound.from.offset, line: NONE, bound },
    Rank.Bound,
  ]);
  const lineFrom = new Map<number, number>();
  for (let row = 0; row < statements.count; row++) {
    const [offset, line] = [statements.offset[row], statements.line[row]];
    lineFrom.set(offset, line);
    if (!lineSpans(program, line, offset))
      ranked.push([{ is: "far", offset, line, size: statements.size[row] }, Rank.Bytes]);
    else if (offset === lines.offset[line]) ranked.push([{ is: "line", offset, line }, Rank.Bytes]);
  }

  const seamless = new Set(
    bounds.flatMap(({ from }) => (from.padding === NONE && !beginsRegion(from) ? from.offset : [])),
  );
  const rankOf = (offset: number, line: number, address?: number): Rank => {
    if (offset === 0) return Rank.Leading;
    const next = lineFrom.get(offset) ?? NONE;
    if (line > next || (address !== undefined && address !== addressOf(program, offset)))
      return Rank.Trailing;
    // Only a directive tells where one segment ends and the next begins.
    const isParted = seamless.has(offset) && line < (directivesBefore(program, next).at(0) ?? 0);
    return isParted || hasBytesBetween(program, line, next) ? Rank.Trailing : Rank.Leading;
  };
  symbols.forEach(({ kind, offset, line, value }, symbol) => {
    if (line === NONE) return;
    if (kind === SymbolKind.Label && offset !== NONE) {
      // A label within the bytes of a macro call goes where the call goes.
      const isInner = lines.size[line] > 0 && offset !== lines.offset[line];
      if (!isInner)
        ranked.push([{ is: "label", offset, line, symbol }, rankOf(offset, line, value)]);
    } else if (
      kind === SymbolKind.Alias &&
      lines.offset[line] !== NONE &&
      measures(program, line)
    ) {
      const at = lines.offset[line];
      ranked.push([{ is: "measure", offset: at, line, symbol }, rankOf(at, line)]);
    }
  });
  for (let line = 0; line < lines.count; line++) {
    const [kind, offset] = [lines.kind[line], lines.offset[line]];
    if ((kind === Kind.Align || kind === Kind.Fill) && lines.size[line] === 0 && offset !== NONE)
      ranked.push([{ is: "line", offset, line }, rankOf(offset, line)]);
  }
  return ranked
    .sort(([a, x], [b, y]) => a.offset - b.offset || x - y || a.line - b.line)
    .map(([item]) => item);
}

function hasBytesBetween({ lines }: Program, line: number, next: number): boolean {
  for (let row = line; row < next; row++) if (lines.size[row] > 0) return true;
  return false;
}
