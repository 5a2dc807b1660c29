import { basename, join, resolve } from "node:path";
import { Arguments } from "../dialect/arguments.ts";
import type { FinisherCall, LinkerCall, ToolCall } from "../model/tool-call.ts";
import type { Build, Module } from "./build.ts";
import { checksumLines, CHECKSUM_PROGRAM } from "./checksums.ts";
import { type Invocation, isKnown, programOf } from "./command.ts";
import { byteCount, type Cut, isWhole, type Transfer, transferOf, within } from "./pieces.ts";
import type { Reading } from "./reading.ts";
import { toolNamed } from "./tools.ts";

type Content =
  | {
      readonly kind: "object";
      readonly module: Module;
      readonly texts: ReadonlyMap<string, string>;
    }
  | { readonly kind: "image"; readonly build: Build }
  | { readonly kind: "joined"; readonly builds: readonly Build[] }
  /** Bytes of a file that the build does not make. */
  | ({ readonly kind: "original"; readonly path: string } & Cut)
  | { readonly kind: "other" };

const OTHER: Content = { kind: "other" };
const READER = /^(?:cat|echo|printf|ls|wc|rm|test|\[|which|md5|xxd|od|hexdump|chmod)$/;

const names = ({ cwd, words }: Invocation, path: string): boolean =>
  words.slice(1).some((word) => resolve(cwd, word) === path);

/** Follows files through the commands of a build, from the sources to what the images are checked against. */
export class Flow {
  readonly builds: Build[] = [];
  /** For each file that a command writes, the other files that the command names. */
  readonly made = new Map<string, readonly string[]>();
  private readonly contents = new Map<string, Content>();
  private readonly printed = new Map<Invocation, Content>();
  private texts = new Map<string, string>();
  /** The image that the last command made or was given. */
  private fresh: { readonly build: Build; readonly path: string } | undefined;

  constructor(
    private readonly reading: Reading,
    commands: readonly Invocation[],
  ) {
    for (const command of commands) this.follow(command);
  }

  private follow(command: Invocation): void {
    const { cwd, words, outputFile } = command;
    const program = programOf(command);
    const call = toolNamed(program)?.read(words.slice(1), program);
    const transfer = transferOf(command);
    const { fresh } = this;
    this.fresh = undefined;
    if (call) return this.assembleAndLink(call, cwd);
    if (program === "cmp" || program === "diff") this.compare(command);
    else if (CHECKSUM_PROGRAM.test(program)) this.checkSums(command);
    else if (fresh && !transfer && !READER.test(program) && names(command, fresh.path)) {
      fresh.build.laterSteps.push(words[0]);
      this.fresh = fresh;
    }

    const content = transfer
      ? this.transferred(transfer, command)
      : program === "cat"
        ? this.joined(command)
        : OTHER;
    this.printed.set(command, content);
    const named = words.findIndex((word) => word === "-o");
    const to = transfer?.to ?? outputFile ?? (named > 0 ? words[named + 1] : undefined);
    if (to === undefined || to === "/dev/null") return;
    const isIntoFolder =
      transfer?.from &&
      /^(?:cp|mv)$/.test(program) &&
      (to.endsWith("/") || this.reading.isFolder(resolve(cwd, to)));
    const path = isIntoFolder
      ? join(resolve(cwd, to), basename(transfer.from ?? ""))
      : resolve(cwd, to);
    const operands = transfer?.from ? [transfer.from] : words.slice(1);
    this.made.set(
      path,
      operands.map((word) => resolve(cwd, word)).filter((each) => each !== path),
    );
    this.contents.set(path, command.appends ? OTHER : content);
    if (content.kind === "image") content.build.copies.push(path);
    if (/^(?:echo|printf|cat)$/.test(program)) this.write(path, command);
  }

  private write(path: string, { outputText, appends, words, inputText }: Invocation): void {
    const before = appends ? this.texts.get(path) : "";
    const isOwnText = words[0] !== "cat" || inputText !== undefined;
    // Objects keep the map as it was when they were assembled.
    this.reading.spend(10 * this.texts.size);
    this.texts = new Map(this.texts);
    if (before === undefined || outputText === undefined || !isKnown(outputText) || !isOwnText)
      this.texts.delete(path);
    else this.texts.set(path, before + outputText);
  }

  private assembleAndLink({ modules, link, finish, unsupported }: ToolCall, cwd: string): void {
    const absolute = (paths: readonly string[] = []): string[] =>
      paths.map((path) => resolve(cwd, path));
    for (const { source, object, flags, ...rest } of modules) {
      const folders = {
        includeDirs: absolute(flags.includeDirs),
        binIncludeDirs: absolute(flags.binIncludeDirs),
      };
      const module = {
        ...rest,
        source: resolve(cwd, source),
        flags: { ...flags, ...folders },
        cwd,
        unsupported,
      };
      this.contents.set(resolve(cwd, object), { kind: "object", module, texts: this.texts });
      this.made.set(resolve(cwd, object), [module.source]);
    }
    if (link) this.link(link, cwd, unsupported);
    if (finish) this.finish(finish, cwd);
  }

  private finish({ images, output, toolFlags }: FinisherCall, cwd: string): void {
    for (const image of images) {
      const content = this.contents.get(resolve(cwd, image));
      if (content?.kind !== "image") continue;
      const { build } = content;
      const path = resolve(cwd, output ?? image);
      for (const [tool, words] of Object.entries(toolFlags)) {
        const earlier = build.toolFlags?.[tool] ?? [];
        build.toolFlags = { ...build.toolFlags, [tool]: [...earlier, ...words] };
      }
      if (output !== undefined) {
        build.copies.push(path);
        this.contents.set(path, content);
        this.made.set(path, []);
      }
      this.fresh = { build, path };
    }
  }

  private link(
    { objects, ...link }: LinkerCall,
    cwd: string,
    unsupported: readonly string[],
  ): Content {
    const output = resolve(cwd, link.output);
    const contents = objects.map((path) => this.contents.get(resolve(cwd, path)));
    const own = contents.flatMap((content) => (content?.kind === "object" ? content : []));
    const others = objects.filter((_, index) => contents[index]?.kind !== "object");
    const build: Build = {
      ...link,
      output,
      cwd,
      modules: own.map(({ module }) => module),
      unsupported: [...unsupported, ...others.filter((word) => !isKnown(word))],
      foreign: others.filter(isKnown),
      texts: new Map([...this.texts, ...own.flatMap(({ texts }) => [...texts])]),
      copies: [output],
      laterSteps: [],
    };
    const content: Content = own.length > 0 ? { kind: "image", build } : OTHER;
    if (own.length > 0) this.builds.push(build);
    this.contents.set(output, content);
    this.fresh = { build, path: output };
    for (const path of [output, ...(link.byProducts ?? [])]) this.made.set(resolve(cwd, path), []);
    return content;
  }

  private contentOf(
    name: string | undefined,
    command: Invocation,
    cut: Cut = { offset: 0 },
  ): Content {
    const file = name === undefined || name === "-" ? command.inputFile : name;
    const path = file && resolve(command.cwd, file);
    const content = path
      ? (this.contents.get(path) ?? { kind: "original", path, offset: 0 })
      : ((command.piped && this.printed.get(command.piped)) ?? OTHER);
    if (isWhole(cut)) return content;
    if (content.kind === "image") content.build.isCut = true;
    if (content.kind !== "original" || Number.isNaN(cut.offset + (cut.size ?? 0))) return OTHER;
    return { ...content, ...within(content, cut) };
  }

  private transferred(transfer: Transfer, command: Invocation): Content {
    const { from = "", to = "" } = transfer;
    const content = this.contentOf(transfer.from, command, transfer);
    // One object may be made an image with no linker.
    if (content.kind !== "object" || !command.words.includes("binary")) return content;
    return this.link({ objects: [from], output: to, defines: {} }, command.cwd, []);
  }

  private joined(command: Invocation): Content {
    const parts = command.words.slice(1).map((name) => this.contentOf(name, command));
    const builds = parts.flatMap((part) =>
      part.kind === "image" ? part.build : part.kind === "joined" ? part.builds : [],
    );
    for (const build of builds) build.isJoined = true;
    return { kind: "joined", builds: [...new Set(builds)] };
  }

  private compare(command: Invocation): void {
    const given = new Arguments(command.words.slice(1), "-i --ignore-initial -n --bytes");
    const [first, second, ...skips] = given.operands;
    const initial = given.last("-i", "--ignore-initial")?.split(":");
    const offsets = initial ? [initial[0], initial.at(-1)] : skips;
    const sides = [first, second].map((name, index) =>
      this.contentOf(name, command, { offset: byteCount(offsets[index] ?? "0") }),
    );
    const limit = given.last("-n", "--bytes");
    this.pair(sides, { offset: 0, size: limit === undefined ? undefined : byteCount(limit) });
  }

  private pair(sides: readonly Content[], cut: Cut = { offset: 0 }): void {
    const image = sides.find((side) => side.kind === "image");
    const dump = sides.find((side) => side.kind === "original");
    if (!dump || !isKnown(dump.path) || Number.isNaN(cut.size)) return;
    if (image) image.build.dump ??= { path: dump.path, ...within(dump, cut) };
    const builds = sides.flatMap((side) => (side.kind === "joined" ? side.builds : []));
    for (const build of builds) build.container ??= dump.path;
  }

  private checkSums(command: Invocation): void {
    const given = new Arguments(command.words.slice(1), "-a");
    const checks = command.words.some((word) => /^-(?:-check|[a-z]*c[a-z]*)$/.test(word));
    if (!checks) {
      // Two sums side by side are there to be compared.
      if (given.operands.length === 2)
        this.pair(given.operands.map((name) => this.contentOf(name, command)));
      return;
    }
    for (const name of given.operands.length > 0 ? given.operands : [command.inputFile ?? "-"]) {
      const file = name === "-" ? undefined : resolve(command.cwd, name);
      const text = file
        ? (this.texts.get(file) ?? this.reading.file(file)?.text)
        : (command.inputText ?? command.piped?.outputText);
      for (const { digest, name } of checksumLines(text ?? "")) {
        const content = this.contentOf(name, command);
        if (content.kind === "image") content.build.checksum ??= { digest, file };
      }
    }
  }
}
