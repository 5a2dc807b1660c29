import { dirname, resolve } from "node:path";
import type { ModuleSettings, VersionSpec } from "../model/version.ts";
import { toDisplay } from "../source/display.ts";
import { isWithin } from "../source/paths.ts";
import { isSource, type Survey } from "./survey.ts";

/** A quoted path that climbs out of its folder or starts at the top, wherever it is written. */
const OUTWARD_PATH = /"((?:[^"\n]{0,200}[\\/])?\.\.[\\/][^"\n]{1,400}|\/[\w.][^"\n]{1,400})"/g;

function everySetting(spec: VersionSpec): ModuleSettings[] {
  return [spec, ...Object.values(spec.moduleSettings ?? {})];
}

/** The folders and files that a version's settings name. */
export function namedPlaces(spec: VersionSpec): string[] {
  const files = [spec.linkerScript, spec.rom, spec.symbols].flatMap((path) => path ?? []);
  return [
    spec.root,
    ...everySetting(spec).flatMap((each) => [
      ...(each.includeDirs ?? []),
      ...(each.binIncludeDirs ?? []),
    ]),
    ...spec.entries,
    ...files,
    ...Object.values(spec.outputRoms ?? {}),
  ];
}

/**
 * Whether a version could read anything at or below `places`, which are canonical. It is judged
 * without a build, and errs towards yes.
 */
export function mayRead(survey: Survey, spec: VersionSpec, places: readonly string[]): boolean {
  const touches = (path: string): boolean => {
    const canonical = survey.canonical(path);
    return places.some((place) => isWithin(place, canonical) || isWithin(canonical, place));
  };
  if (namedPlaces(spec).some(touches)) return true;

  const folders = [
    ...new Set([spec.root, ...everySetting(spec).flatMap((each) => each.includeDirs ?? [])]),
  ];
  const files = new Set([
    ...spec.entries,
    ...folders.flatMap((folder) => survey.all(folder, () => true)),
  ]);
  // A set's iterator also visits what is added on the way.
  for (const file of files) {
    if (touches(file)) return true;
    if (!isSource(file)) continue;
    for (const match of survey.text(file).matchAll(OUTWARD_PATH)) {
      const written = toDisplay(match[1]).replaceAll("\\", "/");
      for (const base of [dirname(file), ...folders]) {
        const path = resolve(base, written);
        if (isSource(path) || places.some((place) => isWithin(place, path))) files.add(path);
      }
    }
  }
  return false;
}
