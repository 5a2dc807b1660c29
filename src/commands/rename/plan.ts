import type { Correspondence } from "../../compare/correspondence.ts";
import type { Analysis } from "../../engine/analysis.ts";
import type { BuiltTree } from "../../engine/tree.ts";
import type { View } from "../../engine/view.ts";
import { fileOf, lineLocation } from "../../model/lookup.ts";
import { NONE, type Program, type ProgramSymbol } from "../../model/program.ts";
import { suggest } from "../../project/suggest.ts";
import { DiffminError, type Location } from "../../source/diagnostic.ts";
import { derivedNames } from "./derived.ts";
import { type LocalRename, planLocalRename } from "./locals.ts";

export interface Request {
  readonly from: string;
  readonly to: string;
  /** The trees to rename in. */
  readonly named: readonly string[];
  /** Whether the user chose them, and so meant each, whatever program it is a version of. */
  readonly areChosen: boolean;
}

/** What one version calls the place and its derived labels, and what it is to call them. */
export interface TreePlan {
  readonly tree: BuiltTree;
  readonly names: ReadonlyMap<string, string>;
  /** Why this version is not renamed as the others are. */
  readonly remarks: readonly string[];
  readonly local?: LocalRename;
}

/** Finds the place that a name means in the lead, and that place in each other version. */
export function planRename(analysis: Analysis, request: Request): TreePlan[] {
  const views = analysis.views.filter(({ name }) => request.named.includes(name));
  const locals = planLocalRename(views, request.from, request.to);
  if (locals) return locals;
  const references = findReferences(views, request);
  return views.flatMap((view) => {
    const reference = references.find((each) => leadOf(each) === leadOf(view));
    return reference ? planTree(analysis, view, reference, request) : [];
  });
}

function leadOf(view: View): View {
  return view.isLead ? view : view.links[0].sibling;
}

function symbolNamed({ framing, program }: View, name: string): ProgramSymbol | undefined {
  const symbol = framing.labels.named(name);
  return symbol === NONE ? undefined : program.symbols[symbol];
}

function definitionOf(program: Program, { line }: ProgramSymbol): Location | undefined {
  return line === NONE ? undefined : lineLocation(program, line);
}

/** For each program that has the name, the version that says which place it means. */
function findReferences(views: readonly View[], { from, areChosen }: Request): View[] {
  const holders = views.filter((view) => symbolNamed(view, from));
  if (holders.length === 0) {
    const isMacro = views.some(({ program }) => program.macros.has(from));
    const known = views.flatMap(({ program }) => program.symbols.map(({ name }) => name));
    throw new DiffminError({
      message: `${views.map(({ name }) => name).join(", ")} ${views.length === 1 ? "has" : "have"} no label or equate named ${from}`,
      hint: isMacro
        ? "It is a macro, and macros are not renamed."
        : suggest(from, known, "`diffmin symbols` lists the names."),
    });
  }
  const leads = [...new Set(holders.map(leadOf))];
  const references = leads.flatMap((lead) =>
    holders.includes(lead) ? lead : holders.filter((view) => leadOf(view) === lead).slice(-1),
  );
  const homes = references.map((view) => {
    const line = symbolNamed(view, from)?.line ?? NONE;
    return line === NONE ? view : fileOf(view.program, line);
  });
  if (areChosen || new Set(homes).size === 1) return references;
  throw new DiffminError({
    message: `${references.map(({ name }) => name).join(" and ")} are different programs, and each has its own ${from}`,
    hint: "Name the trees to rename in.",
  });
}

