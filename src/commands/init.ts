import { basename, join } from "node:path";
import { CONFIG_NAME } from "../project/config.ts";
import type { TreeSettings } from "../project/config-schema.ts";
import { relativeName } from "../project/discover.ts";
import { configJsonSchema, SCHEMA_NAME } from "../project/json-schema.ts";
import { Project } from "../project/project.ts";
import { resolveTree, type TreeRequest } from "../project/version-spec.ts";
import { DiffminError } from "../source/diagnostic.ts";
import { diskFileSystem } from "../source/file-system.ts";
import { isWithin } from "../source/paths.ts";
import { writeChanges } from "../source/write.ts";
import { requestTrees, settleInterruptedFix } from "./open.ts";
import type { TreeOptions } from "./options.ts";

export interface InitResult {
  /** The configuration, then its schema. */
  readonly files: readonly string[];
  /** What was found for each tree, and what is left to fill in. */
  readonly notes: readonly string[];
}

const DUMP = /\.(?:rom|bin|nes|prg|sfc|smc|hex|ihex|srec|s19|s28|s37|mot)$/i;
const SYMBOL_FILE = /\.(?:sym|lbl)$|sym.*\.txt$/i;
const ORIGINAL = /orig|dump|base/i;
const BUILD_OUTPUT = /(?:^|\/)(?:(?:re)?buil[dt][^/]*|out|output|obj|dist)\//i;

/** Whether the name stands in the text as a word: v1 does in fw_v1.rom, but not in fw_v10.rom. */
function mentions(text: string, name: string): boolean {
  const words = (each: string): string =>
    ` ${each.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, " ")} `;
  return words(text).includes(words(name));
}

/** The files that look like the tree's dump or symbol file, by their names and places. */
function candidates(
  project: Project,
  tree: TreeRequest,
  trees: readonly TreeRequest[],
  kind: RegExp,
): string[] {
  const files = project.survey.all(project.folder, (path) => kind.test(basename(path)));
  const isBlob = (path: string): boolean =>
    /\.bin$/i.test(path) &&
    !ORIGINAL.test(relativeName(project.folder, path)) &&
    trees.some(({ folder }) => isWithin(folder, path));
  const names = files
    .filter((path) => !isBlob(path))
    .map((path) => relativeName(project.folder, path));
  const isItsOwn = (name: string): boolean =>
    mentions(name, tree.name) || (trees.length === 1 && ORIGINAL.test(name));
  const found = names.filter((name) => isItsOwn(name) && !BUILD_OUTPUT.test(name));
  const originals = found.filter((name) => ORIGINAL.test(name));
  return originals.length > 0 ? originals : found;
}

function describeTree(
  project: Project,
  tree: TreeRequest,
  trees: readonly TreeRequest[],
  notes: string[],
): TreeSettings {
  const settings: TreeSettings = { path: relativeName(project.folder, tree.folder) };
  try {
    const { root, entries, linkerScript, cpu } = resolveTree(project.survey, tree).spec;
    settings.entry = relativeName(root, entries[0]);
    if (linkerScript !== undefined) settings.linkerScript = relativeName(root, linkerScript);
    settings.cpu = cpu;
  } catch (error) {
    if (!(error instanceof DiffminError)) throw error;
    notes.push(`Left to do: ${error.message}. ${error.diagnostics[0].hint ?? ""}`.trim());
  }
  for (const [key, kind] of [
    ["rom", DUMP],
    ["symbols", SYMBOL_FILE],
  ] as const) {
    const found = candidates(project, tree, trees, kind);
    if (found.length === 1) settings[key] = found[0];
    if (found.length > 1)
      notes.push(
        `Left to do: choose the "${key}" of ${tree.name} from ${found.slice(0, 6).join(", ")}.`,
      );
  }
  return settings;
}

/** Writes a diffmin.json for the trees in the current folder, and its schema for editors. */
export function init(options: Omit<TreeOptions, "config"> = {}): InitResult {
  const project = new Project(diskFileSystem, options.cwd ?? process.cwd(), false);
  const [configPath, schemaPath] = [CONFIG_NAME, SCHEMA_NAME].map((name) =>
    join(project.cwd, name),
  );
  if (diskFileSystem.read(configPath)) {
    throw new DiffminError({
      message: `${configPath} is already there`,
      hint: "Edit it, or remove it to start afresh.",
    });
  }

  const requests = requestTrees(project, []);
  settleInterruptedFix(project, requests, options);
  const gaps: string[] = [];
  const trees = requests.map(
    (tree) => [tree.name, describeTree(project, tree, requests, gaps)] as const,
  );
  const lead = trees.length > 1 ? trees[trees.length - 1][0] : undefined;
  const config = { $schema: `./${SCHEMA_NAME}`, trees: Object.fromEntries(trees), lead };
  const changes = [
    {
      path: configPath,
      before: undefined,
      after: Buffer.from(`${JSON.stringify(config, undefined, 2)}\n`),
    },
    {
      path: schemaPath,
      before: diskFileSystem.read(schemaPath),
      after: Buffer.from(configJsonSchema()),
    },
  ];
  writeChanges(changes, { roots: [project.cwd] });

  const found = trees.map(([name, settings]) => {
    const pairs = Object.entries(settings as Record<string, string>);
    return `${name}: ${pairs.map(([key, value]) => `${key} ${value}`).join(", ")}`;
  });
  return { files: [configPath, schemaPath], notes: [...found, ...gaps] };
}
