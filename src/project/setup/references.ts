import { createHash } from "node:crypto";
import { basename, dirname } from "node:path";
import { isWithin } from "../../source/paths.ts";
import { relativeName } from "../discover.ts";
import type { Survey } from "../survey.ts";
import { stemOf } from "./names.ts";
import type { FoundTree } from "./own-build.ts";

const DUMP = /\.(?:rom|bin|nes|prg|sfc|smc|gbc?|sgb|hex|ihex|srec|s19|s28|s37|mot|ic\d+)$/i;
const SYMBOL_FILE = /\.(?:sym|lbl)$|sym.*\.txt$/i;
const ORIGINAL = /orig|dump|base/i;
const BUILD_OUTPUT = /(?:^|\/)(?:(?:re)?buil[dt][^/]*|out|output|obj|dist)\//i;
const PUBLICATION = /^(?:readme|makefile|\w+sums)|\.(?:md|sh|bat|ps1|md5|sha\d+)$/i;
const ALGORITHMS = new Map([
  [32, "md5"],
  [40, "sha1"],
  [64, "sha256"],
  [128, "sha512"],
]);

export const digestOf = (bytes: Uint8Array, length = 40): string =>
  createHash(ALGORITHMS.get(length) ?? "sha1")
    .update(bytes)
    .digest("hex");

/** Whether the name stands in the text as a word: v1 does in fw_v1.rom, but not in fw_v10.rom. */
function mentions(text: string, name: string): boolean {
  const words = (each: string): string =>
    ` ${each.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, " ")} `;
  return words(text).includes(words(name));
}

/** Finds the dumps, symbol files and checksums that a project has but its build does not name. */
export class References {
  private readonly published: Set<string>;
  private originals: { name: string; digest: string }[] | undefined;

  /** `isMade` tells the files that the build writes. */
  constructor(
    private readonly survey: Survey,
    private readonly base: string,
    private readonly trees: readonly FoundTree[],
    private readonly isMade: (path: string) => boolean,
  ) {
    const files = survey.list(base).files.filter((path) => PUBLICATION.test(basename(path)));
    const digests = files.flatMap((path) => survey.text(path).match(/\b[\da-f]{32,128}\b/gi) ?? []);
    this.published = new Set(digests.map((digest) => digest.toLowerCase()));
  }

  /** Whether the README, a script or a checksum file has a checksum of these bytes. */
  isPublished(image: Uint8Array): boolean {
    return [...ALGORITHMS.keys()].some((length) => this.published.has(digestOf(image, length)));
  }

  /** A file among the project's originals that has just these bytes, if possible one beside `near`. */
  originalOf(image: Uint8Array, near = ""): string | undefined {
    const { survey, base } = this;
    const isOriginal = (name: string): boolean => ORIGINAL.test(name) && !BUILD_OUTPUT.test(name);
    this.originals ??= survey
      .all(
        base,
        (path) => isOriginal(relativeName(base, path)) && !this.isMade(path) && survey.has(path),
      )
      .map((path) => ({
        name: relativeName(base, path),
        digest: digestOf(survey.fileSystem.read(path) ?? new Uint8Array()),
      }));
    const wanted = image.length > 0 && digestOf(image);
    const names = this.originals.filter(({ digest }) => digest === wanted).map(({ name }) => name);
    return names.find((name) => dirname(name) === dirname(near)) ?? names.at(0);
  }

  /** The files that look like the tree's dump or symbol file, by their names and places. */
  candidates(tree: FoundTree, setting: "rom" | "symbols"): string[] {
    const { survey, base, trees } = this;
    const kind = setting === "rom" ? DUMP : SYMBOL_FILE;
    const isBlob = (path: string): boolean =>
      /\.bin$/i.test(path) &&
      !ORIGINAL.test(relativeName(base, path)) &&
      trees.some(({ folder }) => isWithin(folder, path));
    // Every file in a folder of the tree's name has that name in its path.
    const home = tree.build ? `${relativeName(base, tree.folder)}/` : undefined;
    const telling = (name: string): string =>
      home && name.startsWith(home) && !ORIGINAL.test(name) ? name.slice(home.length) : name;
    const isItsOwn = (name: string): boolean =>
      mentions(telling(name), tree.name) || (trees.length === 1 && ORIGINAL.test(name));
    const names = survey
      .all(base, (path) => kind.test(basename(path)) && !isBlob(path))
      .map((path) => ({ path, name: relativeName(base, path) }))
      .filter(({ name }) => !BUILD_OUTPUT.test(name));

    const stem = tree.build && stemOf(tree.build.output);
    const isSole = trees.filter(({ build }) => build && stemOf(build.output) === stem).length === 1;
    const namesakes = names.filter(
      ({ name }) => isSole && ORIGINAL.test(name) && stemOf(name) === stem,
    );
    const found = (namesakes.length > 0 ? namesakes : names.filter(({ name }) => isItsOwn(name)))
      .filter(({ path }) => !this.isMade(path))
      .map(({ name }) => name);
    const originals = found.filter((name) => ORIGINAL.test(name));
    return originals.length > 0 ? originals : found;
  }
}
