import type { Command } from "../command.ts";
import { buildCommand } from "./build.ts";
import { disasmCommand } from "./disasm.ts";
import { explainCommand } from "./explain.ts";
import { hookCommand } from "./hook.ts";
import { importCommand } from "./import.ts";
import { initCommand } from "./init.ts";
import { lintCommand } from "./lint.ts";
import { portCommand } from "./port.ts";
import { renameCommand } from "./rename.ts";
import { reportCommand } from "./report.ts";
import { symbolsCommand } from "./symbols.ts";
import { verifyCommand } from "./verify.ts";
import { whereCommand } from "./where.ts";

/** In the order of --help. */
export const commands: readonly Command[] = [
  reportCommand,
  lintCommand,
  buildCommand,
  verifyCommand,
  portCommand,
  importCommand,
  renameCommand,
  symbolsCommand,
  whereCommand,
  disasmCommand,
  explainCommand,
  initCommand,
  hookCommand,
];
