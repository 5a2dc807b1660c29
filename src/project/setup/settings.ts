import { resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { toolchainOf } from "../../dialect/registry.ts";
import type { Dialect } from "../../model/dialect.ts";
import type { ToolFlags } from "../../model/tool-call.ts";
import type { Build, Module } from "../../recipe/build.ts";
import { isKnown, UNKNOWN } from "../../recipe/command.ts";
import { isWhole } from "../../recipe/pieces.ts";
import { isWithin } from "../../source/paths.ts";
import type { ModuleOptions, TreeSettings } from "../config-schema.ts";
import { defaultCpu, relativeName } from "../discover.ts";
import { parseNumber } from "../numbers.ts";
import type { Survey } from "../survey.ts";
import type { Inputs } from "./inputs.ts";

type Values = Readonly<Record<string, string | true>>;

const SHA1_LENGTH = 40;
const MOST_GENERATED = 100;
const LISTS = ["includeDirs", "binIncludeDirs", "features"] as const;
const SINGLE = ["cpu", "target", "autoImport", "toolFlags"] as const;

const dialectOf = ({ syntax }: Module): Dialect =>
  toolchainOf({ cpu: defaultCpu(syntax), era: "current", syntax }).dialect;

const isValue = (text: string, isText = false): boolean =>
  isText ? isKnown(text) : parseNumber(text) !== undefined;

const wordsOf = (flags: ToolFlags = {}): string[] =>
  Object.values(flags).flatMap((words) =>
    words.map((word) => (typeof word === "string" ? word : word.file)),
  );

/** The parts of a build's commands that only running it would tell. */
export function unknownParts({
  modules,
  defines,
  script,
  startAddress,
  unsupported,
  toolFlags,
}: Build): string[] {
  const unreadable = (values: Values, isText = false): string[] =>
    Object.entries(values).flatMap(([name, value]) =>
      isKnown(name) && (value === true || isValue(value, isText)) ? [] : `${name}=${value}`,
    );
  const words = modules.flatMap(({ source, flags, unsupported }) => [
    source,
    ...LISTS.flatMap((key) => flags[key] ?? []),
    flags.cpu ?? "",
    ...wordsOf(flags.toolFlags),
    ...unsupported,
  ]);
  return [
    ...new Set([
      ...[...words, ...unsupported, ...wordsOf(toolFlags), script ?? "", startAddress ?? ""].filter(
        (word) => !isKnown(word),
      ),
      ...unreadable(defines),
      ...modules.flatMap((module) =>
        unreadable(module.flags.defines, dialectOf(module).definesText),
      ),
    ]),
  ].map((word) => (word.replaceAll(UNKNOWN, "") === "" ? "the output of a command" : word));
}

/** Without what is unset or empty. */
function compact<T extends object>(settings: T): T {
  const isEmpty = (value: unknown): boolean =>
    value === undefined ||
    value === false ||
    (typeof value === "object" && Object.keys(value ?? {}).length === 0);
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => !isEmpty(value))) as T;
}

/** Numbers stay in the base that the build writes them in. */
const asSetting = (text: string): string | number => (/^-?\d+$/.test(text) ? Number(text) : text);

function definesOf(values: Values, module: Module): Record<string, string | number> {
  const { bareDefine, definesText } = dialectOf(module);
  return Object.fromEntries(
    Object.entries(values)
      .map(([name, value]) => [name, value === true ? String(bareDefine) : value])
      .filter(([name, value]) => isKnown(name) && isValue(value, definesText))
      .map(([name, value]) => [name, asSetting(value)]),
  );
}

/** A file is named from the tree's folder. One that the tool finds elsewhere keeps its name. */
function toolFlagsOf(
  flags: ToolFlags = {},
  cwd: string,
  place: (path: string) => string | undefined,
): Record<string, string[]> {
  const spell = (word: ToolFlags[string][number]): string =>
    typeof word === "string" ? word : (place(resolve(cwd, word.file)) ?? word.file);
  return Object.fromEntries(Object.entries(flags).map(([tool, words]) => [tool, words.map(spell)]));
}

function optionsOf(module: Module, root: string, needsCwd: boolean): ModuleOptions {
  const { flags, searchesCwd, cwd, syntax } = module;
  const folders = (key: typeof searchesCwd): string[] =>
    [...new Set([...(needsCwd && key === searchesCwd ? [cwd] : []), ...(flags[key] ?? [])])]
      .filter((folder) => folder !== root && isKnown(folder))
      .map((folder) => relativeName(root, folder));
  return {
    includeDirs: folders("includeDirs"),
    binIncludeDirs: folders("binIncludeDirs"),
    defines: definesOf(flags.defines, module),
    cpu: flags.cpu ?? defaultCpu(syntax),
    target: flags.target,
    features: [...(flags.features ?? [])],
    autoImport: flags.autoImport,
  };
}

