import { basename, dirname, join, relative, resolve } from "node:path";
import { DiffminError } from "../source/diagnostic.ts";
import type { FileSystem } from "../source/file-system.ts";
import { mountRevision } from "../source/git.ts";
import { isWithin } from "../source/paths.ts";
import { type Config, findConfig, readConfig } from "./config.ts";
import { relativeName, treesIn } from "./discover.ts";
import { suggest } from "./suggest.ts";
import { Survey } from "./survey.ts";
import { resolvePath, rootOf, type TreeRequest } from "./version-spec.ts";

/** The configuration and the folder that a command starts from: gives meaning to tree arguments. */
export class Project {
  readonly cwd: string;
  readonly config: Config | undefined;
  /** Replaced whenever its listings could be out of date. */
  survey: Survey;

  /** `configPath` is undefined for the nearest diffmin.json, and false for none. */
  constructor(fileSystem: FileSystem, cwd: string, configPath?: string | false) {
    this.cwd = fileSystem.canonical(resolve(cwd));
    this.survey = new Survey(fileSystem);
    if (configPath === undefined) this.config = findConfig(fileSystem, this.cwd);
    else if (configPath !== false)
      this.config = readConfig(fileSystem, resolve(this.cwd, configPath));
  }

  get fileSystem(): FileSystem {
    return this.survey.fileSystem;
  }

  /** Where the project's own files, such as the baseline, belong. */
  get folder(): string {
    return this.config?.folder ?? this.cwd;
  }

  /** The canonical form of a path from the command line. */
  resolve(path: string): string {
    return this.fileSystem.canonical(resolve(this.cwd, path));
  }

  configured(): TreeRequest[] {
    if (!this.config) return [];
    const { folder: base, trees, json } = this.config;
    return [...trees].map(([name, settings]) => ({
      name,
      folder: resolvePath(base, settings.path ?? name),
      base,
      settings,
      locate: (setting) => json.locate(["trees", name, ...setting]),
    }));
  }

  /** The configured trees, or else those found in the project's folder. */
  all(): TreeRequest[] {
    const configured = this.configured();
    if (configured.length > 0) return configured;
    const folders = treesIn(this.survey, this.folder);
    const paths = folders.map((folder) => relativeName(this.folder, folder).split("/"));
    const isUnique = (name: string): boolean =>
      paths.filter((path) => path.includes(name)).length === 1;
    return folders.map((folder, index) => {
      const request = this.unconfigured(folder);
      if (folder === this.folder) return request;
      return { ...request, name: paths[index].find(isUnique) ?? paths[index].join("/") };
    });
  }

  /** One request for each argument. Their names differ. */
  requests(args: readonly string[]): TreeRequest[] {
    return withDistinctNames(args.map((arg) => ({ request: this.request(arg), longName: arg })));
  }

  /** Whether the argument is a file, and neither a configured name nor a folder. */
  isFile(arg: string): boolean {
    return (
      !this.config?.trees.has(arg) && this.fileSystem.read(resolve(this.cwd, arg)) !== undefined
    );
  }

  /** The trees that a file lies in. Without configuration, its nearest folder with a link script. */
  owners(path: string): TreeRequest[] {
    const holds = ({ folder, settings }: TreeRequest): boolean =>
      [".", ...(settings.includeDirs ?? [])].some((each) =>
        isWithin(this.fileSystem.canonical(resolvePath(folder, each)), path),
      );
    const known = (this.config || isWithin(this.folder, path) ? this.all() : []).filter(holds);
    if (known.length > 0) return known;
    for (let folder = dirname(path); dirname(folder) !== folder; folder = dirname(folder)) {
      if (this.survey.list(folder).files.some(this.survey.isLinkScript))
        return [this.unconfigured(folder)];
    }
    return [this.unconfigured(dirname(path))];
  }

