import { join, relative } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { TreeSettings } from "./config-schema.ts";
import type { Survey } from "./survey.ts";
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

/** Today's settings, but for those in which a revision's Makefile differs from today's. */
export function withOlderBuild(today: Settings, built: Settings, builtThen: Settings): Settings {
  const changed = BUILD_SETTINGS.filter((key) => !isDeepStrictEqual(built[key], builtThen[key]));
  const keys = changed.some((key) => key === "entry" || key === "modules")
    ? ([...changed, "entry", "modules"] as const)
    : changed;
  return { ...today, ...Object.fromEntries(keys.map((key) => [key, builtThen[key]])) };
}

/** A dump is often a private copy that no revision holds, and is then read from the working tree. */
export function withFilesOnDisk(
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
    external: undefined,
  };
}
