import { dirname, join, resolve } from "node:path";
import type { VersionSpec } from "../../src/model/version.ts";
import { isWithin, selfAndAncestors } from "../../src/source/paths.ts";
import type { SourceFile } from "../../src/source/source-file.ts";
import { readMakefile, type Target } from "./makefile.ts";
import { readShell } from "./shell.ts";
import { stepsOf, type ReadFile, type Step } from "./steps.ts";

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

const MAKEFILES = ["GNUmakefile", "Makefile", "makefile"];
const SCRIPTS = ["build.sh", "make.sh", "rebuild.sh", "scripts/build.sh"];
const LEVELS_ABOVE = 3;

/** The folders in which a tree's recipes are looked for: its own and those above it. */
export function recipeFolders({ root }: VersionSpec): string[] {
  return selfAndAncestors(root).slice(0, LEVELS_ABOVE + 1);
}

export function recipesIn(folder: string, read: ReadFile): Recipe[] {
  const files = (names: readonly string[]): SourceFile[] =>
    names.flatMap((name) => read(join(folder, name)) ?? []);
  return [
    ...files(MAKEFILES)
      .slice(0, 1)
      .map((file) => makeRecipe(file, read)),
    ...files(SCRIPTS).map((file) => scriptRecipe(file, folder, read)),
  ];
}

function scriptRecipe(file: SourceFile, folder: string, read: ReadFile): Recipe {
  const steps = stepsOf(
    readShell(file.text, folder, (at) => ({ file, at })),
    read,
  );
  return {
    file,
    folder,
    complete: true,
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
  if (!pattern.includes("*") || pattern.endsWith("*")) return pattern === path;
  const literal = (text: string): string => text.replace(/[^\w/]/g, "\\$&");
  const source = pattern
    .split(/\*+\/?/)
    .map(literal)
    .join(".*");
  return new RegExp(`^${source}$`).test(path);
}

interface Node {
  readonly path: string;
  readonly steps: readonly Step[];
  readonly needs: Node[];
}

function makeRecipe(file: SourceFile, read: ReadFile): Recipe {
  const folder = dirname(file.path);
  const { targets, complete } = readMakefile(file, read);
  const nodes = linkTargets(targets, folder, read);
  return {
    file,
    folder,
    complete,
    stepsFor: (spec) => stageNodes(nodes, (step) => assembles(step, spec, folder)),
  };
}

/** Each node comes after those that it needs. */
function linkTargets(targets: ReadonlyMap<string, Target>, folder: string, read: ReadFile): Node[] {
  const byName = new Map<string, Node>();
  const ordered: Node[] = [];
  const visit = (name: string): Node | undefined => {
    const target = targets.get(name);
    if (!target || byName.has(name)) return byName.get(name);
    const path = resolve(folder, name);
    const node: Node = { path, steps: stepsOf(target.commands, read, path), needs: [] };
    byName.set(name, node);
    const remade = node.steps.filter(
      ({ kind, command }) => kind === "make" && !command.words.includes("-C"),
    );
    const names = [
      ...target.prerequisites,
      ...remade.flatMap(({ command }) => command.words.slice(1)),
    ];
    node.needs.push(...names.flatMap((each) => visit(each) ?? []));
    ordered.push(node);
    return node;
  };
  for (const name of targets.keys()) visit(name);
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
