import { basename, dirname, extname, join } from "node:path";
import { checksumLines } from "../../recipe/checksums.ts";
import { callsOf, type FoundBuild } from "../../recipe/recipes.ts";
import type { Survey } from "../survey.ts";
import { stemOf } from "./names.ts";

const CHECKSUM_FILE = /\.(?:md5|sha\d+)(?:sums?)?$|^(?:md5|sha\d+)sums(?:\.txt)?$/i;

const wordsIn = (path: string): string[] =>
  stemOf(path)
    .toLowerCase()
    .match(/[a-z\d]+/g) ?? [];

/**
 * Adds what the checksum files beside a build say, where the build itself does not use them. With
 * game-pal.sha1 for game.nes, and sources that test PAL, there is a version with that symbol set.
 */
export function withChecksumFiles(
  survey: Survey,
  builds: readonly FoundBuild[],
  written: readonly FoundBuild[],
  sourcesOf: (build: FoundBuild) => readonly string[],
): FoundBuild[] {
  const used = new Set(builds.map(({ checksum }) => checksum?.digest));
  return builds.flatMap((build) => {
    const names = build.copies.map((path) => basename(path));
    const isShared = builds.some(
      (other) => other !== build && other.copies.some((path) => names.includes(basename(path))),
    );
    // With flags from the user's own command, the image is not the one that the files speak of.
    const isUsual =
      written.length === 0 || written.some((other) => callsOf(other) === callsOf(build));
    if (isShared || !isUsual) return build;
    const sums = survey
      .list(build.cwd)
      .files.filter((path) => CHECKSUM_FILE.test(basename(path)))
      .flatMap((file) => checksumLines(survey.text(file)).map((line) => ({ ...line, file })))
      .filter(({ name, digest }) => names.includes(basename(name)) && !used.has(digest))
      .map((sum) => ({ ...sum, symbol: symbolFor(sum.file) }));

    function symbolFor(file: string): string | undefined {
      const [word, ...more] = wordsIn(file).filter((each) => !wordsIn(build.output).includes(each));
      // A file that lists several images is the project's, and not one version's.
      const isOfOne = checksumLines(survey.text(file)).length === 1;
      if (word === undefined || more.length > 0 || !isOfOne) return undefined;
      const test = new RegExp(`^\\s*\\.(?:else)?if\\w*\\b[^;\\n]*?\\b(${word})\\b`, "im");
      return sourcesOf(build)
        .map((path) => test.exec(survey.text(path))?.[1])
        .find(Boolean);
    }

    const plain = sums.filter(({ symbol }) => symbol === undefined);
    const versions = sums.flatMap(({ symbol, digest, file }) =>
      symbol === undefined
        ? []
        : {
            ...build,
            isDefault: false,
            output: join(dirname(build.output), stemOf(file) + extname(build.output)),
            modules: build.modules.map(({ flags, ...module }) => ({
              ...module,
              flags: { ...flags, defines: { ...flags.defines, [symbol]: "1" } },
            })),
            dump: undefined,
            checksum: { digest, file },
          },
    );
    return [
      { ...build, checksum: build.checksum ?? (plain.length === 1 ? plain[0] : undefined) },
      ...versions,
    ];
  });
}
