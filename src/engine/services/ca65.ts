import { dirname } from "node:path";
import { findOperation, instructionSet, modelNames } from "../../cpu/mos6502/instruction-set.ts";
import { parseConfig } from "../../dialect/ca65/link/config.ts";
import { keywords } from "../../dialect/ca65/syntax/keywords.ts";
import { DiffminError } from "../../source/diagnostic.ts";
import { findInclude } from "../../source/find-include.ts";
import type { SourceFile } from "../../source/source-file.ts";
import type { Sources } from "../../source/sources.ts";
import type { Tree } from "../tree.ts";

/** What the rules on ca65's style need to know of it, without a build. */
export const ca65 = {
  /** Of any CPU that ca65 has. */
  isMnemonic(word: string): boolean {
    return modelNames.some((model) => findOperation(instructionSet(model), word));
  },

  /** The full name, in lower case, of the directive or function that a word spells. */
  keyword(word: string): string | undefined {
    return keywords.get(word.toLowerCase())?.name;
  },

  included(name: string, from: SourceFile, tree: Tree, sources: Sources): SourceFile | undefined {
    const result = findInclude(sources, name, [dirname(from.path), ...tree.spec.includeDirs]);
    return result.found ? sources.text(result.path) : undefined;
  },

  /** The type of each segment in the tree's ld65 config; undefined where it has no readable one. */
  segmentTypes({ spec }: Tree, sources: Sources): ReadonlyMap<string, string> | undefined {
    const file = spec.linkerScript === undefined ? undefined : sources.text(spec.linkerScript);
    try {
      const segments = file && [...parseConfig(file).segments];
      return segments && new Map(segments.map(([name, { type }]) => [name, type]));
    } catch (error) {
      // The build reports a faulty config.
      if (error instanceof DiffminError) return undefined;
      throw error;
    }
  },
};
