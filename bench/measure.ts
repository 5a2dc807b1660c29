import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export interface Command {
  readonly argv: readonly string[];
  readonly cwd: string;
  /** The exit statuses that count as success; by default only 0. */
  readonly statuses?: readonly number[];
}

export interface Job {
  /** Timed together, one after another. */
  readonly commands: readonly Command[];
  /** Runs before each timing, and is not timed. */
  readonly reset?: () => void;
  /** Its one command writes the seconds that count to descriptor 3. */
  readonly timesItself?: boolean;
}

export interface Measurement {
  /** The median of the runs' wall-clock times. */
  readonly seconds: number;
  /** The largest resident set of any run, where the program is Node. */
  readonly megabytes: number | undefined;
}

const TIMEOUT_MS = 600_000;
const MEMORY_PROBE = fileURLToPath(new URL("memory-probe.cjs", import.meta.url));

export class CommandFailure extends Error {}
export class Interruption extends Error {}

/** A Node process that tells its peak memory. */
export function node(cwd: string, ...args: string[]): Command {
  return { argv: [process.execPath, "--require", MEMORY_PROBE, ...args], cwd };
}

/** Runs a command to its end, and gives what it wrote to descriptor 3. */
export function execute({ argv, cwd, statuses = [0] }: Command): string {
  const { error, status, signal, output } = spawnSync(argv[0], argv.slice(1), {
    cwd,
    stdio: ["ignore", "ignore", "pipe", "pipe"],
    encoding: "utf8",
    timeout: TIMEOUT_MS,
    maxBuffer: Infinity,
  });
  if (signal === "SIGINT") throw new Interruption();
  if (error) throw new CommandFailure(`${argv[0]} did not run to its end: ${error.message}`);
  if (status === null || !statuses.includes(status)) {
    const said = (output[2] ?? "").trim().split("\n").slice(0, 12).join("\n");
    throw new CommandFailure(`${argv.join(" ")} ended with ${status ?? signal}\n${said}`);
  }
  return output[3] ?? "";
}

/** Takes the jobs in turn in each round, so that a change in the machine's load meets them all. */
export function measure(jobs: readonly Job[], rounds: number): Measurement[] {
  const runs = Array.from({ length: rounds }, () => jobs.map(runOnce));
  return jobs.map((_, job) => ({
    seconds: median(runs.map((round) => round[job].seconds)),
    megabytes: Math.max(...runs.map((round) => round[job].kibibytes)) * (1024 / 1e6) || undefined,
  }));
}

function runOnce({ commands, reset, timesItself }: Job): { seconds: number; kibibytes: number } {
  reset?.();
  if (timesItself) return { seconds: Number(execute(commands[0])), kibibytes: 0 };
  const start = performance.now();
  const peaks = commands.map((command) => Number(execute(command)));
  return { seconds: (performance.now() - start) / 1000, kibibytes: Math.max(...peaks) };
}

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
