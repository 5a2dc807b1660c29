import { relative, resolve } from "node:path";
import type { Build } from "./build.ts";
import { isKnown } from "./command.ts";
import { Flow } from "./flow.ts";
import type { Makefile } from "./make/makefile.ts";
import type { Reading } from "./reading.ts";
import type { Run } from "./runs.ts";

/** A build, with the first way of starting it. */
export type FoundBuild = Build & Omit<Run, "trace">;

/** What some runs of a project's build come to: its distinct images, and the files that it makes. */
export class Recipes {
  readonly builds: FoundBuild[];
  /** The Makefiles and scripts that were read. */
  readonly files: string[];
  private readonly made = new Map<string, readonly string[]>();
  private readonly origins = new Map<string, string[] | undefined>();
  private readonly makefiles = new Map<string, Makefile>();

  constructor(
    private readonly reading: Reading,
    runs: readonly Run[],
  ) {
    const distinct = new Map<string, FoundBuild>();
    for (const { trace, ...run } of runs) {
      const { builds, made } = new Flow(reading, trace.commands);
      for (const [path, inputs] of made) this.made.set(path, inputs);
      for (const each of trace.makefiles)
        if (!this.makefiles.has(each.folder)) this.makefiles.set(each.folder, each);
      for (const build of builds) {
        const texts = [...build.texts].filter(([path]) => /\.(?:inc|i|s|asm|cfg|ld)$/.test(path));
        const key = callsOf(build) + JSON.stringify(texts);
        const known = distinct.get(key) ?? { ...build, ...run };
        known.dump ??= build.dump;
        known.container ??= build.container;
        known.checksum ??= build.checksum;
        distinct.set(key, known);
      }
    }
    this.files = [...new Set(runs.map(({ recipe }) => recipe))];
    this.builds = [...distinct.values()];
  }

  writes(path: string): boolean {
    return this.made.has(path);
  }

  /** For a file that the build makes, those that it is made from in the end, as far as they are known. */
  originsOf(path: string): string[] | undefined {
    if (!this.origins.has(path)) this.origins.set(path, this.traceBack(path, new Set()));
    return this.origins.get(path);
  }

  private traceBack(path: string, seen: Set<string>): string[] | undefined {
    const inputs = this.inputsOf(path);
    if (!inputs) return undefined;
    const fresh = inputs.filter((input) => isKnown(input) && seen.size < seen.add(input).size);
    return fresh.flatMap(
      (input) =>
        this.traceBack(input, seen) ?? (this.reading.size(input) === undefined ? [] : input),
    );
  }

  private inputsOf(path: string): readonly string[] | undefined {
    if (this.reading.exhausted) return undefined;
    for (const { folder, rules } of this.makefiles.values()) {
      for (const name of [relative(folder, path), path]) {
        const { recipe, prerequisites } = rules.target(name);
        // An empty recipe says that such a file is never made.
        if (recipe.some(({ text }) => text.trim() !== "") && !rules.phony.has(name))
          return prerequisites.map((each) => resolve(folder, each));
      }
    }
    return this.made.get(path);
  }
}

/** Equal for two builds that call their tools alike, whatever they name the results. */
export function callsOf(build: Build): string {
  const { modules, script, cwd, startAddress, defines, foreign, toolFlags } = build;
  // A switch for debugging often adds a flag to the assembler's, and makes no other version.
  const sources = modules.map(({ source, flags }) => [source, { ...flags, toolFlags: undefined }]);
  return JSON.stringify([
    sources,
    script && resolve(cwd, script),
    startAddress,
    defines,
    foreign,
    toolFlags,
  ]);
}
