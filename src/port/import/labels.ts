import { Held, type Survey } from "../../compare/infer/code/survey.ts";
import type { Clues, Name } from "../../engine/clues/clues.ts";
import { isUsableName } from "../../engine/framing-of.ts";
import { Flow, type InstructionField, Role } from "../../model/cpu.ts";
import { NONE } from "../../model/program.ts";
import type { Syntax } from "../../model/syntax.ts";
import type { PlacedImage } from "./image.ts";

/**
 * The place that a field surely means, or NONE. A store into ROM talks to a mapper, and an immediate
 * is an address only on a sibling's evidence.
 */
export function targetOf(image: PlacedImage, field: InstructionField, from: number): number {
  const { role, value, width, isRead } = field;
  const isWhole = width >= Math.min(...image.cpu.pointerWidths);
  const isUsed = role === Role.Jump || (role === Role.Memory && isRead === true);
  return role === Role.Relative || (isWhole && isUsed) ? image.offsetOf(value, from) : NONE;
}

export interface Names {
  /** By image offset. */
  readonly labels: ReadonlyMap<number, Name>;
  /** By address, outside the image. */
  readonly variables: ReadonlyMap<number, Name>;
}

/** The names that the user's files give, where the language allows them and each once, and made-up ones. */
export function chooseNames(
  image: PlacedImage,
  traced: Survey,
  isLead: boolean,
  clues: Clues,
  syntax: Syntax,
): Names {
  const labels = new Map<number, Name>();
  for (const [offset, name] of makeUpLabels(image, traced, isLead)) labels.set(offset, { name });
  const holders = new Map([...labels].map(([offset, { name }]) => [name, offset]));
  const claim = ({ name }: Name, offset: number): boolean => {
    const isFree =
      isUsableName(name, { syntax, cpu: image.cpu }) && (holders.get(name) ?? offset) === offset;
    if (isFree) holders.set(name, offset === NONE ? Infinity : offset);
    return isFree;
  };
  const isInside = (offset: number): boolean =>
    traced.held[offset] === Held.Operand ||
    [1, 2, 3].some((back) => (traced.pointers.get(offset - back)?.width ?? 0) > back);
  for (const [offset, given] of clues.labels)
    if (!isInside(offset) && claim(given, offset)) labels.set(offset, given);
  const variables = [...clues.variables].filter(([, given]) => claim(given, NONE));
  return { labels, variables: new Map(variables.sort(([a], [b]) => a - b)) };
}

/**
 * A name for each place that is referred to, by offset. Only the lead names its handlers, routines and
 * tables: the others quote addresses, and so take the lead's names wherever they have the same thing.
 */
function makeUpLabels(
  image: PlacedImage,
  { steps, pointers }: Survey,
  isLead: boolean,
): Map<number, string> {
  const inside = new Uint8Array(image.bytes.length);
  const targets = new Set<number>();
  const entries = new Set<number>();
  for (const [offset, { width, target }] of pointers) {
    inside.fill(1, offset + 1, offset + width);
    targets.add(target);
    entries.add(target);
  }
  for (const [offset, { instruction }] of steps) {
    inside.fill(1, offset + 1, offset + instruction.size);
    for (const field of instruction.fields) {
      const target = targetOf(image, field, offset);
      if (target !== NONE) targets.add(target);
      if (instruction.flow === Flow.Call) entries.add(target);
    }
  }

  const vectors = image.vectors();
  for (const { target } of vectors) if (steps.has(target)) targets.add(target);
  const counts = { Routine: 0, Table: 0 };
  const nameOf = (offset: number): string => {
    // Where every bank has vectors, the last one's handlers get the names.
    const vector = vectors.find(({ target }) => target === offset);
    const isOnly =
      vector && vectors.findLast(({ name }) => name === vector.name)?.target === offset;
    if (isOnly && isLead) return vector.name;
    if (!isLead || (steps.has(offset) && !entries.has(offset))) return addressName(image, offset);
    const kind = steps.has(offset) ? "Routine" : "Table";
    return `${kind}${++counts[kind]}`;
  };
  const places = [...targets].filter((offset) => !inside[offset]).sort((a, b) => a - b);
  // A change is headed by the label before it, which should not be that of another bank.
  const starts = image.parts.length > 1 ? image.parts : [];
  return new Map([
    ...starts.map(({ offset, name }) => [offset, `${name}_Start`] as const),
    ...places.map((offset) => [offset, nameOf(offset)] as const),
  ]);
}

function addressName(image: PlacedImage, offset: number): string {
  const region = image.regionAt(offset);
  const hex = (value: number, digits: number): string =>
    value.toString(16).toUpperCase().padStart(digits, "0");
  const bank = image.regions.length > 1 ? hex(image.regions.indexOf(region), 2) : "";
  return `L${bank}${hex(region.address + offset - region.offset, 4)}`;
}
