import { dirname, join, parse, relative } from "node:path";
import { lineText } from "../../model/lookup.ts";
import type { Program } from "../../model/program.ts";
import { fromDisplay } from "../../source/display.ts";
import { isWithin } from "../../source/paths.ts";
import type { Sources } from "../../source/sources.ts";
import { tokensOf, withSpan } from "../lines.ts";
import type { Kept } from "../plan/fitting.ts";

const PICTURES = [".png", ".bmp", ".gif", ".pcx"];

/** Makes the files of the new version that stand in for the parent's. */
export class NewFiles {
  readonly contents = new Map<string, Uint8Array>();

  constructor(
    private readonly program: Program,
    private readonly sources: Sources,
    private readonly version: string,
    /** Whether other versions read the same folder, so that no binary file may change. */
    private readonly isShared: boolean,
  ) {}

  /** Writes a file's other content under a name with the version in it: beside it, or else at the top of the tree. */
  fork(path: string, content: Uint8Array, isBeside: boolean): string {
    const { name, ext } = parse(path);
    const folder = isBeside ? dirname(path) : this.program.spec.root;
    for (let number = 1; ; number++) {
      const suffix =
        this.version.replace(/\W/g, "_").toLowerCase() + (number > 1 ? `_${number}` : "");
      const fork = join(folder, `${name}_${suffix}${ext}`);
      const other = this.contents.get(fork) ?? this.sources.bytes(fork);
      if (other && !(this.contents.has(fork) && Buffer.compare(other, content) === 0)) continue;
      this.contents.set(fork, content);
      return fork;
    }
  }

  /** A line that names a file, with the name of its fork. Any operands after the name can be dropped. */
  naming(text: string, path: string, fork: string, isWhole = false): string {
    const { syntax, spec } = this.program;
    const tokens = tokensOf(syntax, text);
    const string = tokens.find((token) => token.text[0] === '"');
    if (!string) return text;
    const folder =
      dirname(fork) === dirname(path) ? /^"(.*[/\\])?/.exec(string.text)?.[1] : undefined;
    const name = fromDisplay(
      relative(dirname(fork) === dirname(path) ? dirname(path) : spec.root, fork),
    );
    const end = isWhole ? tokens[tokens.length - 1].end : string.end;
    return withSpan(text, { start: string.start, end }, `"${folder ?? ""}${name}"`);
  }

  /** The text of a line that includes a binary file, which is to give these bytes. */
  blob({ line }: Kept, content: Uint8Array): string {
    const { program, sources } = this;
    const text = lineText(program, line);
    const blob = program.blobs.get(line);
    if (!blob) return text;
    const { path, skip } = blob;
    const old = this.contents.get(path) ?? sources.bytes(path) ?? new Uint8Array();
    const size = program.lines.size[line];
    const isInside = isWithin(program.spec.root, path);
    const isAllOfIt = size === old.length && program.syntax.splitLine(text).operands.length === 1;
    const overlaps = [...program.blobs].some(
      ([other, each]) =>
        other !== line &&
        each.path === path &&
        each.skip < skip + size &&
        skip < each.skip + program.lines.size[other],
    );
    // The tree's own build would make it from the parent's picture again.
    const isDrawn = PICTURES.some((ext) =>
      sources.bytes(join(dirname(path), parse(path).name + ext)),
    );
    if (
      this.isShared ||
      !isInside ||
      overlaps ||
      isDrawn ||
      (content.length !== size && !isAllOfIt)
    )
      return this.naming(text, path, this.fork(path, content, isInside), true);
    this.contents.set(
      path,
      Buffer.concat([old.subarray(0, skip), content, old.subarray(skip + size)]),
    );
    return text;
  }
}
