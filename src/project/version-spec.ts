import { basename, dirname, isAbsolute, resolve, sep } from "node:path";
import { stockConfigs } from "../dialect/ca65/assemble/installation.ts";
import { toolchainOf } from "../dialect/registry.ts";
import type { Dialect } from "../model/dialect.ts";
import type { ModuleSettings, VersionSpec } from "../model/version.ts";
import { cpuNames, findCpu } from "../cpu/registry.ts";
import { DiffminError, type Location } from "../source/diagnostic.ts";
import type { TreeSettings } from "./config-schema.ts";
import type { Config } from "./config.ts";
import { findEntry, findLinkScript, findRoot, guessCpu, relativeName } from "./discover.ts";
import type { JsonPath } from "./json-file.ts";
import { parseNumber } from "./numbers.ts";
import { suggest } from "./suggest.ts";
import type { Survey } from "./survey.ts";
import { WrittenFiles } from "./written-files.ts";

/** `true` is a define without a value, which each assembler treats in its own way. */
export type Defines = Readonly<Record<string, number | string | true>>;

/** What the user has said about a version. The rest is discovered. */
export interface TreeRequest {
  readonly name: string;
  /** Absolute. The tree may be nested in it. */
  readonly folder: string;
  /** The folder that `rom`, `symbols`, `evidence` and `external` are relative to. */
  readonly base: string;
  readonly settings: Omit<TreeSettings, "path" | "defines" | "linkerDefines"> & {
    readonly defines?: Defines;
    readonly linkerDefines?: Defines;
  };
  /** Where a setting is written, for a configured tree. */
  readonly locate?: (setting: JsonPath) => Location | undefined;
  /** The Makefile or script that the settings were read from. */
  readonly recipe?: string;
  readonly readOnly?: boolean;
  /** Whether to leave the link script out, rather than look for one, where none is set. */
  readonly bare?: boolean;
}

export interface ResolvedTree {
  readonly spec: VersionSpec;
  /** What was discovered, as a sentence. */
  readonly note: string | undefined;
}

/** Settings may have been written on Windows. */
export function resolvePath(base: string, path: string): string {
  return resolve(base, isAbsolute(path) ? path : path.replaceAll("\\", "/"));
}

function toNumber(value: number | string, locate?: () => Location | undefined): number {
  const number = typeof value === "number" ? value : parseNumber(value);
  if (number !== undefined) return number;
  throw new DiffminError({
    message: `"${value}" is not a whole number of at most 53 bits`,
    location: locate?.(),
    hint: "Write it as 2048, 0x0800 or $0800.",
  });
}

function toNumbers(defines: Defines = {}, bare: number): Record<string, number> {
  return Object.fromEntries(
    Object.entries(defines).map(([name, value]) => [name, value === true ? bare : toNumber(value)]),
  );
}

type Locate = (...setting: JsonPath) => Location | undefined;

/** What the assembler is told of a tree or a module, where that depends on the language. */
function assemblerSettingsOf(
  { defines = {}, toolFlags }: Pick<TreeRequest["settings"], "defines" | "toolFlags">,
  { name, bareDefine, definesText, flaggedTools: tools = [] }: Dialect,
  locate: Locate,
): Pick<VersionSpec, "defines" | "textDefines" | "toolFlags"> {
  const stranger = Object.keys(toolFlags ?? {}).find((tool) => !tools.includes(tool));
  if (stranger !== undefined) {
    throw new DiffminError({
      message: `a tree in ${name} syntax takes no flags for "${stranger}"`,
      location: locate("toolFlags", stranger),
      hint: tools.length > 0 ? suggest(stranger, tools) : 'Leave out "toolFlags".',
    });
  }
  const numbers: Record<string, number> = {};
  const texts: Record<string, string> = {};
  for (const [symbol, value] of Object.entries(defines)) {
    if (definesText && typeof value === "string") texts[symbol] = value;
    else
      numbers[symbol] =
        value === true ? bareDefine : toNumber(value, () => locate("defines", symbol));
  }
  return { defines: numbers, textDefines: definesText ? texts : undefined, toolFlags };
}

