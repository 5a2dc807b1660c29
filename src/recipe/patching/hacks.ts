import { basename, isAbsolute, normalize, relative, sep } from "node:path";
import type { VersionSpec } from "../../model/version.ts";
import type { Command } from "../command.ts";
import { isWithin } from "../../source/paths.ts";
import { assemblesSource, type StagedStep } from "./recipe.ts";
import { readScript, type ScriptFacts } from "./script.ts";

export type HackKind = "patchesImage" | "copiesDump" | "slicesDump" | "patchesData";

export interface Hack {
  readonly kind: HackKind;
  readonly command: Command;
  readonly evidence: string;
}

export interface Verdict {
  readonly hacks: readonly Hack[];
  /** The scripts that the build calls but that are not there to read. */
  readonly unread: readonly string[];
}

const IMAGE_SUFFIX = /\.(?:rom|bin|img|ic\d+|nes|prg|sfc|smc|dump)$/i;
const DUMP_WORD = /(?:^|[^a-z])(?:orig|originals?|dumps?|baserom)(?![a-z])/i;

// What the name of a script says, for where its text says nothing.
const NAMED_HARMLESS = /(?:^|[^a-z])(?:check|verify|compare|assert|test|report|(?:re)?compress)/i;
const NAMED_PATCHER = /^(?:patch|fix|overlay)|^apply.*(?:patch|fix|overlay|diverg|delta)|fixup/i;
const NAMED_SLICER = /^(?:extract|slice|carve|split).*(?:bin|blob|rom|dump)/i;

const BY_NAME = "This is judged by the script's name alone.";
const POKES = "The script changes single bytes of a file that it loaded.";
const WRITES_DUMP = "The script writes bytes that it read from the dump.";

type Sign = [kind: HackKind, evidence: string];

/** Follows built files and the dump's bytes through the steps of one tree's build. */
export function findHacks(
  steps: readonly StagedStep[],
  spec: VersionSpec,
  folder: string,
): Verdict {
  const flow = new FileFlow(spec, folder, steps);
  for (const step of steps) flow.follow(step);
  return flow;
}

class FileFlow implements Verdict {
  readonly hacks: Hack[] = [];
  readonly unread: string[] = [];
  /** Files made from this tree's source, from another's, and from the dump. */
  private readonly built = new Set<string>();
  private readonly foreign = new Set<string>();
  private readonly dumps = new Set<string>();

  constructor(
    private readonly spec: VersionSpec,
    private readonly folder: string,
    steps: readonly StagedStep[],
  ) {
    if (spec.rom) this.dumps.add(spec.rom);
    // Whatever the build compares with, and does not make, is a dump by any name.
    const made = new Set(steps.flatMap(({ outputs, target }) => [...outputs, target]));
    for (const { command, inputs } of steps) {
      if (basename(command.words[0]) !== "cmp" || !inputs.some((path) => made.has(path))) continue;
      for (const path of inputs)
        if (!made.has(path) && IMAGE_SUFFIX.test(path)) this.dumps.add(path);
    }
  }

  follow(step: StagedStep): void {
    const found = step.stage === "assembles" ? undefined : this.judge(step);
    if (found) this.hacks.push({ kind: found[0], command: step.command, evidence: found[1] });

    const reads = (files: ReadonlySet<string>): boolean =>
      step.inputs.some((path) => files.has(path));
    const copiesDump = step.kind === "copier" && step.inputs.some((path) => this.isDump(path));
    for (const path of step.outputs) {
      if (step.stage === "assembles" || reads(this.built)) this.built.add(path);
      else if (assemblesSource(step) || reads(this.foreign)) this.foreign.add(path);
      else if (copiesDump && !this.built.has(path)) this.dumps.add(path);
    }
  }

  private judge(step: StagedStep): Sign | undefined {
    if (step.kind === "script") return this.judgeScript(step);
    if (step.kind !== "copier" && step.kind !== "patcher") return undefined;
    const { stage, inputs, outputs } = step;
    const dump = inputs.find((path) => this.isDump(path));
    const files = [...outputs, ...inputs];
    const image = files.find((path) => this.built.has(path));
    const writes = step.kind === "patcher" || outputs.length > 0;

    if (image && dump && writes) {
      return ["copiesDump", `It joins ${this.show(dump)} with ${this.show(image)}.`];
    }
    // A piece of the image that is put in its place among others is only being reshaped.
    const isReshaping =
      outputs.length > 0 &&
      inputs.some((path) => this.built.has(path)) &&
      basename(step.command.words[0]) === "dd";
    if (image && step.kind === "patcher" && !isReshaping) {
      return ["patchesImage", `It changes bytes of ${this.show(image)}.`];
    }

    if (stage !== "before" || files.some((path) => this.foreign.has(path))) return undefined;
    const input = outputs.find((path) => this.isBuildInput(path, step));
    if (dump && input) {
      return ["slicesDump", `It makes ${this.show(input)} from ${this.show(dump)}.`];
    }
    const data = step.kind === "patcher" && files.find((path) => IMAGE_SUFFIX.test(path));
    return data ? ["patchesData", `It changes bytes of ${this.show(data)}.`] : undefined;
  }

