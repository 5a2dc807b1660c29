import { join, resolve } from "node:path";
import type { VersionSpec } from "../../model/version.ts";
import { type Command, isKnown, passageOf, UNKNOWN } from "../command.ts";
import { findMakefile, Makefile } from "../make/makefile.ts";
import { LONGEST_CHAIN } from "../make/rules.ts";
import type { Reading } from "../reading.ts";
import { Shell } from "../shell/shell.ts";
import { ShellState } from "../shell/state.ts";
import { isWithin } from "../../source/paths.ts";
import type { SourceFile } from "../../source/source-file.ts";
import { stepsOf, type Step } from "./steps.ts";

/** A step as it stands to the assembling of one tree. */
export interface StagedStep extends Step {
  /** "aside" is for a step of the same build that neither leads to this tree nor follows from it. */
  readonly stage: "before" | "assembles" | "after" | "aside";
  /** The file that its make rule is for. */
  readonly target?: string;
}

/** A Makefile or a build script. */
export interface Recipe {
  readonly file: SourceFile;
  /** Where it is run. */
  readonly folder: string;
  readonly complete: boolean;
  /** In the order of running; empty where the recipe does not build this tree. */
  stepsFor(spec: VersionSpec): StagedStep[];
}

const SCRIPTS = ["build.sh", "make.sh", "rebuild.sh", "scripts/build.sh"];

export function recipesIn(folder: string, reading: Reading): Recipe[] {
  const makefile = findMakefile(reading, folder);
  const scripts = SCRIPTS.flatMap((name) => reading.file(join(folder, name)) ?? []);
  return [
    ...(makefile ? [makeRecipe(makefile, folder, reading)] : []),
    ...scripts.map((file) => scriptRecipe(file, folder, reading)),
  ];
}

function scriptRecipe(file: SourceFile, folder: string, reading: Reading): Recipe {
  const commands: Command[] = [];
  const state = new ShellState(folder, [file.path]);
  new Shell(reading, state, (command) => commands.push(command)).run(passageOf(file));
  const steps = stepsOf(commands, reading);
  return {
    file,
    folder,
    complete: !reading.exhausted,
    stepsFor: (spec) => aroundAssembly(steps, (step) => assembles(step, spec)),
  };
}

/** Stages a run of steps that holds the tree's assembling, and perhaps that of other trees. */
function aroundAssembly(steps: readonly Step[], isOwn: (step: Step) => boolean): StagedStep[] {
  const own = steps.findIndex(isOwn);
  if (own < 0) return [];
  const isRival = (step: Step): boolean => assemblesSource(step) && !isOwn(step);
  const from = steps.slice(0, own).findLastIndex(isRival);
  const to = steps.findIndex((step, index) => index > own && isRival(step));
  return steps.map((step, index) => {
    if (isOwn(step)) return { ...step, stage: "assembles" };
    if (index <= from || (to >= 0 && index >= to)) return { ...step, stage: "aside" };
    return { ...step, stage: index < own ? "before" : "after" };
  });
}

export function assemblesSource({ kind, inputs }: Step): boolean {
  return kind === "assembler" && inputs.some((path) => /\.(?:s|asm|a65)$/i.test(path));
}

/** `makeFolder` is that of the Makefile that holds the step, if one does. */
function assembles(
  { kind, inputs, command }: Step,
  spec: VersionSpec,
  makeFolder?: string,
): boolean {
  if (kind === "make") {
    const option = command.words.indexOf("-C");
    const folder = resolve(command.cwd, option < 0 ? "." : (command.words[option + 1] ?? "."));
    return folder !== makeFolder && isWithin(folder, spec.root);
  }
  // A tool from the environment leaves no name, but its output option shows what it is.
  const isTool = kind === "assembler" || (kind === "other" && command.words.includes("-o"));
  const isDiffmin = command.words[0].endsWith("diffmin") && command.words[1] === "build";
  const sources = isDiffmin ? [...spec.entries, spec.root] : spec.entries;
  return isTool && inputs.some((path) => sources.some((source) => couldBe(path, source)));
}