  private request(arg: string): TreeRequest {
    const named = this.configured().find(({ name }) => name === arg);
    if (named) return named;
    const folder = resolve(this.cwd, arg);
    if (arg !== "" && this.fileSystem.list(folder)) return this.atFolder(folder, arg);
    const revision = /^((?:[^:{]|\{[^}]*\})+):(.*)$/.exec(arg);
    if (revision && !/^[a-z]:[\\/]/i.test(arg))
      return this.atRevision(revision[1], revision[2], arg);

    if (this.fileSystem.read(folder)) {
      throw new DiffminError({
        message: `${arg} is a file, not a tree`,
        hint: "A tree is a folder, a name from diffmin.json, or REVISION:FOLDER.",
      });
    }
    const neighbours = this.survey.list(dirname(folder)).folders;
    const known = [
      ...(this.config?.trees.keys() ?? []),
      ...neighbours.map((each) => join(dirname(arg), basename(each))),
    ];
    throw new DiffminError({
      message: `there is no ${this.config ? "tree or folder" : "folder"} "${arg}"`,
      hint: suggest(
        arg,
        known,
        "A tree is a folder, a name from diffmin.json, or REVISION:FOLDER.",
      ),
    });
  }

  private unconfigured(folder: string): TreeRequest {
    return { name: basename(folder), folder, base: this.folder, settings: {} };
  }

  /** A folder that the configuration describes has those settings, however it is spelled. */
  private atFolder(folder: string, arg: string): TreeRequest {
    const plain = this.unconfigured(folder);
    const canonical = this.fileSystem.canonical(folder);
    const overlapping = this.configured().filter((tree) => {
      const own = this.fileSystem.canonical(tree.folder);
      return (isWithin(canonical, own) || isWithin(own, canonical)) && this.fileSystem.list(own);
    });
    const exact = overlapping.filter(
      (tree) => this.fileSystem.canonical(tree.folder) === canonical,
    );
    const versions =
      exact.length > 0
        ? exact
        : overlapping.filter((tree) => rootOf(this.survey, tree) === rootOf(this.survey, plain));
    if (versions.length <= 1) return versions[0] ?? plain;

    const parts = relativeName(this.folder, folder).split("/");
    const namesakes = versions.filter(({ name }) => parts.includes(name));
    if (namesakes.length === 1) return namesakes[0];
    throw new DiffminError({
      message: `${arg} is the folder of several versions: ${versions.map(({ name }) => name).join(", ")}`,
      hint: "Give the name of one instead.",
    });
  }

  /** The tree as committed, read with today's settings. */
  private atRevision(revision: string, tree: string, arg: string): TreeRequest {
    const folder = resolve(this.cwd, tree);
    const today =
      this.config?.trees.has(tree) || this.fileSystem.list(folder)
        ? this.request(tree || ".")
        : this.unconfigured(folder);
    const mount = mountRevision(this.fileSystem, revision, today.folder);
    this.survey = new Survey(mount.fileSystem);
    if (!this.fileSystem.list(mount.path)) {
      throw new DiffminError({
        message: `${revision} has no folder ${relativeName(this.cwd, today.folder)}`,
        hint: "The folder after the colon is relative to the current one.",
      });
    }
    // A dump is often a private copy that no revision holds.
    const committed = (path?: string): string | undefined => {
      if (path === undefined) return undefined;
      const onDisk = resolvePath(today.base, path);
      const mounted = join(mount.path, relative(today.folder, onDisk));
      return this.fileSystem.read(mounted) ? mounted : onDisk;
    };
    const { rom, symbols } = today.settings;
    const settings = {
      ...today.settings,
      rom: committed(rom),
      symbols: committed(symbols),
      external: undefined,
    };
    return { ...today, name: arg, folder: mount.path, settings, readOnly: true };
  }
}

/** Folders of one name, such as v9/maincpu and v10/maincpu, go by their longer names. */
function withDistinctNames(
  trees: readonly { request: TreeRequest; longName: string }[],
): TreeRequest[] {
  const taken = new Set<string>();
  return trees.map(({ request, longName }) => {
    const isShared = trees.some(
      (other) => other.request.name === request.name && other.request.folder !== request.folder,
    );
    const wanted = isShared ? longName.replace(/(?<=.)[\\/]+$/, "") : request.name;
    let name = wanted;
    for (let copy = 2; taken.has(name); copy++) name = `${wanted} (${copy})`;
    taken.add(name);
    return { ...request, name };
  });
}
