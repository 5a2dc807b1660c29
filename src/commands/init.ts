import { join } from "node:path";
import { CONFIG_NAME } from "../project/config.ts";
import type { TreeSettings } from "../project/config-schema.ts";
import { relativeName } from "../project/discover.ts";
import { configJsonSchema, SCHEMA_NAME } from "../project/json-schema.ts";
import { Project } from "../project/project.ts";
import { OwnBuild } from "../project/setup/own-build.ts";
import { listed, type Proposal, propose } from "../project/setup/proposal.ts";
import { recordedBuilds } from "../project/setup/recorded.ts";
import { References } from "../project/setup/references.ts";
import { Survey } from "../project/survey.ts";
import { recordCalls } from "../recipe/record.ts";
import { DiffminError } from "../source/diagnostic.ts";
import { diskFileSystem } from "../source/file-system.ts";
import { writeChanges } from "../source/write.ts";
import { requestTrees, settleInterruptedFix } from "./open.ts";
import type { TreeOptions } from "./options.ts";

export interface InitOptions extends Omit<TreeOptions, "config"> {
  /** A shell command that builds the project. It is run once, and its calls of the tools are recorded. */
  readonly from?: string;
}

export interface InitResult {
  /** The configuration, then its schema. */
  readonly files: readonly string[];
  /** What was found for each tree, and what is left to fill in. */
  readonly notes: readonly string[];
}

/** Writes a diffmin.json for the trees in the current folder, and its schema for editors. */
export function init(options: InitOptions = {}): InitResult {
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
  settleInterruptedFix(
    project,
    options.from === undefined ? requestTrees(project, []) : [],
    options,
  );

  const { trees, lead, notes } = examine(project.cwd, options);
  const changes = [
    { path: configPath, before: undefined, after: Buffer.from(configText(trees, lead)) },
    {
      path: schemaPath,
      before: diskFileSystem.read(schemaPath),
      after: Buffer.from(configJsonSchema()),
    },
  ];
  writeChanges(changes, { roots: [project.cwd] });
  const found = trees.map(({ name, settings }) => `${name}: ${summary(settings)}`);
  return { files: [configPath, schemaPath], notes: [...found, ...notes] };
}

function examine(folder: string, { from, onNotice }: InitOptions): Proposal {
  if (from !== undefined) onNotice?.(`Running \`${from}\`.`);
  const calls = from === undefined ? [] : recordCalls(from, folder);
  const survey = new Survey(diskFileSystem);
  const own = new OwnBuild(survey, folder);
  const written = own.ofProject();
  const { recipes, builds } =
    from === undefined
      ? { recipes: written, builds: written.builds }
      : recordedBuilds(from, calls, folder, own.reading, written);
  const usable = builds.filter((build) => own.owns(build) && build.foreign.length === 0);
  const leftOut = builds
    .filter((build) => own.owns(build) && !usable.includes(build))
    .map(
      ({ output, foreign }) =>
        `${relativeName(folder, output)} links ${listed(foreign)}, which the build was not seen to assemble`,
    );
  if (from !== undefined && usable.length === 0) {
    throw new DiffminError({
      message: leftOut.at(0) ?? `\`${from}\` was not seen to assemble and link anything`,
      hint: "Give a command that builds everything afresh, such as `make -B`, and that finds its tools on the PATH.",
    });
  }

  const found = own.trees(recipes, usable);
  const isMade = (path: string): boolean => [recipes, written].some((each) => each.writes(path));
  const proposal = propose(survey, found, new References(survey, folder, found, isMade));
  const unreadable = [...new Set([...survey.unreadable, ...own.reading.unreadable])];
  const notes = [
    ...proposal.notes,
    ...leftOut.map((reason) => `Left out: ${reason}.`),
    ...unreadable.map((path) => `Left out: ${relativeName(folder, path)} cannot be read.`),
  ];
  if (own.reading.exhausted || (builds.length === 0 && written.files.length > 0)) {
    const files = listed(written.files.map((path) => relativeName(folder, path)));
    notes.push(
      `The build could not be followed through ${files}. \`diffmin init --from COMMAND\` records it as it runs.`,
    );
  }
  return { ...proposal, notes };
}

/** Written tree by tree, as an object would put names such as "1541" first. */
function configText(trees: Proposal["trees"], lead: string | undefined): string {
  const member = (key: string, text: string): string => `${JSON.stringify(key)}: ${text}`;
  const object = (members: readonly string[]): string =>
    `{\n${members.join(",\n").replace(/^/gm, "  ")}\n}`;
  const versions = trees.map(({ name, settings }) =>
    member(name, JSON.stringify(settings, undefined, 2)),
  );
  return `${object([
    member("$schema", `"./${SCHEMA_NAME}"`),
    member("trees", object(versions)),
    ...(lead === undefined ? [] : [member("lead", JSON.stringify(lead))]),
  ])}\n`;
}

function summary(settings: TreeSettings): string {
  const shown = (value: unknown): string => {
    if (typeof value !== "object" || value === null) return String(value);
    const items = Array.isArray(value)
      ? value.map(String)
      : Object.entries(value).map(([key, each]) =>
          typeof each === "object" ? key : `${key}=${each}`,
        );
    return items.length > 3 ? `(${items.length})` : items.join(" ");
  };
  return Object.entries(settings)
    .map(([key, value]) => `${key} ${shown(value)}`)
    .join(", ");
}
