import { Unit } from "../../compare/framing.ts";
import { Kind, NONE } from "../../model/program.ts";
import { HalfRow } from "../survey/split-tables.ts";
import type { Survey } from "../survey/survey.ts";
import { Stretch, stretchOf } from "./elastic.ts";
import type { Item } from "./sequence.ts";

/** A shorter row is a field of a record, which may change whole. */
const SMALLEST_ROW = 4;
/** Stands for a line that would say something false, even where it gives the right bytes. */
export const UNFIT = -2;
/** A smaller byte at the end of a text is its terminator. */
const FIRST_CHARACTER = 0x20;

/** Where each line lies in the dump beyond doubt, or NONE. Any other is left to be fitted between its neighbours. */
export function findTwins(survey: Survey, items: readonly Item[]): Int32Array {
  const twins = new Int32Array(survey.program.lines.count).fill(NONE);
  let table: number[] = [];
  let previous: { shift: number; offset: number; isVoted: boolean } | undefined;
  for (const item of items) {
    if (item.is === "line") {
      const halves = HalfRow.of(survey, item.line)?.twin;
      twins[item.line] = halves === NONE ? UNFIT : (halves ?? twinOf(survey, item.line));
      if (halves === undefined) table.push(item.line);
      continue;
    }
    const place =
      item.is === "label"
        ? survey.places.of(item.symbol)
        : item.is === "bound"
          ? item.bound
          : undefined;
    if (!place) continue;
    const next = {
      shift: place.offset - item.offset,
      offset: place.offset,
      isVoted: "votes" in place && place.votes > 0,
    };
    const isData = table.every((line) => survey.program.lines.kind[line] !== Kind.Instruction);
    if (isData && previous?.shift === next.shift) keepInPlace(survey, table, next.shift, twins);
    // Rows that the match finds under another label would take their own label along.
    if (isData && previous?.isVoted && next.isVoted && previous.offset < next.offset)
      for (const line of table)
        if (twins[line] < previous.offset || twins[line] >= next.offset) twins[line] = NONE;
    [table, previous] = [[], next];
  }
  return twins;
}

function twinOf(survey: Survey, line: number): number {
  const { program, parent, dump, places, addresses } = survey;
  const [start, size] = [program.lines.offset[line], program.lines.size[line]];
  const stretch = stretchOf(program, line);
  if (stretch === Stretch.Blob) {
    const labelled = parent.labels.at(start).flatMap((label) => places.of(label)?.offset ?? []);
    const offsets = labelled.length > 0 ? labelled : [addresses.map.toNew(start)];
    return offsets.find((offset) => offset !== NONE && survey.isExact(line, offset)) ?? NONE;
  }
  const twin = stretch === Stretch.No ? survey.twinOf(line) : NONE;
  // A text may have grown at its end.
  const mayGoOn =
    parent.units[start] === Unit.Text && parent.image[start + size - 1] >= FIRST_CHARACTER;
  const endsAlike =
    addresses.map.toNew(start + size) === twin + size &&
    parent.image[start + size] === dump.image[twin + size];
  if (twin !== NONE && mayGoOn && !endsAlike && !places.isLabelled(twin + size)) return NONE;
  if (twin === NONE || program.lines.kind[line] !== Kind.Bytes || survey.isExact(line, twin))
    return twin;
  // A row of bytes fits any bytes.
  if (size < SMALLEST_ROW) return parent.units[start + size] === Unit.Text ? NONE : twin;
  let same = 0;
  for (let at = 0; at < size; at++)
    same += Number(
      parent.image[start + at] === dump.image[twin + at] || parent.fieldOver(start + at) !== NONE,
    );
  return 2 * same >= size ? twin : NONE;
}

/** The rows of a table that kept its size stay where they are, unless following the match changes fewer lines. */
function keepInPlace(
  survey: Survey,
  table: readonly number[],
  shift: number,
  twins: Int32Array,
): void {
  const { program } = survey;
  const { offset } = program.lines;
  const isShifted = (line: number): boolean =>
    twins[line] !== NONE && twins[line] !== offset[line] + shift;
  if (!table.some(isShifted)) return;
  const changed = table.filter((line) => !survey.isExact(line, offset[line] + shift));
  // A row that goes is one line less, and its bytes are one more.
  const otherwise = table.reduce(
    (sum, line) => sum + (twins[line] === NONE ? 2 : Number(!survey.isExact(line, twins[line]))),
    0,
  );
  if (changed.length > otherwise) return;
  for (const line of table) twins[line] = offset[line] + shift;
  for (const line of changed) twins[line] = NONE;
}
