import { basename, dirname, join, parse, resolve } from "node:path";
import { cached } from "../source/collections.ts";
import { DiffminError } from "../source/diagnostic.ts";
import type { FileSystem } from "../source/file-system.ts";
import { isWithin } from "../source/paths.ts";
import { type Config, findConfig, readConfig } from "./config.ts";
import { relativeName, treesIn } from "./discover.ts";
import { treeAtRevision } from "./revision.ts";
import { OwnBuild } from "./setup/own-build.ts";
import { suggest } from "./suggest.ts";
import { isModule, Survey } from "./survey.ts";
import { resolvePath, rootOf, type TreeRequest, writtenFilesOf } from "./version-spec.ts";

const TREE_FORMS =
  "A tree is a folder, a source file, a name from diffmin.json, or REVISION:FOLDER.";

/** The configuration and the folder that a command starts from: gives meaning to tree arguments. */
export class Project {
  readonly cwd: string;
  readonly config: Config | undefined;
  /** Replaced whenever its listings could be out of date. */
  survey: Survey;
  private readonly builds = new Map<FileSystem, OwnBuild>();
  private found: TreeRequest[] | undefined;

  /** `configPath` is undefined for the nearest diffmin.json, and false for none. */
  constructor(fileSystem: FileSystem, cwd: string, configPath?: string | false) {
    this.cwd = fileSystem.canonical(resolve(cwd));
    this.survey = new Survey(fileSystem);
    if (configPath === undefined) this.config = findConfig(fileSystem, this.cwd);
    else if (configPath !== false)
      this.config = readConfig(fileSystem, resolve(this.cwd, configPath));
    for (const request of this.configured()) this.provided(request);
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

  /** The configured trees, or else those found in the project's folder and in its own build. */
  all(): TreeRequest[] {
    const configured = this.configured();
    if (configured.length > 0) return configured;
    return (this.found ??= this.ownBuild()
      .trees()
      .map((tree) => this.provided(tree)));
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

  /** Whether the argument is a file, and no source file either. */
  isDump(arg: string): boolean {
    return this.isFile(arg) && !isModule(arg);
  }

  /** The trees that a file lies in. Without configuration, its nearest folder with a link script. */
  owners(path: string): TreeRequest[] {
    const holds = ({ folder, settings }: TreeRequest): boolean =>
      [
        ".",
        ...[settings, ...Object.values(settings.moduleSettings ?? {})].flatMap(
          (each) => each.includeDirs ?? [],
        ),
      ].some((each) => isWithin(this.fileSystem.canonical(resolvePath(folder, each)), path));
    const known = (this.config || isWithin(this.folder, path) ? this.all() : []).filter(holds);
    if (known.length > 0) return known;
    for (let folder = dirname(path); dirname(folder) !== folder; folder = dirname(folder)) {
      if (this.survey.list(folder).files.some(this.survey.isLinkScript))
        return [this.asBuilt(this.unconfigured(folder))];
    }
    return [this.unconfigured(dirname(path))];
  }

  /** The tree that a name or a path stands for, if there is one. */
  find(arg: string): TreeRequest | undefined {
    const named = this.configured().find(({ name }) => name === arg);
    if (named) return named;
    const path = resolve(this.cwd, arg);
    if (arg !== "" && this.fileSystem.list(path)) return this.atFolder(path, arg);
    if (isModule(path) && this.fileSystem.read(path)) return this.atFile(this.resolve(path));
    return /[:/\\]/.test(arg) ? undefined : this.all().find(({ name }) => name === arg);
  }

  private request(arg: string): TreeRequest {
    const found = this.find(arg);
    if (found) return found;
    const folder = resolve(this.cwd, arg);
    const revision = /^((?:[^:{]|\{[^}]*\})+):(.*)$/.exec(arg);
    if (revision && !/^[a-z]:[\\/]/i.test(arg))
      return this.atRevision(revision[1], revision[2], arg);

    if (this.fileSystem.read(folder)) {
      throw new DiffminError({
        message: `${arg} is a file, not a tree`,
        hint: TREE_FORMS,
      });
    }
    const neighbours = this.survey.list(dirname(folder)).folders;
    const known = [
      ...this.all().map(({ name }) => name),
      ...neighbours.map((each) => join(dirname(arg), basename(each))),
    ];
    throw new DiffminError({
      message: `there is no ${this.config ? "tree or folder" : "folder"} "${arg}"`,
      hint: suggest(arg, known, TREE_FORMS),
    });
  }

  private unconfigured(folder: string): TreeRequest {
    return { name: basename(folder), folder, base: this.folder, settings: {} };
  }

  /** With the settings of the project's own build, where that has the tree. */
  private asBuilt(plain: TreeRequest): TreeRequest {
    const folder = this.fileSystem.canonical(plain.folder);
    const nested = treesIn(this.survey, folder);
    const built = this.ownBuild().treeAt(plain.name, nested.length === 1 ? nested[0] : folder);
    return built ? this.provided(built) : plain;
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
    if (versions.length <= 1) return versions[0] ?? this.asBuilt(plain);

    const parts = relativeName(this.folder, folder).split("/");
    const namesakes = versions.filter(({ name }) => parts.includes(name));
    if (namesakes.length === 1) return namesakes[0];
    throw new DiffminError({
      message: `${arg} is the folder of several versions: ${versions.map(({ name }) => name).join(", ")}`,
      hint: "Give the name of one instead.",
    });
  }

  /** A source file is a version by itself. */
  private atFile(path: string): TreeRequest {
    const isItsEntry = ({
      folder,
      settings: { entry, modules = entry ? [entry] : [] },
    }: TreeRequest): boolean => modules.length === 1 && resolvePath(folder, modules[0]) === path;
    const described = this.configured().filter(isItsEntry);
    if (described.length === 1) return described[0];
    const [name, folder] = [parse(path).name, dirname(path)];
    const built = this.ownBuild().treeAt(name, folder, path);
    return this.provided(
      built ?? { name, folder, base: this.folder, settings: { entry: basename(path) } },
    );
  }

  private atRevision(revision: string, tree: string, arg: string): TreeRequest {
    const open = (fileSystem: FileSystem, folder: string, config: string | false): Project =>
      new Project(fileSystem, folder, config);
    const { request, survey } = treeAtRevision(this, revision, tree, open);
    this.survey = survey;
    return this.provided({ ...request, name: arg, readOnly: true });
  }

  /** What the project's Makefiles and scripts say. */
  ownBuild(): OwnBuild {
    return cached(this.builds, this.fileSystem, () => new OwnBuild(this.survey, this.folder));
  }

  /** Makes the files readable whose text the request holds. */
  private provided(request: TreeRequest): TreeRequest {
    const written = writtenFilesOf(this.survey, request);
    if (written) this.survey = new Survey(written.addTo(this.fileSystem));
    return request;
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
