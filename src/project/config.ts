import { dirname, join } from "node:path";
import { DiffminError } from "../source/diagnostic.ts";
import type { FileSystem } from "../source/file-system.ts";
import { SourceFile } from "../source/source-file.ts";
import { configSchema, type RuleSetting, type TreeSettings } from "./config-schema.ts";
import { JsonFile } from "./json-file.ts";
import { suggest } from "./suggest.ts";

export const CONFIG_NAME = "diffmin.json";

export interface Config {
  /** The folder that the paths in it are relative to. */
  readonly folder: string;
  readonly json: JsonFile;
  readonly trees: ReadonlyMap<string, TreeSettings>;
  readonly lead: string | undefined;
  /** The memory map of every tree, listed or not. */
  readonly memoryMap: Pick<TreeSettings, "machine" | "memory">;
  readonly readOnly: readonly string[];
  readonly rules: Readonly<Record<string, RuleSetting>>;
}

/** The nearest diffmin.json in `start` or above it. */
export function findConfig(fileSystem: FileSystem, start: string): Config | undefined {
  for (let folder = start; ; folder = dirname(folder)) {
    const path = join(folder, CONFIG_NAME);
    const bytes = fileSystem.read(path);
    if (bytes) return parseConfig(path, bytes);
    if (dirname(folder) === folder) return undefined;
  }
}

export function readConfig(fileSystem: FileSystem, path: string): Config {
  const bytes = fileSystem.read(path);
  if (!bytes) throw new DiffminError({ message: `there is no configuration file ${path}` });
  return parseConfig(path, bytes);
}

function parseConfig(path: string, bytes: Uint8Array): Config {
  const json = new JsonFile(SourceFile.decode(path, bytes));
  const { trees = {}, lead, machine, memory, readOnly = [], rules = {} } = json.check(configSchema);
  // An object would put names such as "1541" first, whatever their place in the file.
  const ordered = Object.entries(trees)
    .map(([name, tree]) => ({ name, tree, at: json.locate(["trees", name]) }))
    .sort((a, b) => a.at.line - b.at.line || a.at.column - b.at.column);
  for (const { name, tree } of ordered) {
    if (tree.entry !== undefined && tree.modules !== undefined) {
      throw new DiffminError({
        message: `tree "${name}" has both "entry" and "modules"`,
        location: json.locate(["trees", name, "modules"], "key"),
        hint: 'Keep one: "modules" lists every file to assemble, the entry file included.',
      });
    }
  }
  if (lead !== undefined && ordered.length > 0 && !Object.hasOwn(trees, lead)) {
    throw new DiffminError({
      message: `the lead "${lead}" is not one of the trees`,
      location: json.locate(["lead"]),
      hint: suggest(lead, Object.keys(trees)),
    });
  }
  const byName = new Map(ordered.map(({ name, tree }) => [name, tree]));
  return {
    folder: dirname(path),
    json,
    trees: byName,
    lead,
    memoryMap: { machine, memory },
    readOnly,
    rules,
  };
}
