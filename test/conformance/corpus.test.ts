import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, parse } from "node:path";
import { fileURLToPath } from "node:url";
import { scratch } from "../support/scratch.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const CORPUS = join(ROOT, "../shared/corpus");
const ARCHIVE = ".tar.xz";
const TEN_MINUTES = 600_000;

const pairs = readdirSync(CORPUS).filter(
  (name) => name.endsWith(ARCHIVE) || existsSync(join(CORPUS, name, "answers")),
);

const cli = join(scratch(), "cli.js");

beforeAll(() => {
  execFileSync(process.execPath, ["scripts/build.js", parse(cli).dir], { cwd: ROOT });
});

function unpacked(name: string): string {
  if (!name.endsWith(ARCHIVE)) return join(CORPUS, name);
  const folder = scratch();
  execFileSync("tar", ["-xJf", join(CORPUS, name), "-C", folder]);
  return join(folder, name.slice(0, -ARCHIVE.length));
}

describe.each(pairs)("%s", (name) => {
  let pair: string;
  beforeAll(() => {
    pair = unpacked(name);
  });

  test("builds to its images", () => {
    const images = readdirSync(join(pair, "answers")).filter((file) => /\.(rom|bin)$/.test(file));
    expect(images).toHaveLength(2);
    for (const image of images) {
      const built = join(scratch(), image);
      const args = [cli, "build", parse(image).name, "-o", built];
      execFileSync(process.execPath, args, { cwd: pair, stdio: "pipe" });
      const identical = readFileSync(built).equals(readFileSync(join(pair, "answers", image)));
      expect({ image, identical }).toEqual({ image, identical: true });
    }
  });

  test(
    "meets every target of the grader",
    () => {
      const args = [join(CORPUS, "grade.py"), pair, process.execPath, cli];
      const { error, status, stdout, stderr } = spawnSync("python3", args, { encoding: "utf8" });
      expect(error).toBeUndefined();
      const missed = stdout.split("\n").filter((line) => line.endsWith("MISSED"));
      expect({ missed, stderr, status }).toEqual({ missed: [], stderr: "", status: 0 });
    },
    TEN_MINUTES,
  );
});
