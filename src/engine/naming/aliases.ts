import { isLandmark } from "../../compare/targets.ts";
import { fileOf, lineText } from "../../model/lookup.ts";
import { Form, Kind, NONE, SymbolKind } from "../../model/program.ts";
import { Role } from "../../model/cpu.ts";
import { replaceText, type Edit } from "../edit.ts";
import type { Permissions } from "../permissions.ts";
import { isAddress, Evidence } from "../evidence.ts";
import { hasMoved, type View } from "../view.ts";
import { hostLine, labelSiblings, whyNoLabel } from "./label-sites.ts";

/** The constants that stood in for labels before `addr24` could take one. */
export const ADDR24_PREFIX = "_addr24_";

/** An equate whose value is a fixed address inside the image. */
export interface AbsoluteAlias {
  readonly symbol: number;
  readonly offset: number;
  /** The fields that are written with it. */
  readonly uses: readonly number[];
  /** Whether a use or a sibling shows that it is an address. */
  readonly proven: boolean;
}

/** An alias that is proven in one version is evidence in the others, so the search repeats. */
export function findAliases(
  views: readonly View[],
  evidenceOf: (view: View, field: number) => Evidence,
): Map<View, AbsoluteAlias[]> {
  const candidates = views.map((view) => [view, usesOfCandidates(view)] as const);
  const countProven = (): number => views.reduce((sum, view) => sum + view.provenAliases.size, 0);
  for (;;) {
    const known = countProven();
    const found = new Map(
      candidates.map(([view, uses]) => [
        view,
        judge(view, uses, (field) => evidenceOf(view, field)),
      ]),
    );
    for (const [view, aliases] of found) {
      for (const { symbol, proven } of aliases) if (proven) view.provenAliases.add(symbol);
    }
    if (countProven() === known) return found;
  }
}

/** For each equate whose value lies in the image, the fields that are written with it. */
function usesOfCandidates(view: View): Map<number, number[]> {
  const { program, framing } = view;
  const usesOf = new Map<number, number[]>();
  program.symbols.forEach(({ kind, value, line, local }, symbol) => {
    const isEquate =
      kind === SymbolKind.Constant &&
      !local &&
      line !== NONE &&
      program.lines.kind[line] === Kind.Equate;
    if (isEquate && framing.offsetOf(value, NONE) !== NONE) usesOf.set(symbol, []);
  });
  const { count, form, symbol: symbols } = program.fields;
  for (let field = 0; usesOf.size > 0 && field < count; field++) {
    if (form[field] === Form.Constant) usesOf.get(symbols[field])?.push(field);
  }
  return usesOf;
}

function judge(
  view: View,
  usesOf: ReadonlyMap<number, readonly number[]>,
  evidenceOf: (field: number) => Evidence,
): AbsoluteAlias[] {
  const { program, framing } = view;
  const { role } = program.fields;
  return [...usesOf].flatMap(([symbol, uses]) => {
    const { name, value } = program.symbols[symbol];
    const offset = framing.offsetOf(value, NONE);
    const standings = uses.map(evidenceOf);
    const isDisplacement = uses.some(
      (field) => role[field] === Role.Relative && framing.fields.value[field] !== value,
    );
    if (isDisplacement) return [];
    const proven =
      uses.some((field, at) => isAddress(standings[at]) && framing.fields.target[field] !== NONE) ||
      name.startsWith(ADDR24_PREFIX) ||
      isAddressInSibling(view, name, offset);
    // Where it is an address, a use as a constant is a false symbol; otherwise it names that constant.
    const isPossible =
      uses.length > 0 &&
      standings.every((each) => each === Evidence.Possible) &&
      // A name for a store into ROM is a register's.
      uses.every((field) => framing.operandOf(field)?.isRead !== false) &&
      isLandmark(framing, offset);
    return proven || isPossible ? [{ symbol, offset, uses, proven }] : [];
  });
}

function isAddressInSibling(view: View, name: string, offset: number): boolean {
  const place = view.place(offset);
  return [...place].some(([{ framing, program, provenAliases }, there]) => {
    const namesake = program === view.program ? NONE : framing.labels.named(name);
    if (namesake === NONE || program.symbols[namesake].value !== framing.addressOf(there))
      return false;
    const isLabel = program.symbols[namesake].kind !== SymbolKind.Constant;
    return isLabel || provenAliases.has(namesake) || hasMoved(place);
  });
}

/** Removes a statement with its line, or leaves the line's comment where it has one. */
export function removeStatement({ program, syntax }: View, line: number): Edit {
  const file = fileOf(program, line);
  const start = program.lines.start[line];
  const { comment } = syntax.splitLine(lineText(program, line));
  const nextLine = file.text.indexOf("\n", program.lines.end[line]) + 1 || file.text.length;
  return replaceText(file, start, comment ? start + comment.start : nextLine, "");
}

/** Why an alias cannot become a label, if that is so. */
export function whyAliasStays(
  view: View,
  { symbol, offset }: AbsoluteAlias,
  permissions: Permissions,
): string | undefined {
  const { program } = view;
  const { name, line } = program.symbols[symbol];
  const refusal =
    permissions.whyNotEditable(fileOf(program, line)) ?? whyNoLabel(view, offset, permissions);
  if (refusal) return refusal;
  const isVisible = program.scoping.newLabel(name, hostLine(view, offset), line)?.use === name;
  return isVisible ? undefined : "a label at its address would be in another scope";
}

export function aliasToLabel(
  view: View,
  { symbol, offset }: AbsoluteAlias,
  permissions: Permissions,
): Edit[] {
  const { name, line } = view.program.symbols[symbol];
  return [
    removeStatement(view, line),
    { kind: "label", tree: view.tree, offset, name },
    ...labelSiblings(view, view.place(offset), name, permissions),
  ];
}