/** The tree's own folder. Unless its entry file is set, that may be a nested one. */
export function rootOf(survey: Survey, request: TreeRequest): string {
  const { name, folder, settings, locate } = request;
  if (!survey.fileSystem.list(folder)) {
    throw new DiffminError({
      message: `tree "${name}" has no folder ${folder}`,
      location: locate?.(["path"]),
      hint: locate && 'Its "path" is relative to diffmin.json.',
    });
  }
  const isPinned = settings.entry !== undefined || settings.modules !== undefined;
  return survey.fileSystem.canonical(isPinned ? folder : findRoot(survey, { name, root: folder }));
}

/** As in ld65, a config that the tree does not have may be one of cc65's own. */
export function resolveLinkScript({ fileSystem }: Survey, folder: string, path: string): string {
  const own = resolvePath(folder, path);
  return [own, ...stockConfigs(path)].find((each) => fileSystem.read(each)) ?? own;
}

/** The files whose text the settings give, if there are any. */
export function writtenFilesOf(
  survey: Survey,
  { folder, base, settings }: TreeRequest,
): WrittenFiles | undefined {
  const texts = Object.entries(settings.generated ?? {}).flatMap(([path, { text }]) =>
    text === undefined ? [] : [[resolvePath(survey.canonical(folder), path), text] as const],
  );
  return texts.length > 0 ? new WrittenFiles(base, new Map(texts)) : undefined;
}

/** A file that is listed again gets another spelling, under which it can have other settings. */
function spelledApart(paths: readonly string[]): string[] {
  const taken = new Set<string>();
  for (let path of paths) {
    while (taken.has(path)) path = [dirname(path), ".", basename(path)].join(sep);
    taken.add(path);
  }
  return [...taken];
}

function moduleSettingsOf(
  { settings, locate }: TreeRequest,
  entries: readonly string[],
  folder: string,
  dialect: Dialect,
): Record<string, ModuleSettings> {
  const names = settings.modules ?? (settings.entry === undefined ? [] : [settings.entry]);
  const absolute = (paths: readonly string[] = []): string[] =>
    paths.map((path) => resolvePath(folder, path));
  return Object.fromEntries(
    Object.entries(settings.moduleSettings ?? {}).map(([name, own]) => {
      if (!names.includes(name)) {
        throw new DiffminError({
          message: `"${name}" is not one of the tree's "modules"`,
          location: locate?.(["moduleSettings", name]),
          hint: suggest(name, names),
        });
      }
      const resolved = {
        ...own,
        ...assemblerSettingsOf(own, dialect, (...path) =>
          locate?.(["moduleSettings", name, ...path]),
        ),
        includeDirs: absolute(own.includeDirs),
        binIncludeDirs: absolute(own.binIncludeDirs),
      };
      return [entries[names.indexOf(name)], resolved];
    }),
  );
}

/** A tree's own areas come before those of the whole project. */
function memoryMapOf(
  ...settings: Pick<TreeSettings, "machine" | "memory">[]
): Pick<VersionSpec, "machine" | "memory"> {
  return {
    machine: settings.find(({ machine }) => machine)?.machine,
    memory: settings
      .flatMap(({ memory = [] }) => memory)
      .map(({ kind, start, end }) => ({ kind, start: toNumber(start), end: toNumber(end) })),
  };
}

function readOnlyPathsOf(survey: Survey, { folder, json, readOnly }: Config): string[] {
  return readOnly.map((path, index) => {
    const absolute = survey.canonical(resolvePath(folder, path));
    // A slip of the pen would leave the files unguarded. What a build makes may not be there yet.
    if (survey.fileSystem.list(dirname(absolute))) return absolute;
    throw new DiffminError({
      message: `there is no folder ${dirname(absolute)}`,
      location: json.locate(["readOnly", index]),
      hint: '"readOnly" is relative to diffmin.json.',
    });
  });
}

