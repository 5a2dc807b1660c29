import { basename, dirname, join, relative, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { DiffminError } from "../source/diagnostic.ts";
import type { FileSystem } from "../source/file-system.ts";
import { mountRevision } from "../source/git.ts";
import { CONFIG_NAME } from "./config.ts";
import type { TreeSettings } from "./config-schema.ts";
import { relativeName } from "./discover.ts";
import type { Project } from "./project.ts";
import { isModule, type Survey } from "./survey.ts";
import { resolvePath, type TreeRequest } from "./version-spec.ts";

type Settings = TreeRequest["settings"];

/** The settings that say how a tree is assembled and linked. */
const BUILD_SETTINGS = [
  "entry",
  "modules",
  "moduleSettings",
  "linkerScript",
  "includeDirs",
  "binIncludeDirs",
  "defines",
  "linkerDefines",
  "cpu",
  "target",
  "features",
  "autoImport",
  "startAddress",
  "generated",
] as const satisfies readonly (keyof TreeSettings)[];

/**
 * A tree as committed, and the files to read it from. Its settings are those of the revision's
 * diffmin.json, else of its Makefile; what neither says is as it is today.
 */
export function treeAtRevision(
  project: Project,
  revision: string,
  tree: string,
  open: (fileSystem: FileSystem, folder: string, config: string | false) => Project,
): { request: TreeRequest; survey: Survey } {
  const place = resolve(project.cwd, tree);
  const isFile = isModule(place);
  const today = project.find(tree || ".") ?? {
    name: basename(place),
    folder: isFile ? dirname(place) : place,
    base: project.folder,
    settings: {},
  };
  const mount = mountRevision(project.fileSystem, revision, today.folder);
  const mounted = (path: string): string => join(mount.path, relative(today.folder, path));

  // A configuration that git ignores, or that lies above the repository, is today's.
  const configToday = project.config?.json.file.path ?? join(project.cwd, CONFIG_NAME);
  const config = mounted(configToday);
  const isCommitted =
    config !== configToday &&
    mount.fileSystem.read(config) !== undefined &&
    mount.borrowed.size === 0;
  const past = open(mount.fileSystem, mounted(project.folder), isCommitted && config);

  const isConfigured = today.locate !== undefined;
  const name = isConfigured ? today.name : tree;
  const isPath = isFile || project.fileSystem.list(place) !== undefined;
  const named = past.config?.trees.has(name) || !isPath ? past.find(name) : undefined;
  // A version that the revision does not list may lie in a folder that it gives to several.
  const isUnlisted =
    isConfigured && past.configured().filter(({ folder }) => folder === mount.path).length > 1;
  const unlisted: TreeRequest = { name, folder: mount.path, base: past.folder, settings: {} };
  let then = named ?? (isUnlisted ? unlisted : past.find(isFile ? mounted(place) : mount.path));
  if (!then) {
    const what = isFile ? `file ${tree}` : `folder ${relativeName(project.cwd, today.folder)}`;
    throw new DiffminError({
      message: `${revision} has no ${what}`,
      hint: "What follows the colon is relative to the current folder.",
    });
  }
  // Another version that shares the folder is not this one.
  const isAnother = then.name !== name && project.config?.trees.has(then.name);
  if (isConfigured && (!then.locate || isAnother)) {
    const [now, before] = [project, past].map(
      (each) => each.ownBuild().treeAt(name, each === past ? mount.path : today.folder)?.settings,
    );
    const settings = now && before ? withOlderBuild(today.settings, now, before) : today.settings;
    then = { ...today, folder: mount.path, base: mounted(today.base), settings };
  }
  const settings = withFilesOnDisk(past.survey, then, today, mount.path);
  return { request: { ...then, settings }, survey: past.survey };
}

/** Today's settings, but for those in which a revision's Makefile differs from today's. */
function withOlderBuild(today: Settings, built: Settings, builtThen: Settings): Settings {
  const changed = BUILD_SETTINGS.filter((key) => !isDeepStrictEqual(built[key], builtThen[key]));
  const keys = changed.some((key) => key === "entry" || key === "modules")
    ? ([...changed, "entry", "modules"] as const)
    : changed;
  return { ...today, ...Object.fromEntries(keys.map((key) => [key, builtThen[key]])) };
}

/** A dump is often a private copy that no revision holds, and is then read from the working tree. */
function withFilesOnDisk(
  survey: Survey,
  then: TreeRequest,
  today: TreeRequest,
  mounted: string,
): Settings {
  const found = (key: "rom" | "symbols"): string | undefined => {
    const [older, newer] = [then, today].map(
      ({ base, settings }) => settings[key] && resolvePath(base, settings[key]),
    );
    const onDisk = older && join(today.folder, relative(mounted, older));
    return [older, onDisk, newer].find((path) => path && survey.has(path)) ?? onDisk ?? newer;
  };
  const romPart = then.settings.rom === undefined ? today.settings.romPart : then.settings.romPart;
  return {
    ...then.settings,
    rom: found("rom"),
    romPart,
    symbols: found("symbols"),
    outputRoms: undefined,
    external: undefined,
  };
}
