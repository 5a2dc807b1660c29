/**
 * `npm run fuzz -- TARGET [MINUTES]`. Inputs that reach new branches are kept, and the next run goes
 * on from them. Each kind of fault is saved with its input, and makes the exit status 1.
 */
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { createContext, Script } from "node:vm";
import { Random } from "../support/generate/random.ts";
import { instrument } from "./instrument.ts";
import { Mutator } from "./mutator.ts";
import type { Input } from "./readers.ts";
import { targets } from "./targets.ts";

/** In milliseconds of CPU time. */
const HANG = 10_000;
const TOO_SLOW_TO_KEEP = 30;

const [name, minutes = "30"] = process.argv.slice(2);
if (!Object.hasOwn(targets, name) || !(Number(minutes) >= 0)) {
  console.error(`usage: npm run fuzz -- ${Object.keys(targets).join("|")} [MINUTES]`);
  process.exit(2);
}
const { reader, mayChange, seeds } = targets[name];
const deadline = Number(minutes) * 60;
const folder = resolve("node_modules/.cache/fuzz", name);
const [keptFile, bundle] = [join(folder, "kept.jsonl"), join(folder, "readers.mjs")];

const { branches, words } = await instrument(bundle);
const hits = (globalThis.hits = new Uint32Array(branches));
const { accepts } = await import(pathToFileURL(bundle).href);

function cpuTime() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** For each branch, a bit for each order of magnitude of its count that some input has given. */
const seen = new Uint32Array(branches);

function reachedMore() {
  let isNew = false;
  for (let branch = 0; branch < branches; branch++) {
    if (hits[branch] === 0) continue;
    const bit = 1 << (Math.clz32(hits[branch]) >> 1);
    isNew ||= (seen[branch] & bit) === 0;
    seen[branch] |= bit;
  }
  return isNew;
}

const faults = new Set<string>();

function noteFault(kind: string, input: Input, details = kind) {
  if (faults.has(kind)) return;
  faults.add(kind);
  const path = join(
    folder,
    `fault-${createHash("sha1").update(kind).digest("hex").slice(0, 8)}.json`,
  );
  fs.writeFileSync(path, JSON.stringify({ details, ...input }, undefined, 2));
  console.log(`${path}\n${details.split("\n", 4).join("\n")}`);
}

const context = createContext({ run: undefined });
const call = new Script("run()");
/** Is left behind with the input that ends the process, as by using up the memory. */
const latestFile = join(folder, `running-${process.pid}.json`);
const latest = fs.openSync(latestFile, "w");
let tried = 0;

/** Whether the input is worth keeping. `timeout` is by the clock, so a busy machine needs more. */
function attempt(input: Input, timeout = 2 * HANG) {
  fs.ftruncateSync(latest, fs.writeSync(latest, JSON.stringify(input), 0));
  hits.fill(0);
  context.run = () => accepts(reader, input);
  const start = cpuTime();
  try {
    call.runInContext(context, { timeout, displayErrors: false });
    return cpuTime() - start < TOO_SLOW_TO_KEEP && reachedMore();
  } catch (error) {
    if (error.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") {
      noteFault(error.stack.match(/^ +at .*/m)?.[0] ?? error.message, input, error.stack);
    } else if (cpuTime() - start < HANG) return attempt(input, 4 * timeout);
    else
      noteFault(`a hang in branch ${hits.indexOf(hits.reduce((a, b) => Math.max(a, b)))}`, input);
    return false;
  }
}

const earlier = fs.existsSync(keptFile) ? fs.readFileSync(keptFile, "utf8").match(/.+/g) : [];
const kept = [...seeds];
for (const seed of seeds) attempt(seed);
kept.push(...earlier.map((line) => JSON.parse(line)).filter((input) => attempt(input)));

const random = new Random(Date.now());
const mutator = new Mutator(random, seeds, mayChange, words);
const sizeOf = ({ files }: Input) => Object.values(files).join("").length;
for (let minute = 1; process.uptime() < deadline; tried++) {
  if (process.uptime() > 60 * minute) {
    showProgress();
    minute = Math.ceil(process.uptime() / 60);
  }
  const [one, other] = [random.pick(kept), random.pick(kept)];
  const input = mutator.mutate(sizeOf(one) < sizeOf(other) ? one : other);
  if (!attempt(input)) continue;
  kept.push(input);
  fs.appendFileSync(keptFile, `${JSON.stringify(input)}\n`);
}

showProgress();
fs.rmSync(latestFile);
process.exitCode = faults.size > 0 ? 1 : 0;

function showProgress() {
  console.log(
    `${name}: ${tried} inputs in ${Math.round(process.uptime())} s, with ${Math.round(cpuTime() / 1000)} s of CPU time; ` +
      `${seen.filter(Boolean).length} branches reached, ${kept.length} inputs kept, ${faults.size} faults`,
  );
}