/** Whether a path with unknown parts could be this one. An unknown name alone could be anything. */
function couldBe(pattern: string, path: string): boolean {
  if (isKnown(pattern) || pattern.endsWith(UNKNOWN)) return pattern === path;
  const [first, ...rest] = pattern.split(new RegExp(`${UNKNOWN}+/?`));
  const last = rest.pop() ?? "";
  if (!path.startsWith(first)) return false;
  // The earliest match of each part leaves most room. A regular expression would try them all.
  let end = first.length;
  for (const part of rest) {
    const start = path.indexOf(part, end);
    if (start < 0) return false;
    end = start + part.length;
  }
  return path.slice(end).endsWith(last);
}

interface Node {
  readonly path: string;
  readonly steps: readonly Step[];
  readonly needs: Node[];
}

function makeRecipe(file: SourceFile, folder: string, reading: Reading): Recipe {
  const nodes = linkTargets(new Makefile(reading, folder, file), reading);
  return {
    file,
    folder,
    complete: !reading.exhausted,
    stepsFor: (spec) => stageNodes(nodes, (step) => assembles(step, spec, folder)),
  };
}

/** Each node comes after those that it needs. */
function linkTargets(makefile: Makefile, reading: Reading): Node[] {
  const { rules, variables, folder } = makefile;
  const byName = new Map<string, Node>();
  const ordered: Node[] = [];
  const visit = (name: string, depth = 0): Node | undefined => {
    if (byName.has(name) || depth > LONGEST_CHAIN) return byName.get(name);
    const target = rules.target(name);
    const commands: Command[] = [];
    makefile.follow(target, variables.with(rules.assignmentsFor(name)), (each) =>
      commands.push(each),
    );
    const path = resolve(folder, name);
    const node: Node = { path, steps: stepsOf(commands, reading, path), needs: [] };
    byName.set(name, node);
    const remade = node.steps.filter(
      ({ kind, command }) => kind === "make" && !command.words.includes("-C"),
    );
    const names = [
      ...target.prerequisites,
      ...target.orderOnly,
      ...remade.flatMap(({ command }) => command.words.slice(1)),
    ];
    node.needs.push(...names.flatMap((each) => visit(each, depth + 1) ?? []));
    ordered.push(node);
    return node;
  };
  for (const name of rules.explicit.keys()) visit(name);
  return ordered;
}

function stageNodes(nodes: readonly Node[], isOwn: (step: Step) => boolean): StagedStep[] {
  const own = new Set(nodes.filter(({ steps }) => steps.some(isOwn)));
  const isRival = (node: Node): boolean => !own.has(node) && node.steps.some(assemblesSource);
  const neededBy = (start: Iterable<Node>): Set<Node> => {
    const found = new Set(start);
    for (const { needs } of found) for (const node of needs) if (!isRival(node)) found.add(node);
    return found;
  };

  const before = neededBy(own);
  const after = new Set(own);
  const fromRivals = new Set<Node>();
  for (const node of nodes) {
    if (!isRival(node) && node.needs.some((each) => after.has(each))) after.add(node);
    else if (isRival(node) || node.needs.some((each) => fromRivals.has(each))) fromRivals.add(node);
  }
  const aside = neededBy(after);

  return nodes.flatMap((node) => {
    const inRule = (step: StagedStep): StagedStep => ({ ...step, target: node.path });
    if (own.has(node)) return aroundAssembly(node.steps, isOwn).map(inRule);
    if (!aside.has(node)) return [];
    const stage = after.has(node)
      ? "after"
      : before.has(node) && !fromRivals.has(node)
        ? "before"
        : "aside";
    return node.steps.map((step) => inRule({ ...step, stage }));
  });
}
