import { Unit } from "../../compare/framing.ts";
import { statementAt } from "../../model/lookup.ts";
import { Kind, NONE } from "../../model/program.ts";
import type { CarveEdit } from "../edit.ts";
import { BYTES_PER_ROW, byteRow } from "../fix/recut.ts";
import type { Link, View } from "../view.ts";
import type { Statement } from "../../model/syntax.ts";

const DATA_KINDS: readonly Kind[] = [Kind.Bytes, Kind.Words, Kind.String, Kind.Fill, Kind.Align];

/**
 * Statements for the bytes of a blob that a sibling has as data in source, cut as the sibling cuts
 * them and holding this version's values. Code and the given pointers are left to others.
 */
export function dataLikeSibling(
  view: View,
  start: number,
  end: number,
  pointers: ReadonlySet<number>,
): CarveEdit[] {
  const { framing, tree } = view;
  const isFree = (offset: number): boolean =>
    (framing.units[offset] === Unit.Loose || framing.units[offset] === Unit.Word) &&
    !pointers.has(framing.fieldAt(offset));
  // A new bitmap matches a sibling's data here and there by chance.
  const links = view.links.filter(
    ({ addresses, sibling }) =>
      framing.believes(sibling.framing) && 2 * addresses.map.matchedIn(start, end) >= end - start,
  );
  const carves: CarveEdit[] = [];
  for (let offset = start; offset < end;) {
    const model = isFree(offset) ? modelAt(links, offset) : undefined;
    let until = framing.unitEnd(offset);
    if (model && DATA_KINDS.includes(model.kind)) {
      const limit = Math.min(
        end,
        model.end,
        model.kind === Kind.Bytes ? offset + 4 * BYTES_PER_ROW : end,
      );
      while (
        framing.units[offset] === Unit.Loose &&
        until < limit &&
        framing.units[until] === Unit.Loose &&
        !pointers.has(framing.fieldAt(until))
      )
        until++;
      if (until <= end)
        carves.push({
          kind: "carve",
          tree,
          offset,
          size: until - offset,
          statement: statementFor(view, offset, until, model.kind),
        });
    } else if (model?.kind === Kind.Blob) until = Math.max(until, Math.min(end, model.end));
    offset = until;
  }
  return carves;
}

/** The kind of the sibling's statement at this place, and where it ends in this image. */
function modelAt(links: readonly Link[], offset: number): { kind: Kind; end: number } | undefined {
  for (const { sibling, addresses } of links) {
    const twin = addresses.map.project(offset);
    const statement = twin === NONE ? NONE : statementAt(sibling.program, twin);
    if (statement === NONE) continue;
    const { kind, offset: starts, size } = sibling.program.statements;
    const twinEnd = starts[statement] + size[statement];
    const end = addresses.reversed.map.project(twinEnd);
    return { kind: kind[statement], end: end > offset ? end : offset + twinEnd - twin };
  }
  return undefined;
}

function statementFor(
  { program, framing, syntax }: View,
  start: number,
  end: number,
  kind: Kind,
): Statement {
  const bytes = program.image.subarray(start, end);
  if (framing.units[start] === Unit.Word) {
    const value = syntax.hex(framing.wordAt(start, bytes.length), 2 * bytes.length);
    return syntax.data(bytes.length, [value], "numbers") ?? byteRow(syntax, bytes);
  }
  if (kind === Kind.String) return syntax.string(bytes);
  const isFill = kind >= Kind.Fill && bytes.length > 1 && bytes.every((byte) => byte === bytes[0]);
  return isFill ? syntax.fill(bytes.length, bytes[0]) : byteRow(syntax, bytes);
}
