import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import yargs from "yargs";
import {
  AWKWARD_SHAPES,
  byteTwinOf,
  CA65_PROJECT,
  copied,
  FULL_SIZE,
  generated,
  type Pair,
  TEN_TIMES,
} from "./inputs.ts";
import { Jobs } from "./jobs.ts";
import { LIST_LENGTH, LONG_LISTS, withList } from "./long-lists.ts";
import { CommandFailure, execute, Interruption, measure, type Measurement } from "./measure.ts";
import { printTable } from "./table.ts";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
/** How much more time and memory a tenfold size or an awkward shape may take. */
const GROWTH = 12;

const settings = yargs(process.argv.slice(2))
  .scriptName("npm run bench --")
  .usage("$0 [OLD NEW]\n\nTimes diffmin beside its baselines, by default on a generated pair.")
  .parserConfiguration({ "parse-positional-numbers": false })
  .options({
    runs: { type: "number", default: 5, describe: "Runs of each job; the median counts" },
    basic: { type: "boolean", default: true, describe: "The pair, the samples and a ca65 project" },
    scale: { type: "boolean", describe: "Also a generated pair of ten times the size" },
    shapes: { type: "boolean", describe: "Also generated pairs of awkward shapes" },
  })
  .check(({ _: trees, runs }) => {
    if (trees.length !== 0 && trees.length !== 2) return "Name two trees, or none.";
    const missing = trees.map(typedPath).find((tree) => !existsSync(tree));
    if (missing) return `There is no folder ${missing}.`;
    return (Number.isInteger(runs) && runs > 0) || "--runs takes a whole number from 1 up.";
  })
  .strictOptions()
  .version(false)
  .parseSync();

/** npm runs scripts in the project's folder, not where the command was typed. */
function typedPath(path: string | number): string {
  return resolve(process.env.INIT_CWD ?? ".", String(path));
}

const scratch = mkdtempSync(join(tmpdir(), "diffmin-bench-"));
const jobs = new Jobs(join(scratch, "dist", "cli.js"), scratch);

function timePair(trees: readonly string[]): void {
  const folder = join(scratch, "pair");
  const pair = trees.length > 0 ? copied(trees, folder) : generated(FULL_SIZE, folder);
  const twin = byteTwinOf(trees[1] ?? join(folder, pair.names[1]), join(scratch, "twin.s"));
  const [baseline, build, report, fix, lint] = measure(
    [jobs.llvmMc(twin), jobs.build(pair), jobs.report(pair), jobs.fix(pair), jobs.lintStaged(pair)],
    settings.runs,
  );
  printTable(trees.length > 0 ? pair.names.join(" and ") : "A generated pair of the full size", [
    { name: "llvm-mc on the byte twin", measured: baseline },
    { name: "build", measured: build, baseline, most: { ratio: 2 } },
    { name: "report", measured: report, baseline, most: { ratio: 6, megabytes: 1000 } },
    { name: "report --fix", measured: fix, baseline, most: { ratio: 14, megabytes: 1500 } },
    { name: "lint --staged", measured: lint, baseline, most: { ratio: 3 } },
  ]);
}

function timeSamples(): void {
  const trees = ["v9", "v10"].map((name) => join(ROOT, "samples", name));
  const pair = copied(trees, join(scratch, "samples"));
  const [baseline, report] = measure([jobs.emptyNode(), jobs.report(pair)], settings.runs);
  printTable("The samples", [
    { name: "node -e 0", measured: baseline },
    { name: "report", measured: report, baseline, most: { ratio: 3 } },
  ]);
}

function timeCa65(): void {
  const pair = generated(CA65_PROJECT, join(scratch, "ca65"));
  const [baseline, build] = measure([jobs.ca65AndLd65(pair), jobs.build(pair)], settings.runs);
  printTable("A generated ca65 project of about 60,000 lines", [
    { name: "ca65 and ld65", measured: baseline },
    { name: "build", measured: build, baseline, most: { ratio: 2 } },
  ]);
}

/** Each job on the variant, against the same job on the ordinary pair. */
function timeVariant(title: string, make: (folder: string) => Pair, ordinary: Pair): void {
  const folder = mkdtempSync(join(scratch, "variant-"));
  const variant = make(folder);
  const rows = (["build", "report", "fix"] as const).map((job) => {
    const [baseline, measured] = measure([jobs[job](ordinary), jobs[job](variant)], settings.runs);
    const name = job === "fix" ? "report --fix" : job;
    return { name, measured, baseline, most: growthBound(baseline) };
  });
  rmSync(folder, { recursive: true });
  printTable(title, rows);
}

function growthBound({ megabytes }: Measurement): { ratio: number; megabytes?: number } {
  return { ratio: GROWTH, megabytes: megabytes && GROWTH * megabytes };
}

/** A job that fails costs its own table, and not the later ones. */
function attempt(section: () => void): void {
  try {
    section();
  } catch (error) {
    if (!(error instanceof CommandFailure)) throw error;
    console.error(`\n${error.message}`);
    process.exitCode = 1;
  }
}

// Ctrl-C also ends the running child, and that leads to the clean-up below.
process.on("SIGINT", () => (process.exitCode = 130));

try {
  execute({ argv: [process.execPath, "scripts/build.js", join(scratch, "dist")], cwd: ROOT });
  const machine = `${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.version}`;
  console.log(`${machine}. Whole processes, median of ${settings.runs}.`);
  if (settings.basic) {
    attempt(() => timePair(settings._.map(typedPath)));
    attempt(timeSamples);
    attempt(timeCa65);
  }
  const variants = Object.entries({
    ...(settings.shapes && AWKWARD_SHAPES),
    ...(settings.scale && { "ten times the size": TEN_TIMES }),
  });
  if (variants.length > 0) {
    const ordinary = generated(FULL_SIZE, join(scratch, "ordinary"));
    for (const [shape, options] of variants) {
      const title = `Against the generated pair of the full size: ${shape}`;
      attempt(() => timeVariant(title, (folder) => generated(options, folder), ordinary));
    }
  }
  for (const [shape, item] of Object.entries(settings.shapes ? LONG_LISTS : {})) {
    const short = withList(item, LIST_LENGTH / 10, join(scratch, "short-list"));
    const title = `Against a tenth as many: ${LIST_LENGTH} ${shape}`;
    attempt(() => timeVariant(title, (folder) => withList(item, LIST_LENGTH, folder), short));
  }
} catch (error) {
  if (!(error instanceof Interruption)) throw error;
  process.exitCode = 130;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