/** Takes what all modules have in common out of them. Of a list, that is its start. */
function takeCommon(all: ModuleOptions[]): ModuleOptions {
  const common: ModuleOptions = { defines: {} };
  const agree = (value: (options: ModuleOptions) => unknown): boolean =>
    all.every((each) => isDeepStrictEqual(value(each), value(all[0])));
  for (const key of LISTS) {
    const differs = all[0][key]?.findIndex((_, index) => !agree((each) => each[key]?.[index])) ?? 0;
    const length = differs < 0 ? all[0][key]?.length : differs;
    for (const each of all) common[key] = each[key]?.splice(0, length ?? 0);
  }
  for (const [name, value] of Object.entries(all[0].defines ?? {})) {
    if (!agree(({ defines }) => defines?.[name])) continue;
    common.defines = { ...common.defines, [name]: value };
    for (const { defines } of all) delete defines?.[name];
  }
  for (const key of SINGLE) {
    if (key !== "cpu" && !agree((each) => each[key])) continue;
    const value = all[0][key];
    Object.assign(common, { [key]: value });
    for (const each of all) if (isDeepStrictEqual(each[key], value)) delete each[key];
  }
  return common;
}

/** The settings with which a tree at `root` builds as `build` does. `base` is the project's folder. */
export function settingsOf(
  survey: Survey,
  build: Build,
  inputs: Inputs,
  root: string,
  base: string,
): TreeSettings {
  const { modules, script, startAddress, dump, checksum } = build;
  const names: string[] = [];
  for (const { source } of modules) {
    // A file that is assembled twice needs two spellings, for two sets of flags.
    let name = relativeName(root, source);
    while (names.includes(name)) name = `./${name}`;
    names.push(name);
  }
  const place = (path: string): string | undefined =>
    survey.has(path) || inputs.generated.has(path) ? relativeName(root, path) : undefined;
  const own = modules.map((module) => ({
    ...optionsOf(module, root, inputs.needsCwd),
    toolFlags: compact(toolFlagsOf(module.flags.toolFlags, module.cwd, place)),
  }));
  const common = takeCommon(own);
  const scriptPath = script && resolve(build.cwd, script);
  const isOwnScript =
    scriptPath &&
    (survey.has(scriptPath) || inputs.generated.has(scriptPath) || script.includes("/"));
  // No fix edits a picture, so a tree with hundreds of them is spared the list.
  const areFew = inputs.generated.size <= MOST_GENERATED;
  const isListed = (path: string): boolean =>
    areFew || path === scriptPath || inputs.sources.includes(path);
  const generated = [...inputs.generated]
    .filter(([path]) => isListed(path))
    .map(([path, origins]) => {
      const text = isWithin(base, path) ? build.texts.get(path) : undefined;
      const from = (areFew ? origins : []).map((origin) => relativeName(root, origin));
      return [relativeName(root, path), text === undefined ? compact({ from }) : { text }] as const;
    });
  const start =
    startAddress && parseNumber(startAddress) !== undefined ? asSetting(startAddress) : undefined;

  return compact({
    ...(names.length === 1 ? { entry: names[0] } : { modules: names }),
    linkerScript: isOwnScript ? relativeName(root, scriptPath) : script,
    ...common,
    moduleSettings: compact(
      Object.fromEntries(names.map((name, index) => [name, compact(own[index])])),
    ),
    toolFlags: compact({ ...common.toolFlags, ...toolFlagsOf(build.toolFlags, build.cwd, place) }),
    linkerDefines: definesOf(build.defines, modules[0]),
    startAddress: start,
    rom: dump && relativeName(base, dump.path),
    romPart: dump && !isWhole(dump) ? partOf(survey, dump) : undefined,
    sha1: checksum?.digest.length === SHA1_LENGTH ? checksum.digest : undefined,
    generated: Object.fromEntries(generated),
  });
}

function partOf(
  { fileSystem }: Survey,
  { path, offset, size }: NonNullable<Build["dump"]>,
): TreeSettings["romPart"] {
  const end = offset < 0 ? (fileSystem.read(path)?.length ?? 0) : 0;
  return compact({ offset: Math.max(0, end + offset), size });
}
