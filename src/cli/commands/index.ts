import type { Command } from "../command.ts";
import { buildCommand } from "./build.ts";
import { explainCommand } from "./explain.ts";
import { lintCommand } from "./lint.ts";
import { reportCommand } from "./report.ts";

/** In the order of --help. */
export const commands: readonly Command[] = [
  reportCommand,
  lintCommand,
  buildCommand,
  explainCommand,
];
