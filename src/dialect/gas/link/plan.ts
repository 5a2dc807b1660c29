import { basename } from "node:path";
import type { InputSection, SectionFlags } from "./layout.ts";
import type {
  Assertion,
  Assignment,
  Datum,
  Fill,
  OutputDescription,
  Script,
  Selector,
  SortKey,
} from "./script.ts";
import { wildcard } from "./wildcard.ts";

/** An output section with its input sections chosen. */
export interface PlannedOutput {
  readonly kind: "planned";
  readonly description: OutputDescription;
  readonly items: (
    Assignment | Assertion | Datum | Fill | { kind: "input"; section: InputSection }
  )[];
  readonly inputs: InputSection[];
  /** Made for input sections that the script does not mention. */
  readonly isOrphan: boolean;
  flags: SectionFlags;
}

export type Step = Assignment | Assertion | PlannedOutput;

const NO_FLAGS = { allocated: true, writable: false, executable: false, noBits: false };

/** Gives each input section to the first selector that matches it, and finds a place for the rest. */
export function plan(script: Script, inputs: readonly InputSection[]): Step[] {
  const unclaimed = new Set(inputs);
  let steps: Step[] = [];
  for (const command of script.commands) {
    const step = command.kind === "output" ? planOutput(command, unclaimed) : command;
    if (command.kind !== "output" || command.name !== "/DISCARD/") steps.push(step);
  }

  const outputs = steps.filter((step) => step.kind === "planned");
  const byName = new Map(outputs.toReversed().map((output) => [output.description.name, output]));
  for (const section of unclaimed) {
    const name = section.name === "COMMON" ? ".bss" : section.name;
    let output = byName.get(name);
    if (!output) {
      output = emptyOutput({ kind: "output", place: script.place, name, items: [] }, true);
      byName.set(name, output);
      outputs.push(output);
    }
    addInput(output, section);
  }

  let previous: SectionFlags = NO_FLAGS;
  for (const output of outputs) {
    output.flags = flagsOf(output, previous);
    if (output.inputs.length > 0) previous = output.flags;
  }
  const orphans = outputs.filter(({ isOrphan }) => isOrphan);
  for (const next of [...new Set(orphans.map(rank))].sort((a, b) => a - b)) {
    const group = orphans.filter((orphan) => rank(orphan) === next);
    const position = orphanPosition(steps, group[0], script);
    steps = [...steps.slice(0, position), ...group, ...steps.slice(position)];
  }
  return steps;
}

function emptyOutput(description: OutputDescription, isOrphan: boolean): PlannedOutput {
  return { kind: "planned", description, items: [], inputs: [], isOrphan, flags: NO_FLAGS };
}

function addInput(output: PlannedOutput, section: InputSection): void {
  output.items.push({ kind: "input", section });
  output.inputs.push(section);
}

function planOutput(description: OutputDescription, unclaimed: Set<InputSection>): PlannedOutput {
  const output = emptyOutput(description, false);
  for (const item of description.items) {
    if (item.kind !== "selector") output.items.push(item);
    else for (const section of select(item, unclaimed)) addInput(output, section);
  }
  return output;
}

/** An output without inputs takes after the one before it. */
function flagsOf(
  { inputs, description: { type } }: PlannedOutput,
  previous: SectionFlags,
): SectionFlags {
  const all =
    inputs.length > 0 ? inputs.map(({ flags }) => flags) : [{ ...previous, noBits: false }];
  return {
    allocated: type !== "unallocated" && all.some((flags) => flags.allocated),
    writable: all.some((flags) => flags.writable),
    executable: all.some((flags) => flags.executable),
    noBits: type === "NOLOAD" || all.every((flags) => flags.noBits),
  };
}

/** No object files are made, so a pattern is held against the usual name of a source's object. */
function fileMatcher(pattern: string): (section: InputSection) => boolean {
  const matches = wildcard(pattern.slice(pattern.lastIndexOf("/") + 1));
  return ({ file }) => {
    const name = basename(file);
    return [name.replace(/\.\w+$/, ".o"), `${name}.o`, name].some(matches);
  };
}

/** Neighbouring patterns that do not sort keep the order of the input between them. */
function select({ file, patterns }: Selector, unclaimed: Set<InputSection>): InputSection[] {
  const candidates = [...unclaimed].filter(fileMatcher(file));
  const groups: { sortKeys: readonly SortKey[]; members: Set<InputSection> }[] = [];
  for (const { names, excludedFiles, sortKeys } of patterns) {
    if (sortKeys.length > 0 || groups.at(-1)?.sortKeys.length !== 0) {
      groups.push({ sortKeys, members: new Set() });
    }
    const included = names.map(wildcard);
    const excluded = excludedFiles.map(fileMatcher);
    for (const section of candidates) {
      if (!included.some((matches) => matches(section.name))) continue;
      if (excluded.some((matches) => matches(section))) continue;
      if (unclaimed.delete(section)) groups[groups.length - 1].members.add(section);
    }
  }
  return groups.flatMap(({ sortKeys, members }) =>
    candidates
      .filter((section) => members.has(section))
      .sort((a, b) => sortKeys.reduce((order, key) => order || COMPARISONS[key](a, b), 0)),
  );
}

const COMPARISONS: Record<SortKey, (a: InputSection, b: InputSection) => number> = {
  name: (a, b) => Number(a.name > b.name) - Number(a.name < b.name),
  alignment: (a, b) => b.alignment - a.alignment,
  priority: (a, b) => priority(a.name) - priority(b.name),
};

function priority(name: string): number {
  const [, reversed, digits] = /(^\.[cd]tors)?\.(\d+)$/.exec(name) ?? [];
  if (digits === undefined) return 65536;
  return reversed ? 65535 - Number(digits) : Number(digits);
}

/** LLD's order of sections. The more leading bits two ranks share, the more alike the sections are. */
function rank({ flags }: PlannedOutput): number {
  if (!flags.allocated) return 0b1000000;
  const access = flags.executable
    ? flags.writable
      ? 0b1000
      : 0b100
    : flags.writable
      ? 0b10000
      : 0;
  return (access || (flags.noBits ? 0 : 0b10)) | Number(flags.noBits);
}

/** After the run of sections that are most like it, and after the symbols that mark their end. */
function orphanPosition(steps: readonly Step[], orphan: PlannedOutput, script: Script): number {
  const filled = steps.flatMap((step, index) =>
    step.kind === "planned" && step.inputs.length > 0 ? [{ index, rank: rank(step) }] : [],
  );
  const likeness = filled.map((other) => Math.clz32(other.rank ^ rank(orphan)));
  const best = likeness.reduce((most, each) => Math.max(most, each), 0);
  let next = likeness.indexOf(best);
  if (next < 0) return steps.length;
  // Going before that run could mean taking the start of its memory region or segment.
  const isParted = script.regions.size + script.headers.size > 0;
  const ownRank = Math.max(rank(orphan), isParted ? filled[next].rank : 0);
  while (next < filled.length && likeness[next] === best && filled[next].rank <= ownRank) next++;
  if (next === filled.length) return steps.length;

  const setsDot = (step: Step): boolean => step.kind === "assignment" && step.name === ".";
  const opening = steps.findIndex((step) => step.kind === "planned" || setsDot(step));
  let position = next > 0 ? filled[next - 1].index + 1 : opening + Number(setsDot(steps[opening]));
  while (steps[position].kind !== "planned" && !setsDot(steps[position])) position++;
  return position;
}