/** `config` gives the settings that hold for every tree. */
export function resolveTree(survey: Survey, request: TreeRequest, config?: Config): ResolvedTree {
  const { name, base, settings, locate } = request;
  const root = rootOf(survey, request);
  const outer = survey.fileSystem.canonical(request.folder);
  const subject = { name, root };
  const chosen: string[] = [];
  const choose = <T extends string | undefined>(what: string, path: T): T => {
    chosen.push(path === undefined ? `no ${what}` : `${what} ${relativeName(root, path)}`);
    return path;
  };
  const written = writtenFilesOf(survey, request);
  const generated = Object.fromEntries(
    Object.entries(settings.generated ?? {}).map(([path, { from = [] }]) => [
      resolvePath(outer, path),
      from.map((each) => resolvePath(outer, each)),
    ]),
  );
  const existing = (path: string, ...setting: JsonPath): string => {
    const absolute = resolvePath(outer, path);
    const place = written?.placeOf(absolute) ?? absolute;
    if (survey.fileSystem.read(place)) return place;
    throw new DiffminError({
      message: `there is no file ${absolute}`,
      location: locate?.(setting),
      hint:
        absolute in generated
          ? "The project's own build makes it. Run that once."
          : locate && `"${setting[0]}" is relative to the tree's "path".`,
    });
  };
  const below = (folders: readonly string[] = []): string[] => {
    const own = [...new Set([root, ...folders.map((folder) => resolvePath(outer, folder))])];
    const searched = new Set([...own, ...entries.map((path) => dirname(path))]);
    return [...(written?.foldersFor([...searched]) ?? []), ...own];
  };
  const beside = (path?: string): string | undefined => path && resolvePath(base, path);

  if (request.recipe !== undefined) chosen.push(`the settings in ${request.recipe}`);
  if (root !== outer) chosen.push(`folder ${relativeName(outer, root)}`);
  const entries = spelledApart(
    settings.modules?.map((path, index) => existing(path, "modules", index)) ?? [
      settings.entry === undefined
        ? choose("entry file", findEntry(survey, subject))
        : existing(settings.entry, "entry"),
    ],
  );

  const script = (path: string): string =>
    existing(resolveLinkScript(survey, outer, path), "linkerScript");
  let linkerScript = settings.linkerScript && script(settings.linkerScript);
  if (linkerScript === undefined && settings.target === undefined && !request.bare) {
    linkerScript = choose("link script", findLinkScript(survey, subject, entries[0]));
  }

  const cpuName =
    settings.cpu ??
    (settings.target === undefined ? guessCpu(survey, subject, entries, linkerScript) : "6502");
  const era = settings.era ?? "current";
  const cpu = findCpu(cpuName, era);
  if (!cpu) {
    const message = `there is no CPU "${cpuName}"`;
    throw new DiffminError({
      message,
      location: locate?.(["cpu"]),
      hint: suggest(cpuName, cpuNames()),
    });
  }
  const { dialect } = toolchainOf({ cpu: cpu.name, era, syntax: settings.syntax });
  if (settings.cpu === undefined) chosen.push(`CPU ${cpu.name} (${dialect.name} syntax)`);

  const { external, startAddress, romPart, outputRoms } = settings;
  const moduleSettings =
    settings.moduleSettings && moduleSettingsOf(request, entries, outer, dialect);
  // The first module's folder must not come before the folders that another is given.
  const lastResort = moduleSettings ? [] : [dirname(entries[0])];
  const spec: VersionSpec = {
    name,
    root,
    entries,
    moduleSettings,
    linkerScript,
    includeDirs: below([...(settings.includeDirs ?? []), ...lastResort]),
    binIncludeDirs: below(settings.binIncludeDirs),
    ...assemblerSettingsOf(settings, dialect, (...path) => locate?.(path)),
    linkerDefines: toNumbers(settings.linkerDefines, dialect.bareDefine),
    cpu: cpu.name,
    syntax: dialect.name,
    era,
    target: settings.target,
    release: settings.release,
    features: settings.features,
    autoImport: settings.autoImport,
    startAddress: startAddress === undefined ? undefined : toNumber(startAddress),
    ...memoryMapOf(settings, config?.memoryMap ?? {}),
    rom: beside(settings.rom),
    romPart: romPart && {
      offset: toNumber(romPart.offset ?? 0),
      size: romPart.size === undefined ? undefined : toNumber(romPart.size),
    },
    outputRoms:
      outputRoms &&
      Object.fromEntries(
        Object.entries(outputRoms).map(([output, path]) => [output, resolvePath(base, path)]),
      ),
    generated: settings.generated && generated,
    symbols: beside(settings.symbols),
    evidence: settings.evidence?.map((path) => resolvePath(base, path)),
    sha1: settings.sha1?.toLowerCase(),
    external: external && {
      command: external.command,
      cwd: base,
      output: resolvePath(base, external.output),
    },
    readOnly: request.readOnly,
    readOnlyPaths: config && readOnlyPathsOf(survey, config),
  };
  return { spec, note: chosen.length > 0 ? `${name}: chose ${chosen.join(", ")}.` : undefined };
}
