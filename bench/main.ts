import { cpSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import yargs from "yargs";
import { EDIT_KINDS } from "./edits.ts";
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
import { Repository } from "./repository.ts";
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
    project: { type: "string", describe: "Time the hook on this folder, not on the ca65 project" },
    scale: { type: "boolean", describe: "Also one fix, and the hook, at ten times the size" },
    shapes: { type: "boolean", describe: "Also generated pairs of awkward shapes and sizes" },
  })
  .check(({ _: trees, runs, project }) => {
    if (trees.length !== 0 && trees.length !== 2) return "Name two trees, or none.";
    const missing = [...trees, project ?? "."].map(typedPath).find((tree) => !existsSync(tree));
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
const cli = join(scratch, "dist", "cli.js");
const jobs = new Jobs(cli, scratch);
process.env.XDG_CACHE_HOME = join(scratch, "cache");

function timePair(trees: readonly string[]): void {
  const folder = join(scratch, "pair");
  const pair = trees.length > 0 ? copied(trees, folder) : generated(FULL_SIZE, folder);
  const twin = byteTwinOf(trees[1] ?? join(folder, pair.names[1]), join(scratch, "twin.s"));
  const fixed = join(scratch, "fixed");
  const [baseline, build, report, fix] = measure(
    [jobs.llvmMc(twin), jobs.build(pair), jobs.report(pair), jobs.fix(pair, fixed)],
    settings.runs,
  );
  const title = trees.length > 0 ? pair.names.join(" and ") : "A generated pair of the full size";
  printTable(title, [
    { name: "llvm-mc on the byte twin", measured: baseline },
    { name: "build", measured: build, baseline, most: { ratio: 2 } },
    { name: "report", measured: report, baseline, most: { ratio: 5, megabytes: 500 } },
    { name: "report --fix", measured: fix, baseline, most: { ratio: 10, megabytes: 800 } },
  ]);
  timeEdits(`${title}, fixed and then edited`, new Repository(cli, fixed), pair, twin);
}

function timeEdits(title: string, repository: Repository, pair: Pair, twin: string): void {
  const rows = [
    ...EDIT_KINDS.map((kind) => ({
      name: `lint --staged: a ${kind}`,
      job: repository.lintStaged(kind),
      ratio: 1.5,
    })),
    ...repository.reportAgain(pair, EDIT_KINDS).map((job, index) => ({
      name: `report again: a ${EDIT_KINDS[index]}`,
      job,
      ratio: 3,
    })),
    { name: "refresh of the interface: a comment", job: repository.refresh(pair), ratio: 3 },
  ];
  const [baseline, ...measured] = measure(
    [jobs.llvmMc(twin), ...rows.map(({ job }) => job)],
    settings.runs,
  );
  printTable(title, [
    { name: "llvm-mc on the byte twin", measured: baseline },
    ...rows.map(({ name, ratio }, at) => ({
      name,
      measured: measured[at],
      baseline,
      most: { ratio },
    })),
  ]);
}

/** A fix of this size takes minutes, so it is timed once. */
function timeTenTimes(ordinary: Pair): void {
  const pairs = [ordinary, generated(TEN_TIMES, join(scratch, "ten-times"))];
  const fixed = pairs.map(({ folder }) => `${folder}-fixed`);
  const [baseline, measured] = measure(
    pairs.map((pair, at) => jobs.fix(pair, fixed[at])),
    1,
  );
  const repositories = fixed.map((folder) => new Repository(cli, folder));
  const hooks = EDIT_KINDS.map((kind) => {
    const lints = repositories.map((repository) => repository.lintStaged(kind));
    const [small, large] = measure(lints, settings.runs);
    return {
      name: `lint --staged: a ${kind}`,
      measured: large,
      baseline: small,
      most: { ratio: 3 },
    };
  });
  printTable("Against the generated pair of the full size: ten times the size", [
    { name: "report --fix", measured, baseline, most: { ratio: 11, megabytes: 4000 } },
    ...hooks,
  ]);
}

function timeHook(title: string, original: string): void {
  const folder = join(scratch, "project");
  cpSync(original, folder, { recursive: true, filter: (path) => basename(path) !== ".git" });
  const lint = new Repository(cli, folder).lintStaged("comment");
  const [baseline, measured] = measure([jobs.emptyNode(), lint], settings.runs);
  printTable(title, [
    { name: "node -e 0", measured: baseline },
    { name: "lint --staged: a comment", measured, baseline, most: { ratio: 5 } },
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
  if (settings.project === undefined) timeHook("The same project", pair.folder);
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
  const { project } = settings;
  if (project !== undefined) attempt(() => timeHook(basename(project), typedPath(project)));
  if (settings.scale || settings.shapes) {
    const ordinary = generated(FULL_SIZE, join(scratch, "ordinary"));
    if (settings.scale) attempt(() => timeTenTimes(ordinary));
    const variants = { ...AWKWARD_SHAPES, "ten times the size": TEN_TIMES };
    for (const [shape, options] of Object.entries(settings.shapes ? variants : {})) {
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