  private judgeScript(step: StagedStep): Sign | undefined {
    const { path = "", text, parameters = [] } = step.script ?? {};
    const name = basename(path);
    const facts = readScript(text ?? "", parameters, (path) => this.isDump(path));
    const names = (files: ReadonlySet<string>): boolean =>
      [...step.inputs, ...step.outputs].some((path) => files.has(path)) ||
      facts.literals.some((literal) => namedBy(literal, files));
    const isOwn = names(this.built) || (step.target !== undefined && this.built.has(step.target));
    if (!isOwn && (step.stage === "aside" || names(this.foreign))) return undefined;

    const found =
      step.stage === "before"
        ? this.judgeEarlyScript(step, name, facts)
        : isOwn || !this.namesAnImage(step, facts)
          ? this.judgeLateScript(step, name, facts, isOwn)
          : undefined;
    if (!found && text === undefined && name) this.unread.push(name);
    return found;
  }

  private judgeEarlyScript(step: StagedStep, name: string, facts: ScriptFacts): Sign | undefined {
    const dump = step.inputs.find((path) => this.isDump(path));
    const mayWrite =
      facts.writesBinary ||
      step.script?.text === undefined ||
      step.command.outputFile !== undefined;
    if (NAMED_HARMLESS.test(name) && !facts.pokes) return undefined;
    if (facts.writesDump) return ["slicesDump", WRITES_DUMP];
    if (dump && mayWrite) return ["slicesDump", `The script is given ${this.show(dump)}.`];
    if (facts.pokes) return ["patchesData", POKES];
    if (facts.writesBinary) return undefined;
    if (NAMED_SLICER.test(name)) return ["slicesDump", BY_NAME];
    return NAMED_PATCHER.test(name) ? ["patchesData", BY_NAME] : undefined;
  }

  private judgeLateScript(
    step: StagedStep,
    name: string,
    facts: ScriptFacts,
    isOwn: boolean,
  ): Sign | undefined {
    const readsDump = [...step.inputs, ...facts.literals].some((path) => this.isDump(path));
    const kind = readsDump ? "copiesDump" : "patchesImage";
    if (facts.pokes) return [kind, POKES];
    if (NAMED_HARMLESS.test(name)) return undefined;
    if (isOwn && facts.rewrites) return [kind, "The script writes over a file that it read."];
    if (isOwn && facts.writesDump) return [kind, WRITES_DUMP];
    return NAMED_PATCHER.test(name) ? [kind, BY_NAME] : undefined;
  }

  private namesAnImage({ inputs, outputs }: StagedStep, { literals }: ScriptFacts): boolean {
    return (
      this.built.size > 0 &&
      [...inputs, ...outputs, ...literals].some(
        (path) => /\.rom$/i.test(path) && !this.isDump(path),
      )
    );
  }

  private isBuildInput(path: string, { target }: StagedStep): boolean {
    return (
      path === target ||
      [this.spec.root, ...this.spec.includeDirs].some((folder) => isWithin(folder, path))
    );
  }

  /** The path is absolute, or as a script's text has it. */
  private isDump(path: string): boolean {
    if (this.built.has(path) || this.foreign.has(path)) return false;
    if (this.dumps.has(path) || namedBy(path, this.dumps)) return true;
    if (namedBy(path, this.built)) return false;
    // The folders above the project say nothing of its files.
    return IMAGE_SUFFIX.test(path) && DUMP_WORD.test(isAbsolute(path) ? this.show(path) : path);
  }

  private show(path: string): string {
    return relative(this.folder, path);
  }
}

/** Whether a path that a script holds, which may lack its first folders, is one of these. */
function namedBy(literal: string, paths: ReadonlySet<string>): boolean {
  const ending = sep + normalize(literal.replace(/^[./]+/, ""));
  return [...paths].some((path) => path.endsWith(ending));
}