function planTree(analysis: Analysis, view: View, reference: View, request: Request): TreePlan {
  const { from, to } = request;
  const { tree } = view;
  const addresses =
    view === reference
      ? undefined
      : analysis.between(view.name, reference.name).comparison.new.addresses;
  const isAtSamePlace = (name: string): boolean => {
    const [theirs, own] = [symbolNamed(reference, name), symbolNamed(view, name)];
    if (!theirs || !own) return false;
    // Outside the image, the name is all there is to go by.
    if (!addresses || theirs.offset === NONE || own.offset === NONE) return true;
    return addresses.samePlace(theirs.offset, own.offset);
  };
  const original = symbolNamed(reference, from) as ProgramSymbol;
  const stem = isAtSamePlace(from)
    ? symbolNamed(view, from)
    : addresses && labelAtPlace(view, addresses, original, to, isAtSamePlace);

  const names = new Map<string, string>();
  for (const name of derivedNames(reference, original).filter(isAtSamePlace))
    names.set(name, to + name.slice(from.length));
  if (stem && stem.name !== to) {
    for (const name of [stem.name, ...derivedNames(view, stem)])
      names.set(name, to + name.slice(stem.name.length));
  }
  for (const name of names.keys()) refuseUnreachable(view, name);
  refuseClash(tree, names, stem ? [] : [to]);

  const remarks: string[] = [];
  if (stem?.name === to) remarks.push(`${view.name} calls it ${to} already.`);
  if (!stem) remarks.push(`${view.name} has no label at that place.`);
  if (symbolNamed(view, from) && !names.has(from))
    remarks.push(`In ${view.name}, ${from} stands on other code, and keeps its name.`);
  return { tree, names: new Map([...names].sort(([, a], [, b]) => (a < b ? -1 : 1))), remarks };
}

/** The label on the matched bytes, unless it is the twin of another of the reference's labels. */
function labelAtPlace(
  { framing, program }: View,
  { map }: Correspondence,
  { offset }: ProgramSymbol,
  wanted: string,
  isTaken: (name: string) => boolean,
): ProgramSymbol | undefined {
  if (offset === NONE || map.toNew(offset) === NONE) return undefined;
  const labels = [map.toNew(offset), ...map.alternatives(offset)]
    .flatMap((there) => framing.labels.at(there))
    .map((symbol) => program.symbols[symbol])
    .filter(({ name, local, line }) => !local && line !== NONE && !isTaken(name));
  return labels.find(({ name }) => name === wanted) ?? labels.at(0);
}

/** A rename goes by the text, so the name must mean one thing, which the text defines. */
function refuseUnreachable({ program, name: tree }: View, name: string): void {
  const { defines, textDefines = {}, linkerDefines = {} } = program.spec;
  if ([defines, textDefines, linkerDefines].some((each) => Object.hasOwn(each, name))) {
    throw new DiffminError({
      message: `${name} is defined by the settings of ${tree}, which a rename does not change`,
      hint: "Rename it by hand, in the build as well.",
    });
  }
  const fullName = program.symbols.find((each) => each.name === name)?.fullName;
  if (fullName !== undefined) {
    throw new DiffminError({
      message: `${name} is a local label`,
      hint: `Give its full name, such as ${fullName}.`,
    });
  }
  const definitions = program.symbols.flatMap((symbol) =>
    symbol.name === name ? (definitionOf(program, symbol) ?? []) : [],
  );
  const [first] = definitions;
  const second = definitions.find(({ file, line }) => file !== first.file || line !== first.line);
  if (!second) return;
  throw new DiffminError(
    { message: `${name} means several things in ${tree}, in different scopes`, location: first },
    { message: "this is another", location: second, hint: "Rename the one that you mean by hand." },
  );
}

/** `reserved` are names that other versions get, and that must not mean something else in this one. */
function refuseClash(
  { program, spec, syntax }: BuiltTree,
  names: TreePlan["names"],
  reserved: readonly string[],
): void {
  const targets = [...names.values()];
  for (const name of [...reserved, ...targets]) {
    if (!syntax.isSymbolName(name))
      throw new DiffminError({ message: `"${name}" cannot be the name of a symbol` });
    const holder = program.symbols.find((each) => each.name === name && !names.has(name));
    const isTwice = targets.indexOf(name) !== targets.lastIndexOf(name);
    if (!holder && !isTwice && !program.macros.has(name)) continue;
    throw new DiffminError({
      message: `${name} ${isTwice ? "would mean two things" : "means something else"} in ${spec.name}`,
      location: holder && definitionOf(program, holder),
      hint: "Choose another name, or rename that one first.",
    });
  }
}
