import { resolve } from "node:path";
import type { VersionSpec } from "../../../model/version.ts";
import { fromDisplay } from "../../../source/display.ts";
import { numberFlag, readArguments } from "../flags.ts";
import { type NumberStyle, USUAL_NUMBERS } from "../syntax/numbers.ts";

/** What OPT can change. */
export interface Options extends NumberStyle {
  readonly padding: number;
  readonly deepest: number;
}

/** What one module is assembled with. */
export interface Settings {
  readonly options: Options;
  /** Each is a string constant. */
  readonly defines: ReadonlyMap<string, string>;
  readonly folders: readonly string[];
  readonly preincludes: readonly string[];
  readonly exportsAll: boolean;
  /** As releases before 0.8 could: `ld` becomes `ldh` where it can, and `nop` follows `halt`. */
  readonly shortensLoads: boolean;
  readonly padsHalt: boolean;
}

const USUAL_DEPTH = 64;

/** Throws DiffminError. */
export function settingsOf(spec: VersionSpec, entry: string): Settings {
  const layers = [spec, spec.moduleSettings?.[entry] ?? {}];
  const flags = readArguments(
    "rgbasm",
    layers.flatMap(({ toolFlags }) => toolFlags?.rgbasm ?? []),
  );
  const defines = [
    flags.defines("-D"),
    ...layers.flatMap(({ defines = {}, textDefines = {} }) => [defines, textDefines]),
  ].flatMap((each) => Object.entries<string | number | true>(each));
  return {
    options: {
      binaryDigits: flags.last("-b") ?? USUAL_NUMBERS.binaryDigits,
      shades: flags.last("-g") ?? USUAL_NUMBERS.shades,
      precision: numberFlag("rgbasm", flags, "-Q", [1, 31]) ?? USUAL_NUMBERS.precision,
      padding: numberFlag("rgbasm", flags, "-p") ?? 0,
      deepest: numberFlag("rgbasm", flags, "-r", [0, 2 ** 31]) ?? USUAL_DEPTH,
    },
    defines: new Map(
      defines.map(([name, value]) => [name, fromDisplay(value === true ? "1" : String(value))]),
    ),
    folders: [
      // What precedes the tree's own folder holds the files whose text the settings give.
      ...spec.includeDirs.slice(0, Math.max(0, spec.includeDirs.indexOf(spec.root))),
      spec.root,
      ...flags.all("-I", "-i").map((folder) => resolve(spec.root, folder)),
      ...layers.flatMap(({ includeDirs = [] }) => includeDirs),
    ],
    preincludes: flags.all("-P").map(fromDisplay),
    exportsAll: flags.given("-E").length > 0,
    shortensLoads: flags.given("-l").length > 0,
    padsHalt: flags.given("-H").length > 0,
  };
}
