import { spawnSync } from "node:child_process";
import { DiffminError } from "../source/diagnostic.ts";
import { toDisplay } from "../source/display.ts";
import { failureReason } from "../source/system-error.ts";
import type { Environment } from "./shell/state.ts";

const SHOWN_LINES = 15;

/** Runs a shell command that the user gave. If it fails, throws DiffminError with its last lines. */
export function runCommand(
  command: string,
  cwd: string,
  environment: Environment,
  hint?: string,
): void {
  const { error, status, signal, stdout, stderr } = spawnSync(command, {
    cwd,
    shell: true,
    env: { ...process.env, ...environment },
    stdio: ["ignore", "pipe", "pipe"],
    encoding: "latin1",
    maxBuffer: Infinity,
  });
  if (error)
    throw new DiffminError({ message: `cannot run \`${command}\`: ${failureReason(error)}` });
  if (status === 0) return;
  const outcome = signal ? `was ended by ${signal}` : `failed with status ${status}`;
  const tail = toDisplay(stdout + stderr)
    .trimEnd()
    .split(/\r?\n/)
    .slice(-SHOWN_LINES)
    .join("\n");
  throw new DiffminError({ message: `\`${command}\` ${outcome}${tail && `:\n${tail}`}`, hint });
}
